import { type Command, InvalidArgumentError } from 'commander';
import { readSessionFiles } from '../app/read-session-files.ts';
import { runDesktop } from '../launch/run-desktop.ts';
import { wholeNumber } from './arguments.ts';
import { printWarnings } from './case-inputs.ts';
import { type ConsoleFlags, consoleOptions, pageFolder, withConsoleFlags } from './console-flags.ts';

interface Flags extends ConsoleFlags {
  browser?: boolean;
  port?: number;
}

export function register(program: Command): void {
  withConsoleFlags(program.command('console').description('open the operator console'))
    .option('--browser', 'serve the console on loopback and print its address, instead of opening a window')
    .option('--port <n>', 'the loopback port; implies --browser (default: any free one)', portNumber)
    .option('--no-sandbox', "open the window without Chromium's sandbox, where the system forbids it")
    .action(async (caseName: string | undefined, flags: Flags) => {
      const options = consoleOptions(caseName, flags);
      // Bad input is refused here, before a download or a window.
      printWarnings((await readSessionFiles(options.files)).warnings);
      const folder = pageFolder(flags);

      if (!flags.browser && flags.port === undefined) {
        const outcome = await runDesktop(process.argv.slice(process.argv.indexOf('console', 2) + 1));
        if ('exitStatus' in outcome) {
          process.exitCode = outcome.exitStatus;
          return;
        }
        console.log(`${outcome.blockingReason}, so the console is served to your browser instead.`);
        if (outcome.remedy) console.error(outcome.remedy);
      }
      const { serveConsole } = await import('../web/serve-console.ts');
      await serveConsole(options, folder, flags.port);
    });
}

function portNumber(text: string): number {
  const port = wholeNumber(text);
  if (port > 65_535) throw new InvalidArgumentError('It must be 65535 or less.');
  return port;
}
