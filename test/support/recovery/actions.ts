import type { OverrideRequest } from '../../../electron/protocol/commands.ts';
import type { PreviewedCommand } from '../../../electron/protocol/consequence.ts';
import type { Fault } from '../../../electron/protocol/faults.ts';
import { METERED, type MeterList } from '../../../solver/analysis/estimation/meters.ts';
import { ratingMw } from '../../../solver/case/grid-size.ts';
import { carriedMw } from '../../../solver/model/elements/line.ts';
import type { Dice } from './dice.ts';
import type { Rig } from './rig.ts';

export type Action =
  | { fault: Fault }
  | { order: PreviewedCommand }
  /** The oldest so many faults end. */
  | { mend: number }
  | { enter: { list: MeterList; elementId: string } }
  | { toggle: string }
  | { do: 'approve' | 'restart' | 'hand-over' | 'local-droop' };

/** Drawn for the plant as it stands, so that most actions have an effect. */
export function drawAction(rig: Rig, dice: Dice): Action {
  const { lines } = rig.plant.asBuilt();
  const { overrides, proposals } = rig.console.state();
  const kind = dice.weighted({
    fault: 9,
    order: 7,
    clear: overrides.length > 0 ? 2 : 0,
    mend: rig.faults.length > 0 ? 3 : 0,
    enter: 1,
    toggle: 2,
    approve: proposals.length > 0 ? 12 : 0,
    restart: 2,
    'hand-over': 2,
    'local-droop': 1,
  });
  switch (kind) {
    case 'fault':
      return { fault: drawFault(rig, dice) };
    case 'order':
      return { order: { type: 'set-override', override: drawOverride(rig, dice) } };
    case 'clear': {
      const { kind: cleared, elementId } = dice.pick(overrides);
      return { order: { type: 'clear-override', kind: cleared, elementId } };
    }
    case 'mend':
      return { mend: dice.pick([1, 9]) };
    case 'enter':
      return { enter: drawMeter(rig, dice) };
    case 'toggle':
      return { toggle: (lines.find(({ closed }) => !closed) ?? dice.pick(lines)).id };
    default:
      return { do: kind };
  }
}

function drawMeter(rig: Rig, dice: Dice): { list: MeterList; elementId: string } {
  const grid = rig.plant.asBuilt();
  const list = dice.weighted({ busPu: 3, converterMw: 1, lineMw: 1, loadMw: Number(grid.loads.length > 0) });
  return { list, elementId: dice.pick<{ id: string }>(grid[METERED[list]]).id };
}

function drawFault(rig: Rig, dice: Dice): Fault {
  const { lines, converters, loads } = rig.plant.asBuilt();
  const [lineId, active] = [dice.pick(lines).id, true];
  const kind = dice.weighted({
    'line-trip': 6,
    'converter-outage': 5,
    'load-step': loads.length > 0 ? 4 : 0,
    'frozen-measurement': 2,
    'dead-measurement': 2,
    'misscaled-measurement': 1,
    'stuck-breaker': 1,
    'wrong-indication': 1,
    'link-loss': 1,
  });
  switch (kind) {
    case 'line-trip':
      return { kind, lineId };
    case 'converter-outage':
      return { kind, converterId: dice.pick(converters).id, active };
    case 'load-step': {
      const load = dice.pick(loads);
      return { kind, loadId: load.id, stepMw: Math.round(dice.between(-0.7, 0.3) * rig.demandMw[loads.indexOf(load)]) };
    }
    case 'frozen-measurement':
      return { kind, ...drawMeter(rig, dice), active };
    case 'dead-measurement':
      return { kind, ...drawMeter(rig, dice), reads: dice.pick(['nan', 'zero']), active };
    case 'misscaled-measurement':
      return { kind, ...drawMeter(rig, dice), factor: dice.pick([-1, 1000]), active };
    case 'link-loss':
      return { kind, active };
    default:
      return { kind, lineId, active };
  }
}

function drawOverride(rig: Rig, dice: Dice): OverrideRequest {
  const [{ converters, generators, loads }, flow] = [rig.plant.asBuilt(), rig.plant.truth()];
  const kind = dice.weighted({
    'converter-out': 3,
    'converter-order': 3,
    'generator-pin': 1,
    'line-derate': 1,
    'load-shed': loads.length > 0 ? 4 : 0,
  });
  const generator = dice.pick(generators);
  switch (kind) {
    case 'converter-out':
      return { kind, elementId: dice.pick(converters).id };
    case 'converter-order': {
      const converter = converters.find(({ id }) => id === generator.converter) ?? converters[0];
      return { kind, elementId: converter.id, pMw: dice.pick([0, dice.between(-0.2, 0.5)]) * ratingMw(converter) };
    }
    case 'generator-pin':
      return { kind, elementId: generator.id, pMw: dice.between(0, 0.6) * generator.pMaxMw };
    case 'line-derate': {
      const line = dice.pick(flow.lines);
      return { kind, elementId: line.id, limitMw: 10 + dice.between(0.6, 1) * carriedMw(line) };
    }
    case 'load-shed': {
      const load = dice.pick(loads);
      return { kind, elementId: load.id, shedMw: 1 + dice.between(0.2, 0.9) * rig.demandMw[loads.indexOf(load)] };
    }
  }
}
