import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { resourcePath } from '../locations.ts';
import type { SessionFiles, Workspace } from '../protocol/workspace-requests.ts';

export const DEMO_SCENARIO = 'wind-ring';
/** The stand-in for the paper's grid, which the bundled link files map. */
export const PAPER_SCENARIO = 'b4-modified';

/** A scenario is a bundled case with the profile and the fault script of the same name, where there are such. */
export function findScenario(name: string): SessionFiles | undefined {
  return scenarioNames().includes(name) ? filesOf(name) : undefined;
}

export function scenarioNames(): string[] {
  return namesIn('cases');
}

export function bundledScenarios(): Workspace['bundled'] {
  return scenarioNames().map((name) => ({ title: name, files: filesOf(name) }));
}

/** The paper's scenario, where the demo is what runs. */
export function scenarioOfferedBeside(current?: SessionFiles): SessionFiles | undefined {
  const isDemo = current?.casePath === filesOf(DEMO_SCENARIO).casePath && !current.linkPath;
  return isDemo ? filesOf(PAPER_SCENARIO) : undefined;
}

export function bundledLinks(): Workspace['bundledLinks'] {
  return namesIn('links').map((name) => ({ title: name, path: resourcePath('links', `${name}.json`) }));
}

export function isBundled(casePath: string): boolean {
  return dirname(casePath) === resourcePath('cases');
}

function filesOf(name: string): SessionFiles {
  return {
    casePath: resourcePath('cases', `${name}.json`),
    profilePath: [resourcePath('profiles', `${name}.csv`)].find(existsSync),
    scriptPath: [resourcePath('scripts', `${name}.json`)].find(existsSync),
  };
}

function namesIn(folder: string): string[] {
  return readdirSync(resourcePath(folder))
    .filter((file) => file.endsWith('.json'))
    .map((file) => basename(file, '.json'))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
}
