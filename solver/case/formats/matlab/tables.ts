import { InputError } from '../input-error.ts';
import { formatCount, LIMITS } from '../limits.ts';
import type { Notes } from '../notes.ts';
import { extensionIn, type Extensions, mayExtendAcNetwork, readExtensions } from './extensions.ts';
import { AC_LAYOUTS, type AcTableName, LAYOUTS, type TableName } from './layouts.ts';
import { matrixOf } from './matrix.ts';
import { describesPoles } from './pole-columns.ts';
import { Row } from './row.ts';
import { type Statement, statementsOf } from './statements.ts';
import { acTableOf, tableOf } from './table.ts';
import { Unread } from './unread.ts';

export type AcTables = Record<AcTableName, Row[]> & Extensions;

export interface Tables extends Record<TableName, Row[]> {
  /** Where the file has an AC network, and it is to be read. */
  ac?: AcTables;
  /** The DC grid is reduced as cases, link files and profiles that were made with `--dc-only` expect it. */
  dcOnly: boolean;
  /** The two tools read the same columns in different ways. */
  tool: 'MatACDC' | 'PowerModelsACDC';
  baseMva: number;
  /** The base of line resistances. */
  dcBaseMva: number;
  poles: number;
}

const ALIASES = new Map(Object.entries({ dcbus: 'busdc', dcconv: 'convdc', dcbranch: 'branchdc', pol: 'dcpol' }));
const DC_NAMES = new Set([...Object.keys(LAYOUTS), ...ALIASES.keys(), 'dcpol', 'baseMVA', 'baseMVAac', 'baseMVAdc']);

export function readTables(source: string, file: string, dcOnly: boolean, notes: Notes): Tables {
  const isAcTable = (name: string): boolean => !dcOnly && Object.hasOwn(AC_LAYOUTS, name);
  const isWanted = (name: string): boolean =>
    DC_NAMES.has(name) || isAcTable(name) || (!dcOnly && mayExtendAcNetwork(name));
  const statements = new Map<string, Statement>();
  const unread = new Unread();
  let isVersion2 = false;
  let lastLine = 1;
  for (const statement of statementsOf(source, file, isWanted)) {
    const { name, tokens, isNested } = statement;
    const extension = dcOnly ? undefined : extensionIn(statement);
    lastLine = statement.line;
    if (DC_NAMES.has(name) || (isAcTable(name) && !isNested) || extension) {
      if (DC_NAMES.has(name)) matrixOf(statement, file);
      else withDcOnlyHint(() => matrixOf(statement, file));
      const key = extension ?? ALIASES.get(name) ?? name;
      if (statements.has(key)) notes.warnings.assumed(`${name} is set more than once, and the last counts`);
      statements.set(key, statement);
    } else if (name === 'version') {
      isVersion2 = /^['"]?2/.test(tokens[1]?.text);
    } else {
      unread.add(statement);
    }
  }

  const table = (name: TableName): Row[] => {
    const statement = statements.get(name);
    return statement ? tableOf(statement, name, file, notes) : [];
  };
  const scalar = (name: string, read: (row: Row, column: string) => number): number | undefined => {
    const statement = statements.get(name);
    if (!statement) return undefined;
    const cells = matrixOf(statement, file).flat();
    if (cells.length !== 1)
      throw new InputError(file, `line ${statement.line}, ${statement.name}`, 'must be one number');
    const indices = new Map([[statement.name.toLowerCase(), 0]]);
    return read(new Row(1, cells, { file, table: statement.name, indices }), statement.name);
  };
  const base = (name: string): number | undefined => scalar(name, (row, column) => row.positive(column));
  const lacking = (cause: string): InputError => new InputError(file, `lines 1 to ${lastLine}`, cause);

  const [busdc, convdc, gendc] = [table('busdc'), table('convdc'), table('gendc')];
  if (busdc.length === 0)
    throw lacking(
      `there is no DC grid: no busdc or dcbus table has a row${hintFrom(new Set([...unread.names, ...statements.keys()]))}`,
    );
  if (busdc.length > LIMITS.buses)
    throw busdc[LIMITS.buses].refusal('busdc_i', `a case is limited to ${formatCount(LIMITS.buses)} buses`);
  if (convdc.length + gendc.length === 0) throw lacking('there is no converter: no convdc or dcconv table has a row');
  if (busdc.length > 1 && !statements.has('branchdc')) {
    const hint = unread.names.has('branchdc_ne') ? '; branchdc_ne holds only candidates for expansion' : '';
    throw lacking(`there is no branchdc or dcbranch table of DC lines${hint}`);
  }
  const baseMva = base('baseMVAac') ?? base('baseMVA');
  if (baseMva === undefined) throw lacking('neither baseMVA nor baseMVAac is set');
  const poles = scalar('dcpol', (row, column) => row.oneOf(column, [1, 2]));
  const branchdc = table('branchdc');
  if (poles === undefined && (dcOnly || !branchdc.some(describesPoles)))
    notes.warnings.assumed('every line has two poles, as dcpol is not set');

  const acTable = (name: AcTableName): Row[] => {
    const statement = statements.get(name);
    return statement ? withDcOnlyHint(() => acTableOf(statement, name, isVersion2, file, notes)) : [];
  };
  const bus = acTable('bus');
  const hasAcNetwork = bus.length > 0 && statements.has('gen');
  if (bus.length > 0 && !hasAcNetwork) notes.warnings.leftOut('the AC network, as it has no gen table');
  unread.note(statements.values(), dcOnly, notes);
  const acTables = (): AcTables => {
    const [gen, branch, gencost] = [acTable('gen'), acTable('branch'), acTable('gencost')];
    return {
      bus,
      gen,
      branch,
      gencost,
      ...withDcOnlyHint(() => readExtensions(statements, branch.length, file, notes)),
    };
  };

  return {
    ac: hasAcNetwork ? acTables() : undefined,
    dcOnly,
    tool: busdc[0].has('busac_i') && !convdc[0]?.has('busac_i') ? 'MatACDC' : 'PowerModelsACDC',
    baseMva,
    dcBaseMva: base('baseMVAdc') ?? baseMva,
    poles: poles ?? 2,
    busdc,
    convdc,
    gendc,
    branchdc,
    pfc: table('pfc'),
  };
}

/** A fault in the AC network need not keep a user from the DC grid. */
export function withDcOnlyHint<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) error.message += ' (--dc-only reads the file without its AC network)';
    throw error;
  }
}

function hintFrom(otherTables: ReadonlySet<string>): string {
  if (otherTables.has('busdc_ne')) return '; busdc_ne holds only candidates for expansion';
  if (otherTables.has('dcline')) return "; MATPOWER's dcline has no DC voltages or resistances";
  return otherTables.has('bus') ? '. If this is the AC part of a MatACDC case, give its DC file instead' : '';
}
