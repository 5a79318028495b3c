import type { Converter } from '../../case/case.ts';
import type { ConverterState } from '../../case/operating-point.ts';
import type { Station } from '../network.ts';
import type { Check } from './limit.ts';

/** A converter and its phase reactor at one operating point, per unit. */
export interface StationState {
  /** From the AC node into the reactor: generation minus load. */
  pNode: number;
  pDc: number;
  pAc: number;
  qAc: number;
  current: number;
  vConv: number;
  vNode: number;
}

export type StationPowers = Pick<StationState, 'pNode' | 'pDc' | 'pAc' | 'qAc' | 'vConv'>;

const SLACK_PU = 1e-10;

/** (1): the converter's own loss at a current. */
export function converterLoss({ lossAPu, lossBPu, lossCPu }: Converter, current: number): number {
  return lossAPu + lossBPu * current + lossCPu * current * current;
}

/** Only a converter whose generators have a range can follow a set-point. */
export function canRegulate({ netMin, netMax }: Pick<Station, 'netMin' | 'netMax'>): boolean {
  return netMax > netMin;
}

/** The limits of a running station at a point. */
export function checkStation(
  check: Check,
  converter: Converter,
  state: ConverterState,
  vDcPu: number,
  baseMva: number,
): void {
  const { id, pDcMw, pAcMw, qAcMvar, vConvPu } = state;
  const { pMinMw, pMaxMw, ac } = converter;
  const overMw = (pMw: number): number => Math.max(pMw - pMaxMw, pMinMw - pMw);
  const powerMw = ac ? -pAcMw : overMw(pAcMw) > overMw(pDcMw) ? pAcMw : pDcMw;
  check('converter-power', id, powerMw, pMinMw, pMaxMw); // (4), (13)
  check('converter-current', id, Math.hypot(pAcMw, qAcMvar) / baseMva / vConvPu, 0, converter.iMaxPu); // (19h)
  check('converter-reactive-power', id, qAcMvar, converter.qMinMvar, converter.qMaxMvar); // (19f)
  check('converter-voltage', id, vConvPu, ac?.vConvMinPu ?? 0, voltageCapPu(converter, vDcPu)); // (2)
}

/** (2): the highest terminal voltage for each per unit of DC voltage. */
export function modulationLimit({ modulationMax }: Converter): number {
  return Math.sqrt(1.5) * modulationMax;
}

/** The highest terminal voltage: the converter's own limit, or the modulation limit (2). */
export function voltageCapPu(converter: Converter, vDcPu: number): number {
  return Math.min(converter.vConvMaxPu, modulationLimit(converter) * vDcPu);
}

/**
 * The station carrying `pNode` with the least current, and so the least loss, that its voltage and reactive limits
 * allow. The problem is convex in two variables, so its optimum is the best of a few points, each in closed form.
 */
export function stationAt(converter: Converter, baseMva: number, pNode: number, capPu: number): StationState {
  const { rPu: r, xPu: x, vAcMinPu, vAcMaxPu } = converter;
  const qMin = converter.qMinMvar / baseMva;
  const qMax = converter.qMaxMvar / baseMva;
  const isAllowed = (state: StationState): boolean =>
    state.vConv <= capPu + SLACK_PU &&
    state.vNode >= vAcMinPu - SLACK_PU &&
    state.vNode <= vAcMaxPu + SLACK_PU &&
    state.qAc >= qMin - SLACK_PU &&
    state.qAc <= qMax + SLACK_PU;

  const unityAtNode = stateOf(converter, pNode, vAcMaxPu, 0);
  if (isAllowed(unityAtNode)) return unityAtNode;

  const z2 = r * r + x * x;
  const holdingTerminal = (q: number): StationState => {
    const l = lowerRoot(r * r, capPu ** 2 + 2 * r * pNode, pNode ** 2 + q * q);
    const vNode = Math.sqrt(capPu ** 2 - 2 * (r * (r * l - pNode) + x * q) + z2 * l);
    return stateOf(converter, pNode, vNode, q - x * l);
  };
  const holdingReactive = (vNode: number, q: number): StationState =>
    stateOf(converter, pNode, vNode, q - x * lowerRoot(x * x, vNode ** 2 + 2 * x * q, pNode ** 2 + q * q));
  const holdingBothVoltages = (vNode: number): StationState => {
    const gap = capPu ** 2 - vNode ** 2 + 2 * r * pNode - (z2 * pNode ** 2) / vNode ** 2;
    return stateOf(converter, pNode, vNode, lowerRoot(-z2 / vNode ** 2, 2 * x, gap));
  };

  const leastReactive = Math.min(Math.max(0, qMin), qMax);
  const unityAtTerminal = holdingTerminal(leastReactive);
  if (isAllowed(unityAtTerminal) && leastReactive === 0) return unityAtTerminal;
  const allowed = [
    unityAtTerminal,
    holdingBothVoltages(vAcMaxPu),
    holdingBothVoltages(vAcMinPu),
    holdingReactive(vAcMaxPu, qMin),
    holdingReactive(vAcMaxPu, qMax),
  ].filter(isAllowed);
  if (allowed.length > 0) return allowed.reduce((best, state) => (state.current < best.current ? state : best));

  // No point keeps every limit: the terminal voltage comes as low as it can, and is reported as too high.
  const lowest = holdingReactive(vAcMinPu, x > 0 ? qMin : leastReactive);
  return Number.isFinite(lowest.current) ? lowest : stateOf(converter, pNode, vAcMinPu, 0);
}

