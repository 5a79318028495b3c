import type { Converter } from '../../case/case.ts';
import type { Affine } from '../../numerics/affine.ts';
import { curve, type Expression, less, scaled } from '../../numerics/nonlinear/expression.ts';

/** One straight piece of a droop characteristic. Voltages count from the set voltage, and powers from the set power. */
export interface DroopPiece {
  least: number;
  most: number;
  /** A point on it. */
  v: number;
  p: number;
  /** κ of (14); ∞ in a dead band. */
  droop: number;
}

type Shape = Pick<Converter, 'droopPu' | 'deadBandPu' | 'droopSegments'>;

/** Voltage control is droop so stiff that it is off its set-point by this much for each per unit of power. */
const STIFFEST_DROOP_PU = 1e-12;

/** A row of (14) is divided by its droop to be a power, but by no less than this, which would swamp the other rows. */
export const LEAST_ROW_DROOP_PU = 0.01;

/** A converter's droop as a set-point carries it. */
export function droopShapeOf({ droopPu, deadBandPu, droopSegments }: Shape): Shape {
  return { droopPu, ...(deadBandPu !== undefined && { deadBandPu }), ...(droopSegments && { droopSegments }) };
}

/** The characteristic (14) from low voltages to high, on a base `ratio` times that of `shape`. It is symmetric. */
export function droopPieces({ droopPu, deadBandPu = 0, droopSegments = [] }: Shape, ratio = 1): DroopPiece[] {
  const middle = { least: -Infinity, most: Infinity, v: 0, p: 0, droop: onBase(droopPu, ratio) };
  if (deadBandPu === 0 && droopSegments.length === 0) return [middle];

  const droopBeyond = (v: number): number =>
    v < deadBandPu
      ? Infinity
      : onBase(droopSegments.findLast(({ beyondPu }) => beyondPu <= v)?.droopPu ?? droopPu, ratio);
  middle.droop = droopBeyond(0);
  const corners = [deadBandPu, ...droopSegments.map(({ beyondPu }) => beyondPu).filter((v) => v > deadBandPu)];
  const rising = [middle];
  for (const v of corners.filter((corner) => corner > 0)) {
    const inner = rising[rising.length - 1];
    inner.most = v;
    rising.push({ least: v, most: Infinity, v, p: powerOn(inner, v), droop: droopBeyond(v) });
  }
  middle.least = -middle.most;
  const falling = rising
    .slice(1)
    .map(({ least, most, v, p, droop }) => ({ least: -most, most: -least, v: -v, p: -p, droop }));
  return [...falling.reverse(), ...rising];
}

function onBase(droopPu: number, ratio: number): number {
  return Math.max(ratio * droopPu, STIFFEST_DROOP_PU);
}

export function powerOn(piece: DroopPiece, v: number): number {
  return piece.p - (v - piece.v) / piece.droop;
}

/** In a dead band the solver is shown this share of the steepest slope, so that it finds its way to the edge. */
const DEAD_BAND_SLOPE_SHARE = 1e-4;

/** Zero where a converter is on its characteristic, in a nonlinear program. Both count from the set-point. */
export function offDroop(pieces: readonly DroopPiece[], v: Affine, p: Expression): Expression {
  if (pieces.length === 1) return [v, ...scaled(pieces[0].droop, p)]; // (14)
  const leastSlope = DEAD_BAND_SLOPE_SHARE / Math.min(...pieces.map(({ droop }) => droop));
  const wanted = curve([v], (inputs, gradient) => {
    const piece = pieceAt(pieces, inputs[0]);
    gradient[0] = -(1 / piece.droop || leastSlope);
    return powerOn(piece, inputs[0]);
  });
  return less(p, wanted);
}

export function pieceAt(pieces: readonly DroopPiece[], v: number): DroopPiece {
  return pieces.find(({ most }) => v <= most) ?? pieces[0];
}
