import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from '@playwright/test';
import { PACKAGE_ROOT } from '../../electron/locations.ts';
import { projectPath } from '../support/cases.ts';
import { ConsolePage } from './support/console-page.ts';
import { DEMO_TITLE, SANDBOX_ARGS } from './support/desktop.ts';
import { expect, test } from './support/fixtures.ts';
import { expectStoryInJournal, playStory, STORY_ARGS } from './support/story.ts';

const electronDist = process.env.MTDC_ELECTRON_DIST ?? projectPath('node_modules/electron/dist');

test.skip(!existsSync(electronDist), 'No Electron runtime: run "npm start" once, or set MTDC_ELECTRON_DIST');
test.skip(process.platform !== 'linux', 'It unpacks the Linux build');

/** An older runtime cannot load our better-sqlite3; where MTDC_ELECTRON has a build of its own, that one is packed. */
function runtimeConfig(): object {
  const electronVersion = /Electron\/(\d+\.\d+\.\d+)/.exec(readFileSync(join(electronDist, 'electron'), 'latin1'))![1];
  const sqlite = join(dirname(process.env.MTDC_ELECTRON ?? ''), 'resources/app/node_modules/better-sqlite3');
  if (!existsSync(sqlite)) return { electronDist, electronVersion };
  const to = 'node_modules/better-sqlite3';
  const files = [
    `!${to}{,/**}`,
    { from: sqlite, to },
    { from: join(sqlite, 'node_modules'), to: `${to}/node_modules` },
  ];
  return { electronDist, electronVersion, files };
}

/** Builds the Linux archive and unpacks it in `folder`. Returns the application's folder. */
function buildAndUnpack(folder: string): string {
  const output = join(folder, 'release');
  const config = { extends: projectPath('electron-builder.yml'), directories: { output }, ...runtimeConfig() };
  writeFileSync(join(folder, 'builder.json'), JSON.stringify(config));
  const args = ['--linux', 'tar.gz', '--publish', 'never', '--config', join(folder, 'builder.json')];
  execFileSync(process.execPath, [projectPath('node_modules/electron-builder/cli.js'), ...args], {
    cwd: PACKAGE_ROOT,
    stdio: 'inherit',
    env: {
      ELECTRON_BUILDER_7ZIP_PATH: ['/usr/bin/7za'].find(existsSync),
      ...process.env,
      ELECTRON_BUILDER_COMPRESSION_LEVEL: '1',
      NO_UPDATE_NOTIFIER: '1',
    },
  });
  const archive = readdirSync(output).find((name) => name.endsWith('.tar.gz'))!;
  execFileSync('tar', ['-xzf', join(output, archive), '-C', folder]);
  return join(folder, archive.replace('.tar.gz', ''));
}

test('the packaged application, unpacked outside the checkout, plays the approval story', async ({ dataFolder }) => {
  const folder = buildAndUnpack(dataFolder);
  const executable = join(folder, 'mtdc-console');
  const options = { cwd: dataFolder, env: { ...process.env, MTDC_DATA_DIR: join(dataFolder, 'data') } };

  await test.step('it holds its licences and examples, and no second Node', () => {
    const licences = readFileSync(join(folder, 'resources/THIRD-PARTY-LICENSES.txt'), 'utf8');
    for (const name of ['better-sqlite3', 'Clarabel', 'cvxjs', 'echarts', 'inter', '@vue/'])
      expect(licences).toContain(name);
    expect(existsSync(join(folder, 'resources/app.asar.unpacked/resources/cases/b4-modified.json'))).toBe(true);
    const packed = execFileSync(process.execPath, [
      projectPath('node_modules/.bin/asar'),
      'list',
      join(folder, 'resources/app.asar'),
    ]);
    expect(String(packed)).toContain('/dist/solver-worker.js');
    expect(String(packed)).not.toMatch(/node_modules\/node-|^\/(electron|solver|test)\//m);
  });

  await test.step('its fuses keep it from running foreign code, and bad input ends it with 2', () => {
    const script = join(dataFolder, 'foreign.cjs');
    writeFileSync(script, 'console.log("foreign code ran")');
    const env = { ...options.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: `--require=${script}` };
    const run = spawnSync(executable, [script, '--inspect=0', ...SANDBOX_ARGS], { env, encoding: 'utf8' });
    expect(run.stdout + run.stderr).not.toMatch(/^foreign code ran|Debugger listening/m);
    expect(run.stderr).toMatch(/mtdc: .*foreign\.cjs/);
    expect(run.status).toBe(2);
  });

  // The fuses shut out Playwright's Electron driver, so the window is driven as a Chromium page.
  const app = spawn(executable, ['--remote-debugging-port=0', ...SANDBOX_ARGS, 'b4-modified', ...STORY_ARGS], options);
  const closed = once(app, 'close');
  try {
    const address = await new Promise<string>((resolve) =>
      createInterface(app.stderr).on(
        'line',
        (line) => line.includes('ws://') && resolve(line.slice(line.indexOf('ws://'))),
      ),
    );
    // Attaching to a page in the middle of its first load can hang.
    const targets = async () => (await fetch(`http://${new URL(address).host}/json/list`)).json();
    await expect.poll(targets).toMatchObject([{ title: DEMO_TITLE }]);
    const [context] = (await chromium.connectOverCDP(address)).contexts();
    await playStory(new ConsolePage(context.pages()[0]));
  } finally {
    app.kill('SIGTERM');
  }
  expect((await closed)[0]).toBe(0);
  expectStoryInJournal(join(dataFolder, 'data/journal.sqlite'));
});
