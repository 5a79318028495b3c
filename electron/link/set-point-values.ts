import { acNodesOf, rangeMw } from '../../solver/case/ac-node.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { indexById } from '../../solver/case/topology.ts';
import type { Snapshot } from '../protocol/plant.ts';
import { fits } from './map/codec.ts';
import { SET_POINT_PARTS, setPointPart } from './map/kinds.ts';
import { type EndpointMap, findSignal } from './map/signal-map.ts';
import { rawOf, type RawValues, type Signal } from './map/signal.ts';

export function setPointValues(signals: readonly Signal[], setPoints: readonly SetPoint[]): RawValues {
  const values: RawValues = new Map();
  for (const signal of signals) {
    const part = SET_POINT_PARTS.find(({ sent }) => sent === signal.kind);
    if (part) values.set(signal, rawOf(signal, setPointPart(setPoints[signal.index], part.field)));
  }
  return values;
}

/** Why the plant would not end up with the very set-points that were checked, if it would not. */
export function whyNotConveyed(
  maps: readonly EndpointMap[],
  grid: DcLayer,
  setPoints: readonly SetPoint[],
  seen: Snapshot | undefined,
): string | undefined {
  if (
    setPoints.length !== grid.converters.length ||
    grid.converters.some(({ id }, index) => setPoints[index].id !== id)
  ) {
    return 'The set-points are not one for each converter of the case.';
  }
  for (const map of maps) {
    for (const [{ name, type }, raw] of setPointValues(map.signals, setPoints)) {
      if (!fits(type, raw)) return `${name} would be ${raw} on the wire, which does not fit in ${type}.`;
    }
  }

  for (const [index, { id, control, droopPu, deadBandPu = 0 }] of setPoints.entries()) {
    const lacking = (what: string): string => `The link file has no ${what} for ${id}, which this dispatch needs.`;
    if (control === 'droop' || control === 'voltage') {
      if (!findSignal(maps, 'set-power', index)) return lacking('set-points');
      if (droopPu !== grid.converters[index].droopPu && !findSignal(maps, 'set-droop', index))
        return lacking('set-droop');
      if (deadBandPu !== (grid.converters[index].deadBandPu ?? 0) && !findSignal(maps, 'set-dead-band', index))
        return lacking('set-dead-band');
    }
    if (!findSignal(maps, 'set-mode', index) && needsMode(grid, index, control, seen)) return lacking('set-mode');
  }
  return undefined;
}

/** With no mode signal a converter is in droop, which is the same as any mode where it cannot move or is dead. */
function needsMode(grid: DcLayer, index: number, control: SetPoint['control'], seen: Snapshot | undefined): boolean {
  const { bus, inService } = grid.converters[index];
  if (control === 'droop' || !inService || seen?.converterAvailable[index] === false) return false;
  if (control === 'off') return seen?.busPu[indexById(grid.buses)(bus)] !== 0;
  const generators = grid.generators.map((generator, position) => ({
    ...generator,
    pMaxMw: seen?.availableMw[position] ?? generator.pMaxMw,
  }));
  return rangeMw(acNodesOf({ ...grid, generators })[index]) > 0;
}
