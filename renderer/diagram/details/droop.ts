import type { ConsoleState } from '../../../electron/protocol/state.ts';
import { acNodesOf } from '../../../solver/case/ac-node.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { droopPieces, powerOn } from '../../../solver/model/elements/droop.ts';
import { converterVoltagesIn } from '../../bipoles.ts';
import { busCondition, measured } from '../conditions.ts';
import { type Box, clamp, type Point } from '../layout/geometry.ts';

/** A converter on the plane of the paper's Fig. 2b: x is MW into the DC grid, and y is kV. */
export interface DroopPicture {
  /** Of (12) and (13). */
  limits: Box;
  /** The line that it follows; empty while it is off or has no set-point. */
  characteristic: Point[];
  setPoint?: Point;
  operatingPoint?: Point & { stale: boolean };
}

/** The one in effect, or else the last worked out. */
export function setPointOf({ inEffect, dispatch, grid }: ConsoleState, index: number): SetPoint | undefined {
  return (inEffect ?? dispatch)?.setPoints.find(({ id }) => id === grid.converters[index].id);
}

export function droopPicture(state: ConsoleState, stale: boolean, index: number): DroopPicture {
  const { grid } = state;
  const { bus, pMinMw, pMaxMw } = grid.converters[index];
  const busIndex = indexById(grid.buses)(bus);
  const { baseKv, vMinPu, vMaxPu } = grid.buses[busIndex];
  const limits = { minX: pMinMw, maxX: pMaxMw, minY: vMinPu * baseKv, maxY: vMaxPu * baseKv };

  const { vPu, dead } = busCondition(state, stale, busIndex);
  const powerMw = measured(state, stale, 'converterMw', index);
  const acrossPu = converterVoltagesIn(state, true)[index];
  const operatingPoint =
    acrossPu === null || powerMw.value === null || dead
      ? undefined
      : { x: powerMw.value, y: acrossPu * baseKv, stale: vPu.stale || powerMw.stale };

  const order = setPointOf(state, index);
  if (!order || order.control === 'off') return { limits, characteristic: [], operatingPoint };

  const setPoint = { x: order.pDcMw, y: order.vPu * baseKv };
  const [leastMw, mostMw] = reachOf(state, index);
  const heldMw = clamp(order.pDcMw, leastMw, mostMw);
  const reachMw = order.control === 'power' ? [heldMw, heldMw] : [leastMw, mostMw];
  const [lowMw, highMw] = reachMw.map((endMw) => clamp(endMw, pMinMw, pMaxMw));
  // (14), piece by piece, until a limit stops the power and the voltage moves alone.
  const pieces = droopPieces(order.control === 'droop' ? order : { droopPu: 0 });
  const corners = pieces
    .slice(1)
    .map((piece) => ({
      x: setPoint.x + powerOn(piece, piece.least) * grid.baseMva,
      y: setPoint.y + piece.least * baseKv,
    }))
    .reverse();
  const pointAt = (x: number): Point => {
    const p = (x - setPoint.x) / grid.baseMva;
    const piece = pieces.find((each) => each.droop < Infinity && p >= powerOn(each, each.most)) ?? pieces[0];
    return { x, y: setPoint.y + (piece.v - piece.droop * (p - piece.p)) * baseKv };
  };
  const [low, high] = [lowMw, highMw].map(pointAt);
  const beyondKv = limits.maxY - limits.minY;
  const characteristic = [
    { x: lowMw, y: Math.max(low.y, limits.maxY) + beyondKv },
    low,
    ...corners.filter(({ x }) => x > lowMw && x < highMw),
    high,
    { x: highMw, y: Math.min(high.y, limits.minY) - beyondKv },
  ];
  return { limits, characteristic, setPoint, operatingPoint };
}

/** The least and most that its AC node can give now, leaving out the station's own loss. */
function reachOf(state: ConsoleState, index: number): number[] {
  const { grid } = state;
  const now = (list: 'availableMw' | 'loadMw', unit: number): number | null => measured(state, false, list, unit).value;
  const generators = grid.generators.map((own, unit) => {
    const pMaxMw = Math.min(own.pMaxMw, now('availableMw', unit) ?? Infinity);
    return { ...own, pMaxMw, pMinMw: Math.min(own.pMinMw, pMaxMw) };
  });
  const loads = grid.loads.map((own, unit) => ({ ...own, pMw: now('loadMw', unit) ?? own.pMw }));
  const node = acNodesOf({ ...grid, generators, loads })[index];
  return [node.leastGenerationMw - node.loadMw, node.mostGenerationMw - node.loadMw];
}
