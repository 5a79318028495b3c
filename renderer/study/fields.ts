// The forms of the editor: one row for each field of a case. What a field may hold is for the case's validator to say.
import { CONDUCTORS, type GridCase } from '../../solver/case/case.ts';
import { MONEY, PER_HOUR, PER_MWH } from '../../solver/case/units.ts';

export type List = {
  [Name in keyof GridCase]-?: NonNullable<GridCase[Name]> extends { id: string }[] ? Name : never;
}[Exclude<keyof GridCase, 'dependentLoads'>];

export type Choices = readonly (readonly [value: string | number | boolean | undefined, name: string])[];

/** A number, unless one of `text`, `flag`, `choices`, `anyOf`, `refersTo` and `series` is given. */
export interface Field {
  /** With a dot, a field of a field. */
  key: string;
  label: string;
  unit?: string;
  /** What leaving it empty means. Without this it must be filled in. */
  blank?: string;
  text?: true;
  flag?: true;
  choices?: Choices;
  /** A list of those of these that are ticked. */
  anyOf?: readonly string[];
  refersTo?: List;
  /** A list, typed on one line: the fields of each entry, or none for plain numbers. */
  series?: readonly string[];
}

export interface Form {
  name: string;
  plural: string;
  /** By heading. The first is open from the start. */
  groups: Record<string, Field[]>;
}

const ID: Field = { key: 'id', label: 'Name', text: true };
const IN_SERVICE: Field = { key: 'inService', label: 'In service', flag: true };
const AT_CONVERTER: Field = { key: 'converter', label: 'Converter', refersTo: 'converters' };
const AT_BUS: Field = { key: 'bus', label: 'Bus', refersTo: 'buses' };
const AT_AC_BUS: Field = { key: 'bus', label: 'AC bus', refersTo: 'acBuses' };
const VOLTAGE_BAND: Field[] = [
  { key: 'vMinPu', label: 'Minimum voltage', unit: 'pu' },
  { key: 'vMaxPu', label: 'Maximum voltage', unit: 'pu' },
];
const OUTPUT: Field[] = [
  { key: 'pMaxMw', label: 'Pmax (available)', unit: 'MW' },
  { key: 'pMinMw', label: 'Pmin', unit: 'MW' },
  { key: 'costPerMwh', label: 'Price', unit: PER_MWH, blank: 'none' },
];
const COSTS: Field[] = [
  { key: 'scheduleMw', label: 'Schedule', unit: 'MW', blank: 'none' },
  { key: 'deviationCostPerMwh', label: 'Deviation price', unit: PER_MWH, blank: 'none' },
  { key: 'fixedCostPerH', label: 'Fixed cost', unit: PER_HOUR, blank: 'none' },
  { key: 'costPerMw2h', label: 'Quadratic cost', unit: `${MONEY}/MW²h`, blank: 'none' },
  { key: 'costPoints', label: 'Cost curve', blank: 'MW: cost; MW: cost', series: ['pMw', 'costPerH'] },
];

// prettier-ignore
const GRID_FORM: Form = { name: 'Grid', plural: 'Grid', groups: {
  Grid: [
    { key: 'name', label: 'Name', text: true },
    { key: 'note', label: 'Note', text: true, blank: 'none' },
    { key: 'baseMva', label: 'Base power', unit: 'MVA' },
    { key: 'currency', label: 'Currency', text: true, blank: 'none, or such as EUR' },
    { key: 'security', label: 'Security', choices: [[undefined, 'Not stated'], ['none', 'None'], ['n-1', 'N-1']] },
    { key: 'enforceQLimits', label: 'Enforce Q limits in the AC power flow', flag: true },
  ],
} };

