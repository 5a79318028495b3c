import type { AcBranch, AcBus, AcConnection, AcGenerator, AcLoad } from './ac-case.ts';
import type { Costs } from './costs.ts';

/** A grid as the case file describes it, with defaults filled in. Per-unit values are on `baseMva`. */
export interface GridCase {
  format: 1;
  name: string;
  /** Where the data comes from; shown wherever the case's results are. */
  note?: string;
  baseMva: number;
  /** The ISO 4217 code of its costs, for display. */
  currency?: string;
  buses: Bus[];
  lines: Line[];
  converters: Converter[];
  generators: Generator[];
  loads: Load[];
  dcInjections: DcInjection[];
  /** The AC networks behind the converters that have an `ac` connection. */
  acBuses?: AcBus[];
  acBranches?: AcBranch[];
  acGenerators?: AcGenerator[];
  acLoads?: AcLoad[];
  /** In a power flow, an AC generator that is no slack gives up its voltage at a reactive limit. */
  enforceQLimits?: boolean;
  /** What a dispatch must withstand unless told otherwise; `none` if left out. */
  security?: Security;
  /** Only in a conductor case (see poles.ts): the buses and lines that it was made from, with their earths and returns. */
  singleLine?: { buses: Bus[]; lines: Line[] };
  /** Only in the DC layer of a case with AC networks (see ac/dc-layer.ts). */
  dependentLoads?: DependentLoad[];
}

/** AC load that is cut off unless one of these converters runs. */
export interface DependentLoad {
  id: string;
  pMw: number;
  converterIds: string[];
  /** Nothing in its AC island gives power, so the converters carry its loads and no more. */
  isPassive?: true;
  /** The share of it that the converters must bring, where grid-following sources give the rest; 1 if left out. */
  importShare?: number;
}

export const SECURITIES = ['none', 'n-1'] as const;
export type Security = (typeof SECURITIES)[number];

export const POLES = ['positive', 'negative'] as const;
export type Pole = (typeof POLES)[number];
export const CONDUCTORS = [...POLES, 'return'] as const;
export type Conductor = (typeof CONDUCTORS)[number];

/** Only in a conductor case: the single-line element of which this is one pole. */
export interface PoleOf {
  id: string;
  pole: Pole;
}

export interface Bus {
  id: string;
  /** Pole to ground. */
  baseKv: number;
  vMinPu: number;
  vMaxPu: number;
  /** After an outage; the ordinary limits if left out. */
  shortTermVMinPu?: number;
  shortTermVMaxPu?: number;
  /** Its neutral is earthed through this; 0 is solid. */
  earthOhm?: number;
  /** The most voltage between its neutral and earth. */
  neutralLimitKv?: number;
  poleOf?: PoleOf;
  /** Place on the diagram. */
  position?: Position;
}

export interface Position {
  x: number;
  y: number;
}

export interface Line {
  id: string;
  from: string;
  to: string;
  /** Of one conductor, as seen from the `from` bus. */
  resistanceOhm: number;
  poles: number;
  /** Of its negative conductor, where that differs from the positive. */
  negativeOhm?: number;
  /** Of its metallic return, if it has one. */
  returnOhm?: number;
  /** That of a pole conductor if left out. */
  returnLimitKa?: number;
  conductorsOut?: Conductor[];
  poleOf?: PoleOf;
  /** A DC/DC stage of fixed ratio, which may join two voltage levels. In per unit it is a line like any other. */
  dcDcStage?: boolean;
  limitMw?: number;
  shortTermLimitMw?: number;
  /** Per pole. Where a line is rated in both MW and kA, both hold. */
  limitKa?: number;
  shortTermLimitKa?: number;
  /** The most current, per pole, that the breaker may interrupt. */
  interruptLimitKa?: number;
  /** The most voltage across the open breaker at which it may close. */
  closingLimitKv?: number;
  closed: boolean;
  /** False holds the line as `closed` says: the bounds of (19r). */
  switchable: boolean;
}

export type ControlMode = 'droop' | 'power' | 'voltage';