/** Equations (1), (3), (6) and (7), given the AC node's voltage and the reactive power that reaches it. */
function stateOf(converter: Converter, pNode: number, vNode: number, qNode: number): StationState {
  const { rPu: r, xPu: x } = converter;
  const l = (pNode * pNode + qNode * qNode) / (vNode * vNode);
  const current = Math.sqrt(l);
  const pAc = r * l - pNode;
  return {
    pNode,
    pDc: -pAc - converterLoss(converter, current),
    pAc,
    qAc: qNode + x * l,
    current,
    vConv: Math.sqrt(vNode * vNode + 2 * (x * qNode - r * pNode) + (r * r + x * x) * l),
    vNode,
  };
}

/** The root of a·t² − b·t + c = 0 nearer to zero, exact as a vanishes; NaN if there is none. */
function lowerRoot(a: number, b: number, c: number): number {
  return (2 * c) / (b + Math.sqrt(b * b - 4 * a * c));
}

/** The ends between which a station can move, at one cap on its terminal voltage. */
export interface StationRange {
  capPu: number;
  low: StationState;
  high: StationState;
}

const ROOT_TOLERANCE_PU = 1e-13;
const MOST_ROOT_STEPS = 60;

/**
 * What the generators allow, narrowed by the converter's limits (4), (13) and (19h). Where the two do not meet, the
 * AC node has its way and the converter is overloaded.
 */
export function stationRange(
  { converter, netMin: least, netMax: most }: Pick<Station, 'converter' | 'netMin' | 'netMax'>,
  baseMva: number,
  capPu: number,
): StationRange {
  const at = (pNode: number): StationState => stationAt(converter, baseMva, pNode, capPu);
  const reach = converter.iMaxPu * converter.vAcMaxPu;
  const lowest = at(Math.min(Math.max(least, -reach), most));
  if (least === most) return { capPu, low: lowest, high: lowest };
  const highest = at(Math.max(Math.min(most, reach), least));

  const pMin = converter.pMinMw / baseMva;
  const pMax = converter.pMaxMw / baseMva;
  const overCeiling = ({ pNode, pDc, pAc, current }: StationState): number =>
    Math.max(pDc - pMax, pMin - pAc, Math.sign(pNode) * current - converter.iMaxPu);
  const overFloor = ({ pNode, pDc, pAc, current }: StationState): number =>
    Math.min(pDc - pMin, pMax - pAc, Math.sign(pNode) * current + converter.iMaxPu);
  const high = crossing(at, overCeiling, lowest, highest);
  return { capPu, low: crossing(at, overFloor, lowest, high), high };
}

/** The states of one network share their stations, and most ask for each one's range at the same cap. */
const ranges = new WeakMap<Station, StationRange>();

export function rangeOf(station: Station, baseMw: number, capPu: number): StationRange {
  const known = ranges.get(station);
  if (known?.capPu === capPu) return known;
  const range = stationRange(station, baseMw, capPu);
  if (!known) ranges.set(station, range);
  return range;
}

/** The station that puts `pDc` into the DC grid, or the end of its range that comes nearest. */
export function stationGiving(converter: Converter, baseMva: number, range: StationRange, pDc: number): StationState {
  const at = (pNode: number): StationState => stationAt(converter, baseMva, pNode, range.capPu);
  return crossing(at, (state) => state.pDc - pDc, range.low, range.high);
}

/** Where a rising measure passes zero, or else the nearer end: secant steps, kept inside the bracket. */
function crossing(
  at: (pNode: number) => StationState,
  measure: (state: StationState) => number,
  low: StationState,
  high: StationState,
): StationState {
  let [previous, latest] = [low, high];
  let [previousValue, value] = [measure(low), measure(high)];
  if (value <= 0) return high;
  if (previousValue >= 0) return low;
  let [below, above] = [low.pNode, high.pNode];
  for (let step = 0; step < MOST_ROOT_STEPS && Math.abs(value) > ROOT_TOLERANCE_PU; step++) {
    const secant = latest.pNode - (value * (latest.pNode - previous.pNode)) / (value - previousValue);
    previous = latest;
    previousValue = value;
    latest = at(secant > below && secant < above ? secant : (below + above) / 2);
    value = measure(latest);
    if (value < 0) below = latest.pNode;
    else above = latest.pNode;
  }
  return latest;
}
