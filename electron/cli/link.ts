import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { significant } from '../../solver/case/units.ts';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import { writeFileAtomically } from '../files/write-file.ts';
import { generateLink, type Layout, LAYOUTS } from '../link/commissioning/generate.ts';
import { signalTable } from '../link/commissioning/signal-table.ts';
import type { Fit } from '../link/fit.ts';
import { linkText } from '../link/link-file.ts';
import { type EndpointMap, mapEndpoints } from '../link/map/signal-map.ts';
import { DIAL_IN_WAIT_S, findingsOf, sampleLink } from '../link/probe.ts';
import type { EndpointStatus } from '../protocol/plant.ts';
import { wholeNumber } from './arguments.ts';
import { type CaseFlags, dcOnlyOption, readCommandCase, readCommandFiles } from './case-inputs.ts';
import { formatTable, printJson } from './output.ts';

/** The longest message that a dSPACE box is known to take. */
const SAFE_FRAME_BYTES = 1400;
/** The rig layout takes four ports in a row. */
const HIGHEST_FIRST_PORT = 65_532;

export function register(program: Command): void {
  const link = program.command('link').description('make, print and try link files');
  const onLinkFile = (name: string, description: string): Command =>
    link
      .command(name)
      .description(description)
      .argument('<case>', 'the grid')
      .addOption(dcOnlyOption())
      .argument('<link>', 'the link file');

  link
    .command('generate')
    .description('a link file with every signal of a case, to edit')
    .argument('<case>', 'the grid')
    .addOption(dcOnlyOption())
    .addOption(
      new Option(
        '--layout <layout>',
        'one Modbus server, one box with packed frames, or a Typhoon and two dSPACE boxes',
      )
        .choices(LAYOUTS)
        .default('modbus'),
    )
    .option('--shedding', 'with the signals by which the console can shed load')
    .option('--full-read-back', "with each converter's mode read back, and the power that is really shed")
    .option('--port <number>', 'the first TCP port', firstPort)
    .option('-o, --output <file>', 'write it here, not to standard output')
    .action(generate);
  onLinkFile('table', "each signal's place, type and scale").option('--json', 'as JSON').action(printTable);
  onLinkFile('typhoon', "the configuration dict for Typhoon's Modbus Device").action(printTyphoon);
  onLinkFile('probe', 'read the rig once, write nothing, and say what is wrong and how well it fits the case')
    .option('--wait <seconds>', 'how long to wait for a plant that dials in', wholeNumber, DIAL_IN_WAIT_S)
    .option('--values', 'also list the raw values')
    .option('--json', 'as JSON, with the values')
    .action(probe);
}

function firstPort(text: string): number {
  const port = wholeNumber(text);
  if (port < 1 || port > HIGHEST_FIRST_PORT)
    throw new InvalidArgumentError(`It must be from 1 to ${HIGHEST_FIRST_PORT}.`);
  return port;
}

function generate(
  casePath: string,
  options: CaseFlags & { layout: Layout; port?: number; shedding?: boolean; fullReadBack?: boolean; output?: string },
): void {
  const grid = dcLayerOf(readCommandCase(casePath, options));
  const link = generateLink(grid, options.layout, options.port, options);
  if (options.output) writeFileAtomically(options.output, linkText(link));
  else process.stdout.write(linkText(link));

  for (const map of mapEndpoints(link, grid)) {
    const longest = Math.max(...map.driver.frameLengths(map.signals));
    if (longest <= SAFE_FRAME_BYTES) continue;
    console.error(
      `${map.entry.id} has a frame of ${longest} bytes. For a dSPACE box, split it into endpoints of at most ${SAFE_FRAME_BYTES}.`,
    );
  }
}

async function readMaps(casePath: string, linkPath: string, { dcOnly }: CaseFlags): Promise<EndpointMap[]> {
  const { grid, link } = await readCommandFiles(casePath, { dcOnly, link: linkPath });
  return mapEndpoints(link, dcLayerOf(grid));
}