// prettier-ignore
export const FORMS: Record<List, Form> = {
  buses: { name: 'Bus', plural: 'Buses', groups: {
    Bus: [ID, { key: 'baseKv', label: 'Voltage, pole to ground', unit: 'kV' }, ...VOLTAGE_BAND],
    Bipole: [
      { key: 'earthOhm', label: 'Neutral earthed through', unit: 'Ω', blank: 'not earthed' },
      { key: 'neutralLimitKv', label: 'Maximum neutral voltage', unit: 'kV', blank: 'none' },
    ],
    'Short-term limits': [
      { key: 'shortTermVMinPu', label: 'Short-term minimum', unit: 'pu', blank: 'the same' },
      { key: 'shortTermVMaxPu', label: 'Short-term maximum', unit: 'pu', blank: 'the same' },
    ],
  } },
  lines: { name: 'Line', plural: 'Lines', groups: {
    Line: [
      ID,
      { key: 'from', label: 'From', refersTo: 'buses' },
      { key: 'to', label: 'To', refersTo: 'buses' },
      { key: 'closed', label: 'Closed', flag: true },
      { key: 'switchable', label: 'Switchable', flag: true },
      { key: 'limitMw', label: 'Rating', unit: 'MW', blank: 'none' },
      { key: 'resistanceOhm', label: 'Conductor resistance', unit: 'Ω' },
      { key: 'poles', label: 'Poles', choices: [[1, 'One'], [2, 'Two']] },
      { key: 'dcDcStage', label: 'DC/DC stage', flag: true },
    ],
    Bipole: [
      { key: 'negativeOhm', label: 'Negative conductor', unit: 'Ω', blank: 'as the positive' },
      { key: 'returnOhm', label: 'Metallic return', unit: 'Ω', blank: 'none' },
      { key: 'returnLimitKa', label: 'Rating of the return', unit: 'kA', blank: 'a pole’s' },
      { key: 'conductorsOut', label: 'Out of service', anyOf: CONDUCTORS, blank: 'none' },
    ],
    'More ratings': [
      { key: 'shortTermLimitMw', label: 'Short-term rating', unit: 'MW', blank: 'from the rating' },
      { key: 'limitKa', label: 'Current rating', unit: 'kA', blank: 'none' },
      { key: 'shortTermLimitKa', label: 'Short-term current', unit: 'kA', blank: 'from the rating' },
      { key: 'interruptLimitKa', label: 'Breaking capacity', unit: 'kA', blank: 'any' },
      { key: 'closingLimitKv', label: 'Closing voltage limit', unit: 'kV', blank: 'as in Settings' },
    ],
  } },
  converters: { name: 'Converter', plural: 'Converters', groups: {
    Converter: [
      ID, AT_BUS, IN_SERVICE,
      { key: 'pole', label: 'Pole', choices: [[undefined, 'Across both'], ['positive', 'Positive'], ['negative', 'Negative']] },
      { key: 'pMaxMw', label: 'Pmax', unit: 'MW' },
      { key: 'pMinMw', label: 'Pmin', unit: 'MW' },
      { key: 'iMaxPu', label: 'Maximum AC current', unit: 'pu' },
      { key: 'droopPu', label: 'Droop', unit: 'pu' },
    ],
    'Own set-point and control': [
      { key: 'control', label: 'Control', choices: [[undefined, 'Automatic'], ['droop', 'Droop'], ['power', 'Power'], ['voltage', 'Voltage']] },
      { key: 'setVPu', label: 'Set voltage', unit: 'pu', blank: '1' },
      { key: 'setPDcMw', label: 'Set power into DC', unit: 'MW', blank: 'its share' },
      { key: 'deadBandPu', label: 'Dead band', unit: 'pu', blank: 'none' },
      { key: 'droopSegments', label: 'Droop segments', blank: 'beyond: droop; …', series: ['beyondPu', 'droopPu'] },
      { key: 'fluctuation', label: 'Load fluctuation', unit: 'share' },
      { key: 'rampMwPerS', label: 'Ramp', unit: 'MW/s', blank: 'any' },
      { key: 'maxInfeedLossMw', label: 'Infeed loss limit', unit: 'MW', blank: 'any' },
    ],
    'Station and losses': [
      { key: 'qMaxMvar', label: 'Qmax', unit: 'Mvar' },
      { key: 'qMinMvar', label: 'Qmin', unit: 'Mvar' },
      { key: 'rPu', label: 'Resistance', unit: 'pu' },
      { key: 'xPu', label: 'Reactance', unit: 'pu' },
      { key: 'lossAPu', label: 'No-load loss', unit: 'pu' },
      { key: 'lossBPu', label: 'Linear loss', unit: 'pu' },
      { key: 'lossCPu', label: 'Quadratic loss', unit: 'pu' },
      { key: 'vAcMinPu', label: 'Minimum AC voltage', unit: 'pu' },
      { key: 'vAcMaxPu', label: 'Maximum AC voltage', unit: 'pu' },
      { key: 'vConvMaxPu', label: 'Maximum terminal voltage', unit: 'pu' },
      { key: 'modulationMax', label: 'Maximum modulation' },
    ],
    'AC network': [
      { key: 'ac.bus', label: 'AC bus', refersTo: 'acBuses', blank: 'None' },
      { key: 'ac.tap', label: 'Tap', blank: '1' },
      { key: 'ac.transformerRPu', label: 'Transformer resistance', unit: 'pu', blank: '0' },
      { key: 'ac.transformerXPu', label: 'Transformer reactance', unit: 'pu', blank: '0' },
      { key: 'ac.filterBPu', label: 'Filter susceptance', unit: 'pu', blank: '0' },
      { key: 'ac.dcResistancePu', label: 'DC-side resistance', unit: 'pu', blank: '0' },
      { key: 'ac.vConvMinPu', label: 'Minimum terminal voltage', unit: 'pu', blank: 'none' },
      { key: 'ac.setPMw', label: 'Set power into AC', unit: 'MW', blank: '0' },
      { key: 'ac.setQMvar', label: 'Set reactive power', unit: 'Mvar', blank: '0' },
      { key: 'ac.setVPu', label: 'Set AC voltage', unit: 'pu', blank: 'none' },
      { key: 'ac.droopSetPAcMw', label: 'Droop about AC power', unit: 'MW', blank: 'none' },
    ],
  } },
  generators: { name: 'Generator', plural: 'Generators', groups: {
    Generator: [
      ID, AT_CONVERTER, ...OUTPUT,
      { key: 'intermittent', label: 'Intermittent', choices: [[undefined, 'Automatic'], [true, 'Yes'], [false, 'No']] },
    ],
    'Schedule and costs': COSTS,
  } },
  loads: { name: 'Load', plural: 'Loads', groups: {
    Load: [ID, AT_CONVERTER, { key: 'pMw', label: 'Demand', unit: 'MW' }],
  } },
  dcInjections: { name: 'DC injection', plural: 'DC injections', groups: {
    'DC injection': [ID, AT_BUS, { key: 'pMw', label: 'Into the DC grid', unit: 'MW' }],
  } },
  acBuses: { name: 'AC bus', plural: 'AC buses', groups: {
    'AC bus': [
      ID,
      { key: 'baseKv', label: 'Voltage', unit: 'kV', blank: 'not stated' },
      ...VOLTAGE_BAND,
      { key: 'reference', label: 'Reference', flag: true },
      { key: 'referenceAngleDeg', label: 'Reference angle', unit: '°', blank: '0' },
      { key: 'area', label: 'Area', text: true, blank: 'none' },
    ],
    'Shunt and start': [
      { key: 'shuntMw', label: 'Shunt load', unit: 'MW', blank: '0' },
      { key: 'shuntMvar', label: 'Shunt compensation', unit: 'Mvar', blank: '0' },
      { key: 'startVPu', label: 'Starting voltage', unit: 'pu', blank: '1' },
      { key: 'startAngleDeg', label: 'Starting angle', unit: '°', blank: '0' },
    ],
  } },
  acBranches: { name: 'AC branch', plural: 'AC branches', groups: {
    'AC branch': [
      ID,
      { key: 'from', label: 'From', refersTo: 'acBuses' },
      { key: 'to', label: 'To', refersTo: 'acBuses' },
      IN_SERVICE,
      { key: 'limitMva', label: 'Rating', unit: 'MVA', blank: 'none' },
      { key: 'rPu', label: 'Resistance', unit: 'pu' },
      { key: 'xPu', label: 'Reactance', unit: 'pu' },
      { key: 'bPu', label: 'Charging', unit: 'pu', blank: '0' },
    ],
    'Transformer and angles': [
      { key: 'tap', label: 'Tap', blank: '1' },
      { key: 'shiftDeg', label: 'Phase shift', unit: '°', blank: '0' },
      { key: 'angleMinDeg', label: 'Minimum angle', unit: '°', blank: 'none' },
      { key: 'angleMaxDeg', label: 'Maximum angle', unit: '°', blank: 'none' },
    ],
  } },
  acGenerators: { name: 'AC generator', plural: 'AC generators', groups: {
    'AC generator': [ID, AT_AC_BUS, IN_SERVICE, ...OUTPUT],
    'Reactive power and set-points': [
      { key: 'qMaxMvar', label: 'Qmax', unit: 'Mvar', blank: 'none' },
      { key: 'qMinMvar', label: 'Qmin', unit: 'Mvar', blank: 'none' },
      { key: 'mvarPerMw', label: 'Constant Q/P ratio', blank: 'none' },
      { key: 'setPMw', label: 'Set power', unit: 'MW', blank: '0' },
      { key: 'setQMvar', label: 'Set reactive power', unit: 'Mvar', blank: '0' },
      { key: 'setVPu', label: 'Set voltage', unit: 'pu', blank: 'none' },
      { key: 'gridFollowing', label: 'Grid-following', flag: true },
      { key: 'slackWeight', label: 'Slack weight', blank: 'none' },
    ],
    'Schedule and costs': [...COSTS, { key: 'higherCostTerms', label: 'Higher cost terms', blank: 'p³; p⁴; …', series: [] }],
  } },
  acLoads: { name: 'AC load', plural: 'AC loads', groups: {
    'AC load': [
      ID, AT_AC_BUS,
      { key: 'pMw', label: 'Demand', unit: 'MW' },
      { key: 'qMvar', label: 'Reactive demand', unit: 'Mvar', blank: '0' },
    ],
  } },
};

