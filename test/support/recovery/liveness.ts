import { join } from 'node:path';
import { emulatedCase } from '../../../electron/emulator/emulated-case.ts';
import { withJournal } from '../../../electron/journal/reader.ts';
import { withDerates } from '../../../electron/protocol/operating-case.ts';
import { isShedPending } from '../../../electron/protocol/supply.ts';
import { gridSizeMw } from '../../../solver/case/grid-size.ts';
import { topologyOf, withTopology } from '../../../solver/case/topology.ts';
import { economicsOf } from '../../../solver/model/elements/generator.ts';
import { dcGridViolations } from '../../../solver/model/limits.ts';
import { Deadline } from '../../../solver/numerics/deadline.ts';
import { problemOf } from '../../../solver/problems/dispatch/problem.ts';
import { assess } from '../../../solver/problems/security/assessment.ts';
import { isBetter } from '../../../solver/problems/security/ranking.ts';
import { securedOf } from '../../../solver/problems/security/secure-dispatch.ts';
import { Rig } from './rig.ts';
import type { Report } from './rules.ts';
import { judgeSupply } from './truth.ts';

/** Within so many cycles of the last fault's end, the plant must get set-points; and come to rest under them. */
export const MOST_CYCLES = { toResume: 6, toRest: 90, toLearn: 12 };

/** Ends every fault, and holds where the plant then gets to against a new plant under a new session. */
export async function judgeRecovery(rig: Rig, folder: string, report: Report): Promise<void> {
  rig.mend();
  await rig.comeToRest(MOST_CYCLES.toResume);
  for (const { list, elementId } of rig.console.state().signalOverrides ?? [])
    await rig.command({ type: 'restore-signal', list, elementId });
  await rig.command({ type: 'change-settings', changes: { method: 'static' } });
  await rig.command({ type: 'set-mode', mode: 'dispatch' });

  await putBackWhatNobodyTookOut(rig, report);

  const sent = rig.dispatches;
  for (let cycle = 0; cycle < MOST_CYCLES.toResume && rig.dispatches === sent; cycle++) await rig.cycles(1);
  const hasResumed = rig.dispatches > sent;
  if (!(await rig.comeToRest(MOST_CYCLES.toRest))) return report('never at rest');
  const { held } = rig.console.state();
  if ((!hasResumed || held) && !isDark(rig)) return report(`not resumed: ${held}`);
  if (!judgeSupply(rig, report)) report('no good data');
  if (isShedPending(rig.console.state()) && !rig.activeAlarms().includes('shedding'))
    report('no alarm: shedding waits');

  const fresh = await freshLike(rig, folder);
  try {
    await fresh.comeToRest(MOST_CYCLES.toRest);
    // On an imperfect plant, a new console backs off until it has learned the plant.
    if (difference(rig, fresh)) for (const each of [rig, fresh]) await each.cycles(MOST_CYCLES.toLearn);
    const unlike = difference(rig, fresh);
    if (unlike) report(`unlike a fresh session: ${unlike}`);
  } finally {
    await fresh.close();
  }
}

async function putBackWhatNobodyTookOut(rig: Rig, report: Report): Promise<void> {
  for (const { kind, elementId } of rig.console.state().overrides) {
    if (kind !== 'converter-out' || rig.everTakenOutIds.has(elementId)) continue;
    if (!rig.blockedUnseenIds.has(elementId)) report(`adopted with no cause: ${elementId}`);
    if (!rig.activeAlarms().includes(`adopted:${elementId}`)) report(`no alarm: ${elementId} was adopted`);
    await rig.command({ type: 'clear-override', kind, elementId });
  }
}