async function printTable(casePath: string, linkPath: string, options: CaseFlags & { json?: boolean }): Promise<void> {
  const maps = await readMaps(casePath, linkPath, options);
  if (options.json) return printJson({ signals: signalTable(maps) });
  const tables = maps.map((map) => {
    const rows = signalTable([map]).map(({ place, signal, direction, type, unit, scale, value }) =>
      [place, signal, direction.replace('-', ' '), type, unit, scale, value ?? ''].map(String),
    );
    return `${map.entry.id}: ${map.driver.describe(map.signals)}\n${formatTable(['Place', 'Signal', 'Direction', 'Type', 'Unit', 'Scale', 'Constant'], rows)}`;
  });
  console.log(tables.join('\n\n'));
}

async function printTyphoon(casePath: string, linkPath: string, options: CaseFlags): Promise<void> {
  const maps = await readMaps(casePath, linkPath, options);
  const dicts = maps.flatMap(({ driver, signals }) => driver.typhoonDict?.(signals) ?? []);
  if (dicts.length === 0) {
    throw new InputError(
      linkPath,
      undefined,
      'has no Modbus endpoint; "mtdc link table" gives the layout of its frames',
    );
  }
  console.log(dicts.join('\n\n'));
}

async function probe(
  casePath: string,
  linkPath: string,
  options: CaseFlags & { wait: number; values?: boolean; json?: boolean },
): Promise<void> {
  const { grid, link } = await readCommandFiles(casePath, { dcOnly: options.dcOnly, link: linkPath });
  const { statuses, fit } = await sampleLink(link, dcLayerOf(grid), {
    waitS: options.wait,
    onWait: () => console.error(`Waiting up to ${options.wait} s for the plant to dial in; start its model now.`),
  });
  const findings = findingsOf(link, statuses);
  if (!findings.every(({ ok }) => ok) || fit?.ok === false) process.exitCode = 1;
  if (options.json)
    return printJson({
      endpoints: statuses.map((status, index) => ({
        ...status,
        ok: findings[index].ok,
        finding: findings[index].finding,
      })),
      fit,
    });

  const rows = statuses.map(({ id, address, state }, index) => [id, address, state, findings[index].finding]);
  console.log(formatTable(['Endpoint', 'Address', 'State', 'Finding'], rows));
  if (fit) console.log(`\n${fitText(fit)}`);
  if (options.values) console.log(`\n${valueTable(statuses)}`);
}

function fitText({ ok, misfit, redundancy, findings, lines, converters }: Fit): string {
  const list = findings.map((finding) => `  ${finding}`);
  if (!ok) return ['The plant does not fit the case, and the console would send nothing:', ...list].join('\n');
  if (redundancy === 0) return 'No signal is checked by another, so how well the plant fits the case cannot be told.';
  const how =
    misfit === 0
      ? 'exactly'
      : `with a typical residual of ${misfit.toFixed(2)} standard deviations (up to about 1 is normal)`;
  const verdict = [`The plant fits the case ${how}, with ${redundancy} redundant measurements.`];
  if (list.length > 0) verdict.push('Left out:', ...list);
  if (lines.length === 0) return verdict.join('\n');
  const table = (headings: string[], rows: object[]): string =>
    formatTable(
      headings,
      rows.map((row) => Object.values(row).map(String)),
    );
  return [
    verdict.join('\n'),
    table(['Line', 'Case Ω', 'Fitted Ω', '± Ω'], lines),
    table(['Station loss at its rating', 'Case MW', 'Fitted MW'], converters),
  ].join('\n\n');
}

function valueTable(statuses: readonly EndpointStatus[]): string {
  const figure = (value: number | null): string => (value === null ? '-' : String(significant(value, 10)));
  const rows = statuses.flatMap(({ id, values }) =>
    values.map(({ place, signal, raw, value, unit, quality }) => [
      id,
      place,
      signal,
      figure(raw),
      figure(value),
      unit,
      quality,
    ]),
  );
  return formatTable(['Endpoint', 'Place', 'Signal', 'Raw', 'Value', 'Unit', 'Quality'], rows);
}
