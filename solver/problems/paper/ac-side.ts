import { liftedLoss } from '../../model/elements/station-models.ts';
import { modulationLimit, voltageCapPu } from '../../model/elements/station.ts';
import type { Station } from '../../model/network.ts';
import { type Affine, minus, sum, times, type Variable } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';

export interface LiftedStation {
  pDc: Affine;
  /** Generation minus load at the AC node. */
  net: Affine;
  /** The lifted squared current, and the current phasor that it stands for. */
  t: Variable;
  current: [Affine, Affine];
}

/**
 * The AC side of (20) with (21a) and (21c).
 *
 * Written in w_cc, w_ff and w_cf, the current t is a difference of numbers near 1 times 1/|z|², which is 6e6 with the
 * paper's reactor and undefined with none. So the variables are w_ff, t and the power s_f = net + j·q that enters the
 * reactor, and (20d), (20g) and (20i) are solved for w_cf and w_cc. Likewise v_c is v_f + z·i, which is (19g).
 */
export function addLiftedStation(
  program: Program,
  station: Station,
  wDc: Variable,
  vDcTop: number,
  baseMw: number,
): LiftedStation {
  const { converter } = station;
  const { rPu: r, xPu: x, iMaxPu, vAcMinPu, vAcMaxPu } = converter;
  const reach = iMaxPu * vAcMaxPu;
  const net = program.variable(Math.max(station.netMin, -reach), Math.min(station.netMax, reach)); // (20j)
  const q = program.variable(-reach, reach);
  const wFf = program.variable(vAcMinPu ** 2, vAcMaxPu ** 2); // (20k)
  const t = program.variable(0, iMaxPu ** 2); // (20h)
  const phi = program.variable(0, iMaxPu);
  // The angle of each AC system is free, so v_f is real.
  const vF = program.variable(0, vAcMaxPu);
  const [iRe, iIm] = [program.variable(-iMaxPu, iMaxPu), program.variable(-iMaxPu, iMaxPu)];

  const wCfRe = sum(wFf, times(-r, net), times(x, q)); // (20i)
  const wCfIm = sum(times(-x, net), times(-r, q));
  const wCc = sum(times(r * r + x * x, t), times(2, wCfRe), times(-1, wFf)); // (20g)
  const [pAc, qAc] = [minus(times(r, t), net), sum(q, times(x, t))]; // (20d)
  const [vCRe, vCIm] = [sum(vF, times(r, iRe), times(-x, iIm)), sum(times(x, iRe), times(r, iIm))];
  const pDc = minus(net, liftedLoss(converter, phi, t)); // (20b)

  program.atMost(wCc, times(modulationLimit(converter) ** 2, wDc)); // (20c)
  program.atMost(wCc, converter.vConvMaxPu ** 2);
  program.between(converter.pMinMw / baseMw, pAc, converter.pMaxMw / baseMw); // (20e)
  program.between(converter.qMinMvar / baseMw, qAc, converter.qMaxMvar / baseMw); // (20f)

  program.squaresAtMost([phi], t, 1); // (21a)
  program.normAtMost([iRe, iIm], phi);
  // The phasor i floats free of the power, so these two keep the loss b·φ from vanishing.
  program.normAtMost([net, q], times(vAcMaxPu, phi));
  program.normAtMost([pAc, qAc], times(voltageCapPu(converter, vDcTop), phi));

  // (21c), row by row. The first is |w_cf|² ≤ w_ff·w_cc, and the second, |v_c − v_f|² ≤ |z|²·t, follows from (21a).
  program.squaresAtMost([net, q], t, wFf);
  program.squaresAtMost([sum(vCRe, vF), vCIm], sum(wFf, wCc, times(2, wCfRe)), 1);
  program.squaresAtMost([vCRe, sum(vCIm, vF)], sum(wFf, wCc, times(2, wCfIm)), 1);
  program.squaresAtMost([vCRe, minus(vCIm, vF)], sum(wFf, wCc, times(-2, wCfIm)), 1);
  program.squaresAtMost([vF], wFf, 1);
  program.squaresAtMost([vCRe, vCIm], wCc, 1);
  return { pDc, net, t, current: [iRe, iIm] };
}
