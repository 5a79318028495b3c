import type { Command } from 'commander';
import { energyText, fixed } from '../../solver/case/units.ts';
import { withJournal } from '../journal/reader.ts';
import type { SessionSummary } from '../protocol/replay.ts';
import { dateTime, elapsedText } from '../protocol/times.ts';
import { type CsvFlag, csvOption, tableSaver } from './csv-tables.ts';
import { printJson, tableText } from './output.ts';

const COLUMNS: Record<string, (session: SessionSummary) => string | number> = {
  Session: ({ id }) => id,
  'Started, UTC': ({ startedUtcMs }) => dateTime(startedUtcMs),
  Length: ({ durationMs }) => elapsedText(durationMs),
  Status: ({ status }) => status,
  Case: ({ caseName }) => caseName,
  Plant: ({ plant }) => plant.name,
  Operators: ({ operators }) => operators.join(', '),
  Cycles: ({ cycles }) => cycles,
  Approved: ({ approved }) => approved,
  Rejected: ({ rejected }) => rejected,
  Alarms: ({ alarms }) => alarms,
  'Lost, MWh': ({ lostMwh }) => energyText(lostMwh),
  'Saved, MWh': ({ savedMwh }) => energyText(savedMwh),
};

/** Where some session has costs. A switch that saves money may add to the loss. */
const COST_COLUMNS: typeof COLUMNS = {
  'Saved, money': ({ account }) => fixed(account?.costSaved, 2),
  Currency: ({ currency }) => currency ?? '',
};

export function register(program: Command): void {
  program
    .command('sessions')
    .description('list the sessions in a journal')
    .argument('<journal>', 'journal file')
    .addOption(csvOption())
    .option('--json', 'print the list as JSON')
    .action(async (path: string, flags: CsvFlag & { json?: boolean }) => {
      const sessions = await withJournal(path, (reader) => reader.sessions());
      // A name in a journal from elsewhere must not be able to steer the terminal.
      const cell = (value: string | number): string => String(value).replace(/\p{Cc}/gu, ' ');
      const columns = { ...COLUMNS, ...(sessions.some(({ account }) => account) && COST_COLUMNS) };
      const rows = sessions.map((session) => Object.values(columns).map((column) => cell(column(session))));
      const table = { name: 'list', header: Object.keys(columns), rows };
      tableSaver('sessions', flags)([table]);
      if (flags.json) printJson({ sessions });
      else console.log(sessions.length === 0 ? `${path} holds no session.` : tableText(table));
    });
}
