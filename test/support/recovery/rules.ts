// Each command is judged as it reaches the plant: by what another reader finds in the journal file, and by what it does.
import Database from 'better-sqlite3';
import type { PlantCommand } from '../../../electron/emulator/device.ts';
import type { EventOf, EventType } from '../../../electron/protocol/events.ts';
import { orderRampMwPerS } from '../../../electron/protocol/supply.ts';
import type { Flow } from '../../../solver/analysis/power-flow/result.ts';
import { acNodesOf, rangeMw } from '../../../solver/case/ac-node.ts';
import { gridSizeMw } from '../../../solver/case/grid-size.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { dcGridViolations, describeViolation, worsened } from '../../../solver/model/limits.ts';
import type { Rig } from './rig.ts';

export type Report = (finding: string) => void;

/** Of a limit, and of a ramp: what rounding on the wire and the losses of a step may add. */
const SLACK = { limit: 0.01, ramp: 0.05 };

export function watchCommands(rig: Rig, report: Report): void {
  const judged = new Set<string>();
  let before = rig.plant.truth();
  rig.onEntry(({ event }) => {
    if (event.type === 'command') before = rig.plant.truth();
    if (event.type === 'alarm' && event.alarm.id === 'defect') report(`defect: ${event.alarm.message}`);
  });
  rig.plant.onCommand((received) => {
    const db = new Database(rig.journalPath, { readonly: true });
    const logged = <Type extends EventType>(type: Type, most = 1): EventOf<Type>[] =>
      db
        .prepare<[number, string, number], string>(
          'SELECT body FROM entries WHERE session_id = ? AND type = ? ORDER BY seq DESC LIMIT ?',
        )
        .pluck()
        .all(rig.console.id, type, most)
        .map((body) => JSON.parse(body) as EventOf<Type>);
    const [[command], [mode], decisions] = [logged('command'), logged('mode-changed'), logged('decision', 100)];
    db.close();

    const key = `${rig.journalPath} ${rig.console.id} ${command?.commandId}`;
    if (command?.order.kind !== received.kind || judged.has(key)) return report(`unlogged: ${received.kind}`);
    judged.add(key);
    if (mode?.mode !== 'dispatch') report('sent in Monitor');
    if (received.kind !== 'breaker') return judgeEffect(rig, received, before, report);
    const { lineId, action } = received.operation;
    const { verdict, operations = [] } =
      decisions.find(({ decision }) => decision.proposalId === command.proposalId)?.decision ?? {};
    if (verdict !== 'approved' || !operations.some((each) => each.lineId === lineId && each.action === action))
      report(`unapproved: ${action} ${lineId}`);
  });
}

/** Only where the console can know the plant exactly: an imperfect one lags, and a faulty meter misleads. */
export function isTransparent(rig: Rig): boolean {
  return (
    rig.faults.every(({ kind }) => kind === 'converter-outage' || kind === 'stuck-breaker') &&
    !rig.console.state().signalOverrides?.length
  );
}

function judgeEffect(rig: Rig, received: PlantCommand, before: Flow, report: Report): void {
  const { dispatch, settings, overrides } = rig.console.state();
  if (received.kind === 'shed' && settings.method === 'local-droop') report('shed under local droop');
  if (received.kind === 'set-points') {
    const isSame = (one: SetPoint, other: SetPoint): boolean =>
      one.control === other.control && Math.abs(one.vPu - other.vPu) < 1e-6 && Math.abs(one.pDcMw - other.pDcMw) < 1e-3;
    if (!dispatch?.setPoints.every((each, index) => isSame(each, received.setPoints[index])))
      report('unlogged: other set-points');
  }
  if (rig.scenario.isImperfect || !isTransparent(rig)) return;

  const [grid, after] = [rig.plant.asBuilt(), rig.plant.truth()];
  const isTakenOut = (id: string): boolean =>
    overrides.some(({ kind, elementId }) => kind === 'converter-out' && elementId === id);
  const lost = after.deadBusIds.filter((id) => !before.deadBusIds.includes(id));
  const stopped = grid.converters.filter(({ bus, inService }) => inService && lost.includes(bus));
  const isOrdered = stopped.length > 0 && stopped.every(({ id }) => isTakenOut(id));
  if (lost.length > 0 && !isOrdered) report(`blackout: ${received.kind} de-energised ${lost.join()}`);
  const [was, now] = [before, after].map((flow) => dcGridViolations(grid, flow, 'short-term'));
  const [broken] = worsened(was, now, SLACK.limit);
  const isExcused = received.kind === 'set-points' && dispatch?.status === 'emergency';
  if (broken && !isExcused) report(`limit: after ${received.kind}, ${describeViolation(broken)}`);

  const runs = (flow: Flow, index: number): boolean => flow.converters[index].vConvPu > 0;
  const hasSwitched = grid.converters.map((_, index) => runs(before, index) !== runs(after, index));
  grid.converters.forEach(({ id }, index) => {
    if (hasSwitched[index] && isTakenOut(id) && runs(after, index)) report(`deblocked: ${id}`);
  });
  const picksUpAcIsland = (grid.dependentLoads ?? []).some(({ isPassive, converterIds }) => {
    const fedMw = ({ converters }: Flow): number =>
      converters.reduce((sum, { id, pAcMw }) => (converterIds.includes(id) ? sum + Math.abs(pAcMw) : sum), 0);
    return isPassive && fedMw(before) < SLACK.limit * fedMw(after);
  });
  // A load that is blocked, deblocked or picked up is a step, whatever is sent.
  if (received.kind === 'shed' || hasSwitched.includes(true) || picksUpAcIsland) return;
  acNodesOf(grid).forEach((node, index) => {
    const converter = grid.converters[index];
    if (converter.rampMwPerS === undefined || rangeMw(node) === 0) return;
    const movedMw = Math.abs(after.converters[index].pDcMw - before.converters[index].pDcMw);
    const reachMw = orderRampMwPerS(converter) * settings.cycleS;
    if (movedMw > (1 + SLACK.ramp) * reachMw + 1e-4 * gridSizeMw(grid))
      report(`ramp: ${converter.id} moved ${movedMw.toFixed(1)} MW of ${reachMw.toFixed(1)}`);
  });
}
