import type { Converter, GridCase } from '../case/case.ts';
import type { ConverterState, Violation } from '../case/operating-point.ts';
import type { Quantity } from '../case/quantities.ts';
import { TOLERANCE_PU, toleranceBaseMva, toleranceFor } from '../case/tolerance.ts';

export interface Mismatch {
  equation: Equation;
  elementId: string;
  pu: number;
}

/** Every comparison is written so that NaN fails it. */
export class Findings {
  readonly mismatches: Mismatch[] = [];
  readonly violations: Violation[] = [];
  /** What a residual of power is per unit of. */
  readonly baseMva: number;
  readonly #grid: GridCase;

  constructor(grid: GridCase) {
    this.#grid = grid;
    this.baseMva = toleranceBaseMva(grid);
  }

  zero(equation: Equation, elementId: string, residualPu: number): void {
    const pu = Math.abs(residualPu);
    if (!(pu <= TOLERANCE_PU)) this.mismatches.push({ equation, elementId, pu });
  }

  zeroPower(equation: Equation, elementId: string, residualMva: number): void {
    this.zero(equation, elementId, residualMva / this.baseMva);
  }

  within(
    quantity: Quantity,
    elementId: string,
    unit: Violation['unit'],
    value: number,
    least: number,
    most: number,
  ): void {
    if (value >= least && value <= most) return;
    const tolerance = toleranceFor(quantity, this.#grid, this.baseMva);
    if (value >= least - tolerance && value <= most + tolerance) return;
    this.violations.push({ quantity, elementId, value, limit: value < least ? least : most, unit });
  }

  /** What holds at a converter's own terminal, whatever lies beyond. `powerMw` is the one that its limits apply to. */
  converter(converter: Converter, state: ConverterState, vDcPu: number, powerMw: number, vConvMinPu: number): void {
    const { id, pDcMw, pAcMw, qAcMvar, vConvPu } = state;
    const i = Math.hypot(pAcMw, qAcMvar) / this.#grid.baseMva / vConvPu;
    const dcSidePu = converter.ac?.dcResistancePu
      ? converter.ac.dcResistancePu * (pDcMw / this.#grid.baseMva / vDcPu) ** 2
      : 0;
    const lossPu = converter.lossAPu + converter.lossBPu * i + converter.lossCPu * i * i + dcSidePu;
    const terminalTopPu = Math.min(converter.vConvMaxPu, Math.sqrt(1.5) * converter.modulationMax * vDcPu);
    this.zeroPower('converter-loss', id, pAcMw + pDcMw + lossPu * this.#grid.baseMva); // (19b)
    this.within('converter-power', id, 'MW', powerMw, converter.pMinMw, converter.pMaxMw); // (19e), (19m)
    this.within('converter-current', id, 'pu', i, 0, converter.iMaxPu); // (19h)
    this.within('converter-reactive-power', id, 'Mvar', qAcMvar, converter.qMinMvar, converter.qMaxMvar); // (19f)
    this.within('converter-voltage', id, 'pu', vConvPu, vConvMinPu, terminalTopPu); // (19c)
  }
}

export type Equation =
  | 'elements'
  | 'topology'
  | 'line-flow'
  | 'nodal-balance'
  | 'neutral-balance'
  | 'converter-loss'
  | 'ac-balance'
  | 'ac-branch-flow'
  | 'station'
  | 'de-energised'
  | 'total-loss';