export const ALL_LISTS = Object.keys(FORMS) as List[];

/** Without a list, that of the grid as a whole. */
export function formOf(list?: List): Form {
  return list ? FORMS[list] : GRID_FORM;
}

export function fieldsOf(list?: List): Field[] {
  return Object.values(formOf(list).groups).flat();
}

/** The fields that name an element of this list. */
export function referencesTo(target: List): { list: List; field: Field }[] {
  return ALL_LISTS.flatMap((list) =>
    fieldsOf(list).flatMap((field) => (field.refersTo === target ? [{ list, field }] : [])),
  );
}

export function textOf({ series }: Field, value: unknown): string {
  if (!series || !Array.isArray(value)) return String(value ?? '');
  const entryText = (entry: Record<string, unknown>): string => series.map((key) => entry[key] ?? '').join(': ');
  return value.map((entry) => (series.length > 0 ? entryText(entry) : entry)).join('; ');
}

/** What is no number stays text, for the validator to refuse in its own words. */
export function valueOf({ text, series }: Field, typed: string): unknown {
  if (!typed.trim()) return undefined;
  if (text) return typed.trim();
  if (!series) return numberOf(typed);
  return typed
    .split(';')
    .filter((entry) => entry.trim())
    .map((entry) => {
      if (series.length === 0) return numberOf(entry);
      const [first, ...rest] = entry.split(':');
      return { [series[0]]: numberOf(first), [series[1]]: numberOf(rest.join(':')) };
    });
}

function numberOf(typed: string): number | string | undefined {
  const text = typed.trim().replace('−', '-');
  if (!text) return undefined;
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}
