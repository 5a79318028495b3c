import type { Converter } from '../../case.ts';

/**
 * AC grid ── transformer ──┬── reactor ── converter
 *                        filter
 * Per unit; a part that is absent is 0.
 */
export interface WholeStation {
  /** The AC grid's voltage, behind the transformer's tap. */
  vPu: number;
  transformer: { r: number; x: number };
  filterB: number;
  reactor: { r: number; x: number };
}

type LossCurve = Pick<Converter, 'lossAPu' | 'lossBPu' | 'lossCPu'>;

function converterLossPu({ lossAPu, lossBPu, lossCPu }: LossCurve, currentPu: number): number {
  return lossAPu + lossBPu * currentPu + lossCPu * currentPu ** 2; // (1)
}

/** With `pPu` and `qPu` going into the AC grid: what all parts lose, and the reactive power left for the converter. */
function wholeStationAt(
  station: WholeStation,
  curve: LossCurve,
  pPu: number,
  qPu: number,
): { lossPu: number; qPu: number } {
  const { vPu, transformer, filterB, reactor } = station;
  const grid = { re: pPu / vPu, im: -qPu / vPu };
  const vFilter = {
    re: vPu + transformer.r * grid.re - transformer.x * grid.im,
    im: transformer.r * grid.im + transformer.x * grid.re,
  };
  const currentPu = Math.hypot(grid.re - filterB * vFilter.im, grid.im + filterB * vFilter.re);
  return {
    lossPu:
      transformer.r * (grid.re ** 2 + grid.im ** 2) + reactor.r * currentPu ** 2 + converterLossPu(curve, currentPu),
    qPu: qPu - filterB * (vFilter.re ** 2 + vFilter.im ** 2),
  };
}

export interface SeriesPoint {
  lossPu: number;
  currentPu: number;
  vConvPu: number;
  /** Into the AC node, and out of the converter's terminal. */
  qNodePu: number;
  qTerminalPu: number;
}

/** The case's model of a station, one series impedance, with `pPu` and `qNodePu` going into the AC node. */
export function seriesPointAt(converter: Converter, pPu: number, qNodePu: number): SeriesPoint {
  const { rPu, xPu, vAcMaxPu: vPu } = converter;
  const currentPu = Math.hypot(pPu, qNodePu) / vPu;
  return {
    lossPu: rPu * currentPu ** 2 + converterLossPu(converter, currentPu),
    currentPu,
    vConvPu: Math.hypot(vPu + (rPu * pPu + xPu * qNodePu) / vPu, (xPu * pPu - rPu * qNodePu) / vPu),
    qNodePu,
    qTerminalPu: qNodePu + xPu * currentPu ** 2,
  };
}

/** The filter is folded into the reactive power: the series model then loses what the whole station does. */
export function seriesPointLike(station: WholeStation, converter: Converter, pPu: number, qPu: number): SeriesPoint {
  const whole = wholeStationAt(station, converter, pPu, qPu);
  const [b, c] = [converter.lossBPu, converter.lossCPu + converter.rPu];
  const loadLossPu = whole.lossPu - converter.lossAPu;
  if (loadLossPu <= 0) return seriesPointAt(converter, pPu, whole.qPu);
  const currentPu = (2 * loadLossPu) / (b + Math.sqrt(b ** 2 + 4 * c * loadLossPu));
  const qNodePu = Math.sign(whole.qPu) * Math.sqrt(Math.max(0, (currentPu * station.vPu) ** 2 - pPu ** 2));
  return seriesPointAt(converter, pPu, qNodePu);
}

/** The most by which the two models' losses differ at unity power factor, from full power one way to the other. */
export function reductionErrorPu(station: WholeStation, converter: Converter, ratedPu: number): number {
  const errors = [-1, -0.5, 0, 0.5, 1].map((share) => {
    const pPu = share * ratedPu;
    return Math.abs(wholeStationAt(station, converter, pPu, 0).lossPu - seriesPointAt(converter, pPu, 0).lossPu);
  });
  return Math.max(...errors);
}
