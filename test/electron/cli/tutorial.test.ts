import { execFile } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { awaitAddress } from '../../e2e/support/served-console.ts';
import { projectPath } from '../../support/cases.ts';
import { CLI_SOURCE, scratchFolder } from '../../support/mtdc.ts';
import { tinyPageFolder } from '../../support/tiny-page.ts';

const FILES = { json: 'triangle.json', csv: 'wind.csv' };
const COMMAND = 'npx mtdc ';

const read = (path: string) => readFileSync(projectPath(path), 'utf8').replaceAll('\r\n', '\n');
const blocks = [...read('docs/tutorial.md').matchAll(/```(\w+)\n([^]*?)```/g)].map(([, kind, text]) => ({
  kind,
  text,
}));

/** Each command, with the lines that the tutorial shows of its output. */
const steps = blocks.flatMap(({ kind, text }, index) => {
  if (kind !== 'sh') return [];
  const shown = blocks[index + 1]?.kind === 'text' ? blocks[index + 1].text.split('\n').filter(Boolean) : [];
  const commands = text.split('\n').filter((line) => line.startsWith(COMMAND));
  return commands.map((line) => ({ args: line.slice(COMMAND.length).split(' '), shown }));
});

/** What is done on the screen is left to scripts/screenshot.ts. */
async function openAndCloseConsole(args: string[], folder: string) {
  const command = [process.execPath, CLI_SOURCE, ...args, '--browser', '--renderer', tinyPageFolder()];
  const served = await awaitAddress(command, folder, { cwd: folder });
  onTestFinished(() => void served.process.kill('SIGKILL'));
  expect(await served.stop('SIGINT')).toBe(0);
}

describe('the tutorial', () => {
  it.each(Object.entries(FILES))('writes out its %s file as it is kept', (kind, name) => {
    expect(blocks.find((block) => block.kind === kind)?.text).toBe(read(`docs/tutorial/${name}`));
  });

  it('has commands that succeed in turn, and print what it shows', { timeout: 180_000 }, async () => {
    const folder = scratchFolder();
    for (const name of Object.values(FILES)) copyFileSync(projectPath(`docs/tutorial/${name}`), join(folder, name));

    const printed = new Map<string, string>();
    for (const { args, shown } of steps) {
      if (args[0] === 'console') {
        await openAndCloseConsole(args, folder);
        continue;
      }
      const { stdout } = await promisify(execFile)(process.execPath, [CLI_SOURCE, ...args], { cwd: folder });
      for (const line of shown) expect(stdout.split('\n'), args.join(' ')).toContain(line);
      printed.set(args[0], stdout);
    }

    expect(printed.get('verify')).toMatch(/is intact: \d+ entries in 2 sessions/);
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(/open Coast-City/i);
  });
});
