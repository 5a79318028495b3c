import { unitsOf } from '../../../solver/case/units.ts';
import { describeEvent } from '../../protocol/describe.ts';
import { type ConsoleEvent, type Entry, proposalIdOf } from '../../protocol/events.ts';
import { type Price, withPlan } from '../../protocol/plan.ts';
import type { SessionHeader } from '../../protocol/records.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { trendSample } from '../../protocol/trends.ts';
import type { LoggedSession } from '../logged-session.ts';

export type Cell = string | number | null | undefined;
type Column = [title: string, value: (state: ConsoleState) => Cell];

/** Without it, Excel reads UTF-8 as the system's code page. */
export const BYTE_ORDER_MARK = '\ufeff';

const EVENT_TITLES = ['session', 'seq', 'utc', 'elapsed_s', 'type', 'proposal_id', 'operator', 'summary'];

/** Also after a semicolon, tab or line break, where a spreadsheet set to another separator would begin a cell. */
const FORMULA_START = /(^|[;\t\r\n])(?=[\s"]{0,20}[=+\-@＝＋－＠])/g;

/** RFC 4180. An apostrophe keeps text from becoming a formula; numbers stay numbers. */
export function csvLine(cells: readonly Cell[]): string {
  const written = cells.map((cell) => {
    if (typeof cell !== 'string') return String(cell ?? '');
    const text = cell.replace(FORMULA_START, "$1'");
    return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${written.join(',')}\r\n`;
}

/** A whole file, of a table that fits in memory. */
export function csvFile(rows: readonly (readonly Cell[])[]): string {
  return BYTE_ORDER_MARK + rows.map(csvLine).join('');
}

export function* eventsCsv(sessions: readonly LoggedSession[]): Generator<string> {
  yield csvLine(EVENT_TITLES);
  for (const session of sessions) {
    for (const entry of session.entries('listed')) yield csvLine(eventCells(session, entry));
  }
}

/** A row for each reading and each listed event. Sessions on different cases share the columns that they can. */
export function* readingsCsv(sessions: readonly LoggedSession[]): Generator<string> {
  const titles = [...new Set(sessions.flatMap(({ header }) => columnsOf(header).map(([title]) => title)))];
  const blanks = titles.map(() => null);
  yield csvLine([...EVENT_TITLES, ...titles]);
  for (const session of sessions) {
    const byTitle = new Map(columnsOf(session.header));
    const values = titles.map((title) => byTitle.get(title));
    yield csvLine([...eventCells(session, session.first), ...blanks]);
    for (const [entry, state] of session.statesAfter(session.stateAt(1), session.last.seq)) {
      if (entry.event.type === 'snapshot') {
        yield csvLine([...eventCells(session, entry), ...values.map((value) => value?.(state))]);
      } else if (describeEvent(entry.event)) {
        yield csvLine([...eventCells(session, entry), ...blanks]);
      }
    }
  }
}

function eventCells(session: LoggedSession, { seq, utcMs, elapsedMs, event }: Entry): Cell[] {
  const when = [new Date(utcMs).toISOString(), elapsedMs / 1000];
  const summary = describeEvent(event, unitsOf(session.header.grid))?.text;
  return [session.id, seq, ...when, event.type, proposalIdOf(event), operatorOf(event), summary];
}

function operatorOf(event: ConsoleEvent): string | undefined {
  if (event.type === 'session-started') return event.header.operator;
  if (event.type === 'decision') return event.decision.operator;
  if (event.type === 'line-locked') return event.lock.operator;
  if (event.type === 'override-set') return event.override.operator;
  return 'operator' in event ? event.operator : undefined;
}

const ECONOMIC_COLUMNS: Column[] = [
  ['cost_per_h', ({ reading }) => reading?.economics?.costPerH],
  ['no_switching_cost_per_h', (state) => trendSample(state)?.economics?.noSwitchingCostPerH],
  ['curtailed_mw', ({ reading }) => reading?.economics?.curtailedMw],
  ['deviation_mw', ({ reading }) => reading?.economics?.deviationMw],
];

function columnsOf({ grid, priced }: SessionHeader): Column[] {
  const { buses, lines, converters, loads, generators } = grid;
  const planned = (state: ConsoleState, place: number): Price => withPlan(grid, state).generators[place];
  const each = (of: { id: string }[], name: string, value: (state: ConsoleState, place: number) => Cell): Column[] =>
    of.map(({ id }, place) => [`${name} ${id}`, (state) => value(state, place)]);
  return [
    ['loss_mw', ({ reading }) => reading?.lossMw],
    ['no_switching_loss_mw', (state) => trendSample(state)?.noSwitchingLossMw],
    ...each(buses, 'v_pu', ({ reading }, place) => reading?.snapshot.busPu[place]),
    ...each(converters, 'p_dc_mw', ({ reading }, place) => reading?.snapshot.converterMw[place]),
    ...each(lines, 'from_mw', ({ reading }, place) => reading?.snapshot.lineMw[place]),
    ...each(lines, 'breaker', ({ reading }, place) => reading?.snapshot.breakers[place]),
    ...each(loads, 'load_mw', ({ reading }, place) => reading?.snapshot.loadMw[place]),
    ...each(generators, 'available_mw', ({ reading }, place) => reading?.snapshot.availableMw[place]),
    ...each(converters, 'set_v_pu', ({ inEffect }, place) => inEffect?.setPoints[place]?.vPu),
    ...each(converters, 'set_p_dc_mw', ({ inEffect }, place) => inEffect?.setPoints[place]?.pDcMw),
    ...(priced
      ? [
          ...ECONOMIC_COLUMNS,
          ...each(generators, 'cost_per_mwh', (state, place) => planned(state, place).costPerMwh),
          ...each(generators, 'schedule_mw', (state, place) => planned(state, place).scheduleMw),
        ]
      : []),
  ];
}
