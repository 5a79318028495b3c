import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { openJournal } from '../../../electron/journal/journal.ts';
import { withJournal } from '../../../electron/journal/reader.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { projectPath } from '../../support/cases.ts';
import { FIXTURE, read, realEntries, scratchPath, write } from './journals.ts';

function startWriter(path: string) {
  const script = projectPath('test/electron/journal/writer-process.ts');
  const child = spawn(process.execPath, [script, FIXTURE, path], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const closed = once(child, 'close');
  const lines = createInterface({ input: child.stdout });
  let lastStored = 0;
  lines.on('line', (line) => (lastStored = Number(line) || lastStored));
  return {
    pid: child.pid!,
    lastStored: () => lastStored,
    line: (wanted: (line: string) => boolean) =>
      new Promise<string>((resolve) => lines.on('line', (line) => wanted(line) && resolve(line))),
    async kill() {
      child.kill('SIGKILL');
      await closed;
    },
  };
}

async function killedJournal() {
  const path = scratchPath();
  const writer = startWriter(path);
  await writer.line((line) => line === '60');
  await writer.kill();
  return { path, stored: writer.lastStored() };
}

test('after kill -9 at seeded moments the file opens whole, with every entry that append returned from', async () => {
  const path = scratchPath();
  const random = seededRandom(7);
  for (let id = 1; id <= 6; id++) {
    const writer = startWriter(path);
    const killAt = String(1 + Math.floor(600 * random()));
    await writer.line((line) => line === killAt);
    await writer.kill();
    const files = () => [readFileSync(path), readFileSync(`${path}-wal`)];
    const before = files();
    await withJournal(path, (reader) => {
      expect(reader.sessions().map(({ status }) => status)).toEqual(Array(id).fill('interrupted'));
      expect(reader.session(id).last.seq).toBeGreaterThanOrEqual(writer.lastStored());
      expect(reader.verify().findings).toEqual([]);
    });
    expect(files().every((file, index) => file.equals(before[index]))).toBe(true);
  }
});

test('a second console is refused while the first lives, and let in once it is killed', async () => {
  const path = scratchPath();
  const writer = startWriter(path);
  await writer.line((line) => line === '1');
  expect(() => openJournal(path)).toThrow('another console is writing this journal');
  expect(await withJournal(path, (reader) => reader.sessions()[0].status)).toBe('running');
  await writer.kill();
  expect(write(path).beginSession().id).toBe(2);
});

test('the journal file by itself, without its log, already holds the last decision', () => {
  const [path, taken] = [scratchPath(), scratchPath()];
  const entries = realEntries();
  const decision = entries.findIndex(({ event }) => event.type === 'decision');
  const log = write(path).beginSession();
  for (const entry of entries.slice(0, decision + 1)) log.append([entry]);
  copyFileSync(path, taken);
  expect(read(taken).session(1).last).toEqual(entries[decision]);
});

test.skipIf(process.platform === 'win32').each([[['-shm']], [[]]])(
  'a killed console’s journal is read on read-only media, with %j left behind',
  async (leftBehind) => {
    const { path, stored } = await killedJournal();
    const folder = dirname(path);
    for (const suffix of leftBehind) rmSync(path + suffix);
    const names = readdirSync(folder);
    for (const name of names) chmodSync(`${folder}/${name}`, 0o444);
    chmodSync(folder, 0o555);
    // Permissions do not bind root, so the reader gives that up once its code is loaded.
    const script = `
      const { withJournal } = await import(${JSON.stringify(pathToFileURL(projectPath('electron/journal/reader.ts')))});
      await withJournal(process.argv[1], () => {});
      if (process.getuid() === 0) process.setuid(65534);
      console.log(await withJournal(process.argv[2], (reader) => reader.verify().ok && reader.session(1).last.seq));`;
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script, FIXTURE, path]);
    chmodSync(folder, 0o755);
    expect(String(stderr)).toBe('');
    expect(Number(stdout)).toBeGreaterThanOrEqual(stored);
    expect(readdirSync(folder)).toEqual(names);
  },
);

test.skipIf(spawnSync('prlimit', ['--version']).status !== 0)(
  'with no room left to write, append says so, and carries on when there is room again',
  async () => {
    const path = scratchPath();
    const writer = startWriter(path);
    const limitFiles = (bytes: string) => execFileSync('prlimit', [`--pid=${writer.pid}`, `--fsize=${bytes}:`]);
    await writer.line((line) => line === '20');
    limitFiles('4096');
    expect(await writer.line((line) => !Number(line))).toMatch(/journal\.sqlite: the disk .*full/);
    const stuckAt = writer.lastStored();
    limitFiles('unlimited');
    await writer.line((line) => Number(line) === stuckAt + 600);
    await writer.kill();
    expect(read(path).verify().findings).toEqual([]);
  },
);
