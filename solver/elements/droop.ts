import type { Converter } from '../grid/case.ts';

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

/** A converter's droop as a set-point carries it. */
export function droopShapeOf({ droopPu, deadBandPu, droopSegments }: Shape): Shape {
  return { droopPu, ...(deadBandPu !== undefined && { deadBandPu }), ...(droopSegments && { droopSegments }) };
}

/** The characteristic (14) from low voltages to high, on a base `ratio` times that of `shape`. It is symmetric. */
export function droopPieces({ droopPu, deadBandPu = 0, droopSegments = [] }: Shape, ratio = 1): DroopPiece[] {
  const droopBeyond = (v: number): number => {
    if (v < deadBandPu) return Infinity;
    const segment = droopSegments.findLast(({ beyondPu }) => beyondPu <= v);
    return Math.max(ratio * (segment?.droopPu ?? droopPu), STIFFEST_DROOP_PU);
  };
  const middle = { least: -Infinity, most: Infinity, v: 0, p: 0, droop: droopBeyond(0) };
  if (deadBandPu === 0 && droopSegments.length === 0) return [middle];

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

export function powerOn(piece: DroopPiece, v: number): number {
  return piece.p - (v - piece.v) / piece.droop;
}
