import type { Costs } from './costs.ts';

// The AC part of a case, with MATPOWER's models. Per-unit values are on the case's `baseMva`.

export interface AcBus {
  id: string;
  baseKv?: number;
  vMinPu: number;
  vMaxPu: number;
  /** Its angle is fixed, and in a power flow its generators balance the island. */
  reference?: boolean;
  /** That angle; 0 if left out. Several references in one island each keep their own. */
  referenceAngleDeg?: number;
  /** A name to show beside the converters that it feeds. */
  area?: string;
  /** At 1 pu: the MW that its shunt draws, and the Mvar that it gives. */
  shuntMw?: number;
  shuntMvar?: number;
  /** Where a power flow starts; 1 pu and 0° if left out. */
  startVPu?: number;
  startAngleDeg?: number;
}

/** A pi section, behind an ideal transformer at its `from` end. */
export interface AcBranch {
  id: string;
  from: string;
  to: string;
  inService: boolean;
  rPu: number;
  xPu: number;
  /** The whole charging susceptance. */
  bPu?: number;
  /** 1 and 0° if left out. */
  tap?: number;
  shiftDeg?: number;
  /** On apparent power, at both ends. */
  limitMva?: number;
  /** Of `from` less `to`. */
  angleMinDeg?: number;
  angleMaxDeg?: number;
}

export interface AcGenerator extends Costs {
  id: string;
  bus: string;
  inService: boolean;
  pMinMw: number;
  pMaxMw: number;
  /** No limit if left out. */
  qMinMvar?: number;
  qMaxMvar?: number;
  /** A constant power factor, as a dispatchable load has: its reactive power is this times its active power. */
  mvarPerMw?: number;
  /** The factors of p³, p⁴ and so on. */
  higherCostTerms?: number[];
  /** For the power flow; 0 if left out. With `setVPu` it holds its bus's voltage instead of `setQMvar`. */
  setPMw?: number;
  setQMvar?: number;
  setVPu?: number;
  /** It needs the voltage of another source: it neither energises an island nor is its slack. */
  gridFollowing?: boolean;
  /** A distributed slack: in a power flow, the generators of an island that have one balance it in this proportion. */
  slackWeight?: number;
}

export interface AcLoad {
  id: string;
  bus: string;
  pMw: number;
  qMvar?: number;
}

/**
 * AC bus ── tap ── transformer ──┬── reactor ── converter
 *                              filter
 *
 * The converter's `rPu` and `xPu` are then the reactor alone. Its limits hold at its own AC terminal: `pMinMw` and
 * `pMaxMw` on the power that it takes from there, and none on the DC side.
 */
export interface AcConnection {
  bus: string;
  /** 1 if left out; any other part that is left out is not there. */
  tap?: number;
  transformerRPu?: number;
  transformerXPu?: number;
  filterBPu?: number;
  /** Between the converter and its DC bus. It loses this times the square of the DC current. */
  dcResistancePu?: number;
  vConvMinPu?: number;
  /** For the power flow, into the AC bus; 0 if left out. `setPMw` counts under power control, where
   * the converter's `setPDcMw` stands in if it is left out. */
  setPMw?: number;
  setQMvar?: number;
  /** It holds the AC bus at this voltage instead of `setQMvar`, unless a generator there does. */
  setVPu?: number;
  /** In a power flow it holds its AC bus's voltage and angle, and carries whatever balances the island. */
  forming?: boolean;
  /** Its droop acts on the power that leaves its AC terminal, which is this at the set voltage, not on DC power. */
  droopSetPAcMw?: number;
}

/** Whether it can energise an island and be its slack. A dispatchable load cannot. */
export function canFormGrid({ gridFollowing, mvarPerMw }: AcGenerator): boolean {
  return !gridFollowing && mvarPerMw === undefined;
}

export const DEGREE = Math.PI / 180;
