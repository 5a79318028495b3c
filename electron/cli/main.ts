import { Command, CommanderError } from 'commander';
import { existsSync, realpathSync } from 'node:fs';
import manifest from '../../package.json' with { type: 'json' };
import { InputError } from '../../solver/case/formats/input-error.ts';

/** Loaded on demand, so that `mtdc solve` does not pay for SQLite and the web host. */
const commands: Record<string, () => Promise<{ register(program: Command): void }>> = {
  console: () => import('./console.ts'),
  solve: () => import('./solve.ts'),
  flow: () => import('./flow.ts'),
  study: () => import('./study.ts'),
  import: () => import('./import.ts'),
  emulate: () => import('./emulate.ts'),
  link: () => import('./link.ts'),
  run: () => import('./run.ts'),
  sessions: () => import('./sessions.ts'),
  export: () => import('./export.ts'),
  verify: () => import('./verify.ts'),
};

const OUTPUT_OPTIONS = ['output', 'writeLp', 'picture', 'writeLink'];
const INPUT_OPTIONS = ['profile', 'link', 'script'];

/** A slip of the hand must not replace a user's case or profile with the command's own output. */
function spareInputs(command: Command): void {
  const files = (paths: unknown[]): string[] =>
    paths.filter((path): path is string => typeof path === 'string' && existsSync(path));
  const named = (options: string[]): string[] => files(options.map((name) => command.getOptionValue(name)));
  const inputs = [...files(command.args), ...named(INPUT_OPTIONS)].map((path) => realpathSync(path));
  const clash = named(OUTPUT_OPTIONS).find((path) => inputs.includes(realpathSync(path)));
  if (clash) throw new InputError(clash, undefined, 'this command reads that file; choose another name to write to');
}

const program = new Command('mtdc')
  .description(manifest.description)
  .version(manifest.version)
  .showSuggestionAfterError()
  .hook('preAction', (_, command) => spareInputs(command))
  .exitOverride();

// Whoever reads the output may have seen enough, as `head` does.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  console.error(`mtdc: standard output cannot be written: ${error.message}`);
  process.exitCode = 2;
});

const asked = process.argv[2];
for (const load of Object.hasOwn(commands, asked) ? [commands[asked]] : Object.values(commands)) {
  (await load()).register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError) {
    console.error(`mtdc: ${error.message}`);
    process.exitCode = 2;
  } else {
    throw error;
  }
}
