import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '../../electron/locations.ts';
import { projectPath } from '../support/cases.ts';
import { ConsolePage } from './support/console-page.ts';
import { expect, test } from './support/fixtures.ts';
import { awaitAddress } from './support/served-console.ts';

test.skip(process.platform === 'win32', 'It starts npm and mtdc without a shell');

/** A user's shell: the machine's own Node, and no trace of this checkout. Without Python, node-gyp would fail. */
const env = {
  ...process.env,
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  NODE_GYP_FORCE_PYTHON: 'no-python',
  MTDC_ELECTRON: undefined,
  npm_config_local_prefix: undefined,
};

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

function installInEmptyFolder(parent: string, source: string): string {
  const folder = join(parent, 'a project');
  mkdirSync(folder);
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return folder;
}

/** The working tree as a repository of its own, so that the test sees changes that are not committed yet. */
function repositoryIn(folder: string): string {
  const files = run(PACKAGE_ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(projectPath(file))) cpSync(projectPath(file), join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-m', 'Test');
  return `git+${pathToFileURL(folder).href}`;
}

const sources = {
  'the packed tarball': (folder: string) =>
    join(folder, run(PACKAGE_ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder).trim()),
  'a git URL': (folder: string) => repositoryIn(join(folder, 'repository')),
};

for (const [name, sourceIn] of Object.entries(sources)) {
  test(`installed from ${name}, mtdc solves, runs the loop, serves the console and is a library`, async ({
    dataFolder,
    page,
  }) => {
    const folder = installInEmptyFolder(dataFolder, sourceIn(dataFolder));
    const bin = join(folder, 'node_modules/.bin/mtdc');
    const resource = (path: string) => join(folder, 'node_modules/mtdc-console/resources', path);
    const b4 = resource('cases/b4-modified.json');
    console.log(`    on Node ${run(folder, 'node', '--version').trim()}`);

    await test.step('help, version and suggestions', () => {
      expect(run(folder, bin, '--help')).toMatch(/console[^]*solve[^]*verify/);
      expect(run(folder, bin, '--version').trim()).toBe(
        JSON.parse(readFileSync(projectPath('package.json'), 'utf8')).version,
      );
      for (const [args, meant] of [
        [['slove'], 'solve'],
        [['solve', b4, '--statc'], '--static'],
      ] as const) {
        const { status, stderr } = spawnSync(bin, args, { env, encoding: 'utf8' });
        expect([status, stderr]).toEqual([2, expect.stringContaining(`Did you mean ${meant}?`)]);
      }
    });

    await test.step('solve and run', () => {
      expect(JSON.parse(run(folder, bin, 'solve', b4, '--json')).lines).toContainEqual(
        expect.objectContaining({ id: 'C2-D1', closed: false }),
      );
      writeFileSync(join(folder, 'short.csv'), 'time_s,D-B1\n0,425\n30,425\n');
      const loop = run(
        folder,
        bin,
        'run',
        b4,
        '--profile',
        'short.csv',
        '--journal',
        'run.sqlite',
        '--approve',
        'all',
        '--speed',
        'max',
        '--json',
      );
      expect(JSON.parse(loop).switchings).toBe(1);
    });

    await test.step('the console, which does not outlive a killed launcher', async () => {
      const served = await awaitAddress([bin, 'console'], dataFolder, { env, cwd: folder });
      try {
        await page.goto(served.url);
        const screen = new ConsolePage(page);
        await expect(screen.breaker('Forties-Dogger')).toBeVisible();
        await screen.button('Paper’s scenario').click();
        await expect(screen.breaker('C2-D1')).toBeVisible();
      } finally {
        await served.stop('SIGKILL');
      }
      expect(run(folder, bin, 'sessions', served.journalPath)).toMatch(/interrupted/i);
    });

    await test.step("the docs' example prints what the docs say, and its types hold", () => {
      const docs = readFileSync(projectPath('docs/library.md'), 'utf8');
      const [example, printed] = ['js', 'text'].map(
        (kind) => new RegExp(`\`\`\`${kind}\\n([^]*?)\`\`\``).exec(docs)![1],
      );
      writeFileSync(join(folder, 'example.mjs'), example);
      expect(run(folder, 'node', 'example.mjs')).toBe(printed);

      writeFileSync(join(folder, 'example.mts'), `${example}// @ts-expect-error\nsolve(grid, { margin: 'wide' });\n`);
      const types = ['--typeRoots', projectPath('node_modules/@types'), '--types', 'node', '--lib', 'es2023'];
      run(
        folder,
        'node',
        projectPath('node_modules/typescript/bin/tsc'),
        '--noEmit',
        '--strict',
        '--module',
        'nodenext',
        ...types,
        'example.mts',
      );
    });
  });
}
