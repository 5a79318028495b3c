import { mkdtempSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { readCaseFile } from '../electron/files/read-case.ts';
import { readProfileFile } from '../electron/files/read-profile.ts';
import { InputError } from '../solver/case/formats/input-error.ts';
import { LIMITS } from '../solver/case/formats/limits.ts';
import { seededRandom } from '../solver/numerics/random.ts';
import { type Figure, medianMs, report } from './report.ts';

const RUNS = 3;
const MINUTES_A_YEAR = 365 * 24 * 60;
/** pglib-opf-hvdc's nem_2000bus_hvdc.m is not ours to ship. Name it here to time it too. */
const PUBLIC_FILE = process.env.MTDC_BENCH_MATLAB;

const folder = mkdtempSync(join(tmpdir(), 'mtdc-bench-'));
const projectFile = (relative: string): string => join(import.meta.dirname, '..', relative);
const grid = readCaseFile(projectFile('resources/cases/b4-modified.json'));
const random = seededRandom(1);

function saved(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** A small DC grid behind a long chain of AC buses, as the large public files are. */
function matlabFile(acBuses: number): string {
  const ids = Array.from({ length: acBuses }, (_, index) => 10 + index);
  const buses = ids.map((id) => `${id} 1 ${100 * random()} ${30 * random()} 0 0 1 1 0 400 1 1.1 0.9;\n`).join('');
  const branches = ids
    .map((id) => `${id > 10 ? id - 1 : 1} ${id} ${random()} ${random()} 0 500 0 0 0 0 1 -60 60;\n`)
    .join('');
  const small = readFileSync(projectFile('test/fixtures/formats/ac-dc.m'), 'utf8');
  return saved(`${acBuses}.m`, small.replace('mpc.bus = [', `$&${buses}`).replace('mpc.branch = [', `$&${branches}`));
}

function profileText(minutes: number, delimiter: string, timeOf: (timeS: number) => string): string {
  const ids = [...grid.loads, ...grid.generators].map(({ id }) => id);
  const rows = Array.from({ length: minutes }, (_, minute) =>
    [timeOf(60 * minute), ...ids.map(() => (1000 * random()).toFixed(2))].join(delimiter),
  );
  return [['time_s', ...ids].join(delimiter), ...rows].join('\r\n');
}

function spreadsheetProfile(): Buffer {
  const timestamp = (timeS: number): string => new Date(Date.UTC(2025, 0) + 1000 * timeS).toISOString().slice(0, 19);
  return Buffer.from(`\uFEFF${profileText(MINUTES_A_YEAR, ';', timestamp).replaceAll('.', ',')}`, 'utf16le');
}

function refuse(read: () => unknown): void {
  try {
    read();
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  throw new Error('input beyond a limit was accepted');
}

const figures: Figure[] = [];
async function time(what: string, path: string, read: (path: string) => unknown, atMost?: number): Promise<void> {
  const megabytes = (statSync(path).size / 2 ** 20).toFixed(1);
  figures.push({
    what: `${what} (${megabytes} MB)`,
    value: await medianMs(RUNS, () => read(path)),
    unit: 'ms',
    atMost,
  });
}
const readProfile = (path: string): unknown => readProfileFile(path, grid);

if (PUBLIC_FILE) await time(`Import ${basename(PUBLIC_FILE)}`, PUBLIC_FILE, readCaseFile, 1000);
await time('Import a .m file with 1,900 AC buses', matlabFile(1900), readCaseFile, 1000);
await time('Import ten times that', matlabFile(19_000), readCaseFile);
await time('Read a case of 500 buses', projectFile('test/fixtures/cases/mesh-500.json'), readCaseFile);
await time(
  'A tenth of a year of one-minute rows',
  saved('tenth.csv', profileText(MINUTES_A_YEAR / 10, ',', String)),
  readProfile,
);
await time(
  'A year of one-minute rows, six columns',
  saved('year.csv', profileText(MINUTES_A_YEAR, ',', String)),
  readProfile,
  3000,
);
await time(
  'The same in UTF-16, with timestamps and decimal commas',
  saved('sheet.csv', spreadsheetProfile()),
  readProfile,
  3000,
);

const tooLarge = saved('large.csv', '');
truncateSync(tooLarge, 2 * LIMITS.profileMegabytes * 2 ** 20);
await time('Refuse a file that is too large', tooLarge, (path) => refuse(() => readProfile(path)));
const tooLong = saved('long.csv', `time_s\n${'1\n'.repeat(LIMITS.profileRows)}`);
await time('Refuse a profile with too many rows', tooLong, (path) => refuse(() => readProfile(path)));

rmSync(folder, { recursive: true });
report(`Reading files (median of ${RUNS})`, figures);
