import type { FlowSolution } from '../../analysis/power-flow/droop-flow.ts';
import { droopPieces, LEAST_ROW_DROOP_PU } from '../../model/elements/droop.ts';
import { rangeOf, voltageCapPu } from '../../model/elements/station.ts';
import { addDcState, addVoltages, type DcState } from '../../model/equations/dc-grid.ts';
import type { Estimate } from '../../model/equations/estimate.ts';
import { voltageOf } from '../../model/equations/returns.ts';
import type { Network, Station } from '../../model/network.ts';
import { type Affine, minus, sum, times } from '../../numerics/affine.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';

/** The set-point of one station, as a program's variables. */
export interface HeldSetPoint {
  /** As it is in the state for which the set-point is made. */
  station: Station;
  v: Affine;
  pDc: Affine;
}

/** Where on its characteristic a station that regulates is held: saturated, or on one piece of its droop. */
export interface Regime {
  state: 'free' | 'low' | 'high';
  piece: number;
}

export interface HeldState extends DcState {
  /** Into the DC grid, by converter. */
  powers: Map<number, Affine>;
  /** For each station that regulates, how far inside its regime it is, and the regime beyond that border. */
  borders: { converter: number; room: Affine; beyond: Regime }[];
}

/** By converter, as a power flow found them. */
export function regimesOf({ terminals }: FlowSolution): Map<number, Regime> {
  return new Map(
    terminals.flatMap(({ station: { index }, state, pieces, piece }): [number, Regime][] =>
      state === 'fixed' ? [] : [[index, { state, piece: pieces.indexOf(piece) }]],
    ),
  );
}

/**
 * One more state of the grid under the same set-points, as on the other side of a breaker's move.
 * Droop that saturates is not smooth, so each station is in one regime. `near` says where the state starts,
 * with 0 V on whatever is de-energised in it.
 */
export function addHeldState(
  program: NonlinearProgram,
  network: Network,
  near: Estimate,
  setPoints: ReadonlyMap<number, HeldSetPoint>,
  regimes: ReadonlyMap<number, Regime>,
): HeldState {
  const { grid, baseMw } = network;
  const v = addVoltages(program, network, near.v);
  const powers: HeldState['powers'] = new Map();
  const borders: HeldState['borders'] = [];

  const inflows = network.stations.flatMap((station, at) => {
    const { index, node, far, converter } = station;
    const [setPoint, vDc, regime] = [setPoints.get(index), v[node], regimes.get(index)];
    if (!setPoint || !vDc) return [];
    const capPu = voltageCapPu(converter, near.v[node]);
    const range = rangeOf(station, baseMw, capPu);
    let power = sum(setPoint.pDc, range.low.pDc - rangeOf(setPoint.station, baseMw, capPu).low.pDc);
    if (regime) {
      const pieces = droopPieces(grid.converters[index], baseMw / grid.baseMva);
      const [piece, offset] = [pieces[regime.piece], minus(voltageOf(station, v), setPoint.v)];
      const border = (room: Affine, beyond: Partial<Regime>): void => {
        if (!Number.isFinite(room.constant)) return;
        program.atMost(0, room);
        borders.push({ converter: index, room, beyond: { ...regime, ...beyond } });
      };
      power =
        regime.state === 'free' ? program.variable(-Infinity, Infinity, near.pDc[at]) : sum(range[regime.state].pDc);
      // (14): zero on the piece, and positive where it asks for less than this power.
      const surplus = sum(minus(power, setPoint.pDc), -piece.p);
      const overPiece =
        piece.droop === Infinity
          ? surplus
          : times(1 / Math.max(piece.droop, LEAST_ROW_DROOP_PU), sum(offset, -piece.v, times(piece.droop, surplus)));
      if (regime.state === 'free') {
        program.equal([overPiece]);
        border(minus(power, range.low.pDc), { state: 'low' });
        border(minus(range.high.pDc, power), { state: 'high' });
        border(minus(offset, piece.least), { piece: regime.piece - 1 });
        border(minus(piece.most, offset), { piece: regime.piece + 1 });
      } else {
        border(times(regime.state === 'low' ? 1 : -1, overPiece), { state: 'free' });
      }
    }
    powers.set(index, power);
    return [{ node, far, power: [power] }];
  });
  return { ...addDcState(program, network, v, inflows), powers, borders };
}