/** The same topology and loads, and the same standing orders, which it takes from the journal. It has no ramps to go through. */
async function freshLike(rig: Rig, folder: string): Promise<Rig> {
  const { scenario } = rig;
  const now = rig.plant.asBuilt();
  const built = { ...withTopology(emulatedCase(scenario.grid), topologyOf(now)), loads: now.loads };
  await withJournal(rig.journalPath, (reader) => reader.copyTo(join(folder, 'fresh.sqlite')));
  const converters = scenario.grid.converters.map((each) => ({ ...each, rampMwPerS: undefined }));
  const settings = { ...scenario.settings, method: 'static' } as const;
  const fresh = await Rig.start({ ...scenario, grid: { ...scenario.grid, converters }, settings }, folder, built);
  await fresh.open('fresh');
  await fresh.cycles(1);
  for (const { kind, elementId } of fresh.console.state().overrides)
    if (kind === 'load-shed') await fresh.command({ type: 'clear-override', kind, elementId });
  // An order that was adopted from another console lapses on a new plant. One may be refused until another is given.
  const takeOuts = rig.console.state().overrides.filter(({ kind }) => kind === 'converter-out');
  for (const { elementId } of [...takeOuts, ...takeOuts])
    await fresh.command({ type: 'set-override', override: { kind: 'converter-out', elementId } });
  await fresh.command({ type: 'set-mode', mode: 'dispatch' });
  return fresh;
}

function isDark({ plant }: Rig): boolean {
  return plant.truth().buses.every(({ vPu }) => vPu === 0);
}

function difference(rig: Rig, fresh: Rig): string | undefined {
  const [ours, theirs] = [rig, fresh].map(({ plant }) => plant.truth());
  const grid = rig.plant.asBuilt();
  const { isImperfect } = rig.scenario;
  const toleranceMw = 1e-4 * gridSizeMw(grid);
  const { held } = fresh.console.state();
  if (held && !isDark(fresh)) return `that one is held. ${held}`;
  // Whether a converter can be taken out depends on what else runs by then, and a new plant starts with all running.
  const couldNotTakeOut = (id: string, at: number): boolean =>
    rig.everTakenOutIds.has(id) &&
    ours.converters[at].vConvPu === 0 &&
    fresh.activeAlarms().includes(`order:converter-out:${id}`);
  if (grid.converters.some(({ id }, at) => couldNotTakeOut(id, at))) return undefined;
  if (ours.cutOffMw > theirs.cutOffMw + toleranceMw)
    return `${ours.cutOffMw.toFixed(1)} MW cut off, not ${theirs.cutOffMw.toFixed(1)}`;
  if (theirs.cutOffMw > ours.cutOffMw + toleranceMw || theirs.deadBusIds.length > ours.deadBusIds.length)
    return undefined;

  const [ourViolations, theirViolations] = [ours, theirs].map((flow) =>
    dcGridViolations(grid, flow, 'continuous').filter(({ value, limit }) => Math.abs(value / limit - 1) > 0.02),
  );
  if (ourViolations.length > 0 && theirViolations.length === 0)
    return `${ourViolations[0].elementId} is beyond its limit`;
  if (Math.abs(ours.lossMw - theirs.lossMw) <= (isImperfect ? 0.1 : 0.02) * theirs.lossMw + toleranceMw)
    return undefined;
  // A secure dispatch is a local optimum, and one that is more secure than the fresh session's, or as secure and cheaper, is rightly kept.
  if (grid.security === 'n-1' && ranksHigher(rig, fresh)) return undefined;
  return `a loss of ${ours.lossMw.toFixed(2)} MW, not ${theirs.lossMw.toFixed(2)}`;
}

function ranksHigher(...rigs: [Rig, Rig]): boolean {
  const noLimit = new Deadline(Infinity);
  const [one, other] = rigs.map(({ plant, scenario, console }) => {
    const settings = { holdsMargin: scenario.settings.margin === 'verified', exempt: [] };
    const truth = plant.truth();
    const point = { ...truth, objectiveMw: economicsOf(plant.asBuilt(), truth.generators)?.costPerH ?? truth.lossMw };
    const grid = withDerates({ grid: plant.asBuilt(), overrides: console.state().overrides });
    const converters = grid.converters.map((each, at) => ({ ...each, inService: point.converters[at].vConvPu > 0 }));
    const problem = problemOf({ ...grid, converters }, { paperMargin: false });
    return securedOf(assess(problem, point, settings), point, noLimit);
  });
  return isBetter(one, other, 0);
}
