import type { Converter } from '../../case/case.ts';
import { ratingMw } from '../../case/grid-size.ts';
import { stationAt } from './station.ts';

/** The loss of converter and reactor, where the AC node gives `pNodeMw`. */
export function lossAtNodeMw(converter: Converter, pNodeMw: number, baseMva: number, capPu: number): number {
  return pNodeMw - baseMva * stationAt(converter, baseMva, pNodeMw / baseMva, capPu).pDc;
}

const SUBSTITUTIONS = 4;

/** The same at a DC power. It is small, so a few substitutions find it. */
export function stationLossMw(
  converter: Converter,
  pDcMw: number,
  baseMva: number,
  capPu = converter.vConvMaxPu,
): number {
  let lossMw = 0;
  for (let round = 0; round < SUBSTITUTIONS; round++) lossMw = lossAtNodeMw(converter, pDcMw + lossMw, baseMva, capPu);
  return lossMw;
}

export function ratedLossMw(converter: Converter, baseMva: number): number {
  return lossAtNodeMw(converter, ratingMw(converter), baseMva, converter.vConvMaxPu);
}
