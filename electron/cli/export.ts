import { Option, type Command } from 'commander';
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { exportFile, exportText } from '../journal/export/export.ts';
import { withJournal } from '../journal/reader.ts';
import { EXPORT_FORMATS, type ExportFormat, EXTENSIONS } from '../protocol/replay.ts';
import { wholeNumber } from './arguments.ts';

interface Options {
  format?: ExportFormat;
  session?: number;
  output?: string;
  force?: boolean;
}

const FORMAT_HELP =
  'csv: readings and events; events-csv: events alone; jsonl: every entry; html: the session report; ' +
  "sqlite: a copy of the whole journal (default: by the output's extension, or csv)";

export function register(program: Command): void {
  program
    .command('export')
    .description('write logged sessions as CSV, JSON Lines or a report, or copy the journal')
    .argument('<journal>', 'journal file, which may be in use')
    .addOption(new Option('--format <format>', FORMAT_HELP).choices(EXPORT_FORMATS))
    .option('--session <number>', 'one session (default: all, or for a report the latest)', wholeNumber)
    .option('-o, --output <file>', 'file to write (default: standard output)')
    .option('--force', 'replace the file if it exists')
    .action(run);
}

async function run(path: string, { format: asked, session, output, force }: Options): Promise<void> {
  const format = asked ?? (output === undefined ? 'csv' : formatOf(output));
  if (format === 'sqlite' && session !== undefined) {
    throw new InputError(path, undefined, 'a copy holds every session, for they share one chain; leave out --session');
  }
  if (output !== undefined) {
    if (existsSync(output) && !force) throw new InputError(output, undefined, 'the file exists; --force replaces it');
    return withJournal(path, (reader) => exportFile(reader, format, output, session));
  }
  if (format === 'sqlite') throw new InputError(path, undefined, 'a copy needs a file name; give one with -o');
  try {
    await withJournal(path, (reader) => pipeline(exportText(reader, format, session), process.stdout, { end: false }));
  } catch (error) {
    // Trouble with standard output is dealt with once, for every command.
    if ((error as NodeJS.ErrnoException).syscall !== 'write') throw error;
  }
}

function formatOf(output: string): ExportFormat {
  const format = EXPORT_FORMATS.find((each) => extname(output).toLowerCase() === `.${EXTENSIONS[each]}`);
  if (format) return format;
  throw new InputError(output, undefined, `its extension names no format; add --format ${EXPORT_FORMATS.join('|')}`);
}
