import type { Conductor, ControlMode, DroopSegment } from './case.ts';
import type { Quantity, QuantityUnit } from './quantities.ts';

/** A state of the grid. Each list is in the order of the case's own. */
export interface OperatingPoint {
  /** Generation and DC injections minus the load that is served. */
  lossMw: number;
  buses: BusState[];
  lines: LineState[];
  converters: ConverterState[];
  /** The case's generators, and then those of its AC networks. */
  generators: GeneratorState[];
  acBuses?: AcBusState[];
  acBranches?: AcBranchState[];
  /** Only of a conductor case. By single-line bus, to earth and signed; and by single-line line, away from `from`. */
  neutrals?: { id: string; vPu: number }[];
  returns?: { id: string; ka: number }[];
}

/** What a state is worth. Given only where the case has costs. */
export interface Economics {
  costPerH: number;
  /** What intermittent generators could give and do not. */
  curtailedMw: number;
  /** The sum of each generator's distance from its schedule. */
  deviationMw: number;
}

export interface BusState {
  id: string;
  /** 0 on a de-energised bus. On a bipole, the mean of the poles that are live. */
  vPu: number;
  /** On a bipole: to earth, signed. */
  positiveKv?: number;
  negativeKv?: number;
  neutralKv?: number;
}

const DEAD_BUS_PU = 0.1;

/** Of a measured voltage, which is never exactly 0. */
export function isLive(vPu: number): boolean {
  return vPu > DEAD_BUS_PU;
}

export interface LineState {
  id: string;
  closed: boolean;
  /** Each into the line; 0 when open. */
  fromMw: number;
  toMw: number;
  /** Where the poles can differ: each conductor's current, away from `from`, and those of a closed line that are not. */
  positiveKa?: number;
  negativeKa?: number;
  returnKa?: number;
  conductorsOut?: Conductor[];
}

export interface ConverterState {
  id: string;
  /** Into the DC grid. */
  pDcMw: number;
  /** From the converter's terminal into the phase reactor. */
  pAcMw: number;
  qAcMvar: number;
  vConvPu: number;
  /** Into its bus of an AC network, where it has one. */
  pGridMw?: number;
  qGridMvar?: number;
}

export interface GeneratorState {
  id: string;
  pMw: number;
  /** In an AC network. */
  qMvar?: number;
}

export interface AcBusState {
  id: string;
  /** 0 on a de-energised bus. */
  vPu: number;
  angleDeg: number;
  /** At an optimum with costs: what one more MWh of load there would cost. */
  pricePerMwh?: number;
}

/** Each into the branch. */
export interface AcBranchState {
  id: string;
  fromMw: number;
  fromMvar: number;
  toMw: number;
  toMvar: number;
}

/** What one converter is told to do. In droop it holds v + κ·p constant through (vPu, pDcMw): equation (14). */
export interface SetPoint {
  id: string;
  control: ControlMode | 'off';
  vPu: number;
  pDcMw: number;
  droopPu: number;
  /** Where the converter has them. */
  deadBandPu?: number;
  droopSegments?: DroopSegment[];
}

/** A limit that is violated, or a binding constraint that rules out any dispatch. */
export interface Violation {
  quantity: Quantity;
  elementId: string;
  value: number;
  limit: number;
  unit: QuantityUnit;
  /** Of a bus's voltage in pu, to write it in kV. Older journals lack it, as does an AC bus with no stated voltage. */
  baseKv?: number;
}

/** All that the limits of the DC grid itself depend on. */
export type DcGridState = Pick<OperatingPoint, 'buses' | 'lines' | 'neutrals' | 'returns'>;