export interface Converter {
  id: string;
  bus: string;
  /** It joins this pole to the neutral. Without one it lies across both poles. */
  pole?: Pole;
  /** Out of service, it carries nothing and loses nothing, and its generators and loads are cut off. */
  inService: boolean;
  pMinMw: number;
  pMaxMw: number;
  qMinMvar: number;
  qMaxMvar: number;
  iMaxPu: number;
  rPu: number;
  xPu: number;
  lossAPu: number;
  lossBPu: number;
  lossCPu: number;
  vAcMinPu: number;
  vAcMaxPu: number;
  vConvMaxPu: number;
  modulationMax: number;
  /** κ of (15). */
  droopPu: number;
  /** Droop does nothing this close to the set voltage. */
  deadBandPu?: number;
  /** Further from the set voltage than each `beyondPu`, that segment's droop takes over. In rising order. */
  droopSegments?: DroopSegment[];
  /** μ of (19s). */
  fluctuation: number;
  /** How fast its power set-point may move. */
  rampMwPerS?: number;
  /** Under N-1, the most by which its infeed into the AC system may fall after one contingency, its own trip included. */
  maxInfeedLossMw?: number;
  control?: ControlMode;
  setVPu?: number;
  setPDcMw?: number;
  /** Joins it to a bus of an AC network, in place of an AC node of its own. */
  ac?: AcConnection;
  /** Only in a DC layer: its AC area, where that cannot energise itself. */
  dependentArea?: DependentArea;
}

/** What a part of the grid has of the two things that energise it. */
export interface Sources {
  formsGrid: boolean;
  givesPower: boolean;
}

export interface DependentArea extends Sources {
  /** Its first bus. */
  busId: string;
}

export interface DroopSegment {
  beyondPu: number;
  droopPu: number;
}

export interface Generator extends Costs {
  id: string;
  converter: string;
  pMinMw: number;
  pMaxMw: number;
  /** Wind or sun: `pMaxMw` fluctuates, and what is not taken is curtailed. If left out, told from its range and cost. */
  intermittent?: boolean;
}

export interface Load {
  id: string;
  converter: string;
  pMw: number;
}

export interface DcInjection {
  id: string;
  bus: string;
  /** Into the DC grid. */
  pMw: number;
}

const SHORT_TERM_FACTOR = 1.2;

/** ∞ where a line has no such rating. */
export function lineRating(line: Line, rating: Rating): { mw: number; ka: number } {
  const { limitMw = Infinity, limitKa = Infinity } = line;
  if (rating === 'continuous') return { mw: limitMw, ka: limitKa };
  return {
    mw: line.shortTermLimitMw ?? SHORT_TERM_FACTOR * limitMw,
    ka: line.shortTermLimitKa ?? SHORT_TERM_FACTOR * limitKa,
  };
}

/** A pole's rating in MW counts at nominal voltage. ∞ with no rating. */
export function returnLimitKa(line: Line, baseKv: number, rating: Rating): number {
  if (line.returnLimitKa !== undefined) return line.returnLimitKa * (rating === 'continuous' ? 1 : SHORT_TERM_FACTOR);
  const { mw, ka } = lineRating(line, rating);
  return Math.min(ka, mw / (line.poles * baseKv));
}

export function shortTermLimitMw(line: Line): number {
  return lineRating(line, 'short-term').mw;
}

/** (12) */
export function voltageLimits(bus: Bus, rating: Rating): { vMin: number; vMax: number } {
  if (rating !== 'contingency') return { vMin: bus.vMinPu, vMax: bus.vMaxPu };
  return { vMin: bus.shortTermVMinPu ?? bus.vMinPu, vMax: bus.shortTermVMaxPu ?? bus.vMaxPu };
}

/** The converter on a base `ratio` times as large. */
export function rebased(converter: Converter, ratio: number): Converter {
  return {
    ...converter,
    iMaxPu: converter.iMaxPu / ratio,
    rPu: converter.rPu * ratio,
    xPu: converter.xPu * ratio,
    lossAPu: converter.lossAPu / ratio,
    lossCPu: converter.lossCPu * ratio,
    droopPu: converter.droopPu * ratio,
  };
}

/**
 * Which limits hold. `continuous` is for steady operation. `short-term` is for the seconds of a switching step, when
 * lines may carry their short-term ratings. After a `contingency`, buses have their short-term limits as well.
 */
export type Rating = 'continuous' | 'short-term' | 'contingency';

export function hasAcNetwork({ acBuses = [] }: GridCase): boolean {
  return acBuses.length > 0;
}
