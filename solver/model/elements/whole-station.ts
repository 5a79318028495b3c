import type { AcConnection } from '../../case/ac-case.ts';
import { type Affine, sum, times, type Variable } from '../../numerics/affine.ts';
import {
  type Expression,
  less,
  product,
  rootOf,
  scaled,
  squares,
  valueOf,
} from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { Network, Station } from '../network.ts';
import type { Limit } from './limit.ts';
import { type ComplexPower, plusTimes, powerOf } from './phasor.ts';
import { addConverterLoss, currentLimit, type ExactStation, terminalVoltageLimits } from './station-models.ts';

/** A station on an AC network, in a nonlinear program. */
export interface WholeStation extends ExactStation {
  /** Into its AC bus. */
  grid: ComplexPower;
  /** Out of the converter's own terminal. */
  terminal: ComplexPower;
}

/**
 * Tap, transformer, filter, reactor and converter, as `AcConnection` draws them. With the bus's voltage as the reference,
 * every phasor inside is linear in that voltage and in the current that reaches the bus. A part that is absent is a 0.
 */
export function addWholeStation(
  program: NonlinearProgram,
  network: Network,
  station: Station,
  { tap = 1, transformerRPu = 0, transformerXPu = 0, filterBPu = 0, dcResistancePu = 0, vConvMinPu = 0 }: AcConnection,
  ends: { vAc: Variable; vDc: Affine; pDc: Variable },
): WholeStation {
  const { baseMw } = network;
  const { converter, index } = station;
  const ratio = baseMw / network.grid.baseMva;
  const behindTap = { re: times(1 / tap, ends.vAc), im: sum(0) };
  const delivered = {
    re: program.variable(-Infinity, Infinity, -program.start[ends.pDc.index]),
    im: program.variable(),
  };
  const atFilter = plusTimes(behindTap, transformerRPu * ratio, transformerXPu * ratio, delivered);
  const current = plusTimes(delivered, 0, filterBPu / ratio, atFilter);
  const atTerminal = plusTimes(atFilter, converter.rPu, converter.xPu, current);

  const [grid, terminal] = [powerOf(behindTap, delivered), powerOf(atTerminal, current)];
  const squaredCurrent = squares(current.re, current.im);
  const vConv = rootOf(squares(atTerminal.re, atTerminal.im), 0);
  const dcSideLoss = dcResistancePu > 0 ? addDcSideLoss(program, dcResistancePu * ratio, ends) : [];
  addConverterLoss(program, network, converter, [...terminal.p, ...dcSideLoss], ends.pDc, squaredCurrent);
  const { pMinMw, pMaxMw, qMinMvar, qMaxMvar } = converter;
  const limits: Limit[] = [
    {
      quantity: 'converter-power',
      index,
      value: scaled(-1, terminal.p),
      least: pMinMw / baseMw,
      most: pMaxMw / baseMw,
    },
    {
      quantity: 'converter-reactive-power',
      index,
      value: terminal.q,
      least: qMinMvar / baseMw,
      most: qMaxMvar / baseMw,
    },
    currentLimit(station, squaredCurrent),
    ...terminalVoltageLimits(station, vConv, ends.vDc, vConvMinPu),
  ];
  return {
    pDc: ends.pDc,
    grid,
    terminal,
    limits,
    stateAt: (x) => ({
      pNode: 0,
      pDc: x[ends.pDc.index],
      pAc: valueOf(x, terminal.p),
      qAc: valueOf(x, terminal.q),
      vConv: valueOf(x, vConv),
    }),
  };
}

function addDcSideLoss(program: NonlinearProgram, r: number, { vDc, pDc }: { vDc: Affine; pDc: Variable }): Expression {
  const current = program.variable(-Infinity, Infinity, program.start[pDc.index]);
  program.equal(less(product(vDc, current), [pDc]));
  return scaled(r, product(current, current));
}
