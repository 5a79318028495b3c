import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import type { ConsoleOptions } from '../app/open-console.ts';
import { type ConsoleFlags, consoleOptions, pageFolder, withConsoleFlags } from '../cli/console-flags.ts';

/** Switches that Chromium and Node read for themselves. Any other unknown flag is a mistake, and is refused. */
const NOT_OURS = /^--(no-sandbox|inspect|lang=|(disable|enable|force|ozone|remote-debugging|use)-)/;

export interface CommandLine {
  options: ConsoleOptions;
  pageFolder: string;
  /** Started with no arguments of ours, as from an icon. */
  plain: boolean;
}

/** The same arguments as `mtdc console`. Throws a CommanderError or an InputError. */
export function readCommandLine(argv: readonly string[]): CommandLine {
  const args = argv.slice(1).filter((argument) => !NOT_OURS.test(argument));
  // An Electron from npm is first told the application's folder.
  if (args.length > 0 && existsSync(join(args[0], 'package.json'))) args.shift();
  const command = withConsoleFlags(new Command(manifest.name))
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .parse(args, { from: 'user' });
  const flags = command.opts<ConsoleFlags>();
  return { options: consoleOptions(command.args[0], flags), pageFolder: pageFolder(flags), plain: args.length === 0 };
}
