// Data that a case may hold and a real grid would not: mostly a figure in the wrong unit or on the wrong base.
// Each bound lies well beyond real equipment, and none depends on the base power.
import { type Converter, type GridCase, lineRating } from './case.ts';
import { ratingMw } from './grid-size.ts';
import { significant } from './units.ts';
import { nameSome, quote } from './wording.ts';

interface Range {
  least?: number;
  most?: number;
}

const DC_VOLTAGE_PU = { least: 0.8, most: 1.2 };
const SHORT_TERM_DC_VOLTAGE_PU = { least: 0.7, most: 1.3 };
/** Public files write 0 and 2 pu for an AC voltage without a limit. */
const AC_RATIO_PU = { least: 0.5, most: 2 };
/** The highest in service is 1,100 kV. */
const MOST_BASE_KV = 1500;
/** One converter may stand for a whole zone, and a rating of 99,999 MW for none. */
const MOST_CONVERTER_KA = 100;
const MOST_LINE_KA = 250;
const LEAST_LINE_RATING_PERCENT = 0.5;
const LINE_DROP_PERCENT = { least: 0.005, most: 25 };
const LEAST_CURRENT_LIMIT_PERCENT = 20;
/** Public files often give a station's resistances on the wrong base, and are solved so by their own tools. */
const MOST_LOSS_PERCENT = { noLoad: 3, linear: 5, resistive: 25 };
const MOST_REACTANCE_PU = 2;
const DROOP_PERCENT = { least: 0.01, most: 100 };
const MOST_DEAD_BAND_PU = 0.1;
const MOST_LOAD_OVER_SUPPLY = 10;

export interface Implausibility {
  /** The same for the same check on any case. */
  check: string;
  /** What was found, and on which elements. */
  message: string;
  /** The likely slip. */
  advice: string;
}

/** An element's id and its figure, if it has one. */
type Figure = [id: string, value: number | undefined];

interface Check extends Range {
  name: string;
  /** With the article: "a DC voltage limit". */
  what: string;
  unit: string;
  figures: Figure[];
  advice: string;
}

/** One finding for each check that any element fails. The case is still used as it is. */
export function implausibleData(grid: GridCase): Implausibility[] {
  const checks = [...voltageChecks(grid), ...lineChecks(grid), ...converterChecks(grid), ...loadChecks(grid)];
  return checks.flatMap(({ name, what, unit, figures, least = -Infinity, most = Infinity, advice }) => {
    const amount = (value: number, digits?: number): string => `${significant(value, digits)}${unit}`;
    const failing = figures.flatMap(([id, value = NaN]) =>
      significant(value) < least || significant(value) > most ? [`${quote(id)} has ${amount(value, 4)}`] : [],
    );
    if (failing.length === 0) return [];
    const bounds = [least > -Infinity && `below ${amount(least)}`, most < Infinity && `above ${amount(most)}`];
    const message = `Implausible: ${what} ${bounds.filter(Boolean).join(' or ')} (${nameSome([...new Set(failing)])}).`;
    return [{ check: name, message, advice }];
  });
}

/** Each finding as a warning of its own. */
export function plausibilityWarnings(grid: GridCase): string[] {
  return implausibleData(grid).map(({ message, advice }) => `${message} ${advice}`);
}

function figuresOf<Element extends { id: string }>(
  elements: readonly Element[],
  ...valuesOf: ((element: Element) => number | undefined)[]
): Figure[] {
  return elements.flatMap((element) => valuesOf.map((valueOf): Figure => [element.id, valueOf(element)]));
}

function voltageChecks({ buses, converters, acBuses = [], acBranches = [], acGenerators = [] }: GridCase): Check[] {
  const inPerUnit = 'It is in per unit, not in kV or percent.';
  return [
    {
      name: 'dc-voltage-band',
      what: 'a DC voltage limit',
      unit: ' pu',
      ...DC_VOLTAGE_PU,
      figures: figuresOf(
        buses,
        (bus) => bus.vMinPu,
        (bus) => bus.vMaxPu,
      ),
      advice: 'A dispatch may send set-points up to it. Check vMinPu and vMaxPu.',
    },
    {
      name: 'short-term-voltage-band',
      what: 'a short-term DC voltage limit',
      unit: ' pu',
      ...SHORT_TERM_DC_VOLTAGE_PU,
      figures: figuresOf(
        buses,
        (bus) => bus.shortTermVMinPu,
        (bus) => bus.shortTermVMaxPu,
      ),
      advice: 'N-1 security is judged by it. Check shortTermVMinPu and shortTermVMaxPu.',
    },
    {
      name: 'dc-voltage-set-point',
      what: 'a DC voltage set-point',
      unit: ' pu',
      ...DC_VOLTAGE_PU,
      figures: figuresOf(converters, ({ setVPu }) => setVPu),
      advice: inPerUnit,
    },
    {
      name: 'base-voltage',
      what: 'a base voltage',
      unit: ' kV',
      most: MOST_BASE_KV,
      figures: figuresOf([...buses, ...acBuses], ({ baseKv }) => baseKv),
      advice: 'baseKv is in kV, not in V.',
    },
    {
      name: 'ac-voltage',
      what: 'an AC voltage set-point, upper limit or tap ratio',
      unit: ' pu',
      ...AC_RATIO_PU,
      figures: [
        ...figuresOf(
          converters,
          ({ vAcMaxPu }) => vAcMaxPu,
          ({ ac }) => ac?.setVPu,
          ({ ac }) => ac?.tap,
        ),
        ...figuresOf(acBuses, ({ vMaxPu }) => vMaxPu),
        ...figuresOf(acGenerators, ({ setVPu }) => setVPu),
        ...figuresOf(acBranches, ({ tap }) => tap),
      ],
      advice: inPerUnit,
    },
  ];
}

/** What it can carry at 1 pu, within both its power and its current limit. */
function capacityMw(converter: Converter, baseMva: number): number {
  return Math.min(ratingMw(converter), converter.iMaxPu * baseMva);
}

function baseKvLookUp({ buses }: GridCase): (busId: string) => number {
  const byId = new Map(buses.map(({ id, baseKv }) => [id, baseKv]));
  return (busId) => byId.get(busId) ?? NaN;
}

function lineChecks(grid: GridCase): Check[] {
  const baseKvOf = baseKvLookUp(grid);
  const capacitiesMw = grid.converters.map((each) => capacityMw(each, grid.baseMva)).filter((mw) => mw > 0);
  if (capacitiesMw.length === 0) return [];
  const [smallestMw, largestMw] = [Math.min(...capacitiesMw), Math.max(...capacitiesMw)];
  const lines = grid.lines.map((line) => {
    const { mw, ka } = lineRating(line, 'continuous');
    const mwPerKa = line.poles * baseKvOf(line.from);
    const limitMw = Math.min(mw, ka * mwPerKa);
    const loadedKa = Math.min(limitMw, largestMw) / mwPerKa;
    const mostOhm = Math.max(line.resistanceOhm, line.negativeOhm ?? 0);
    return {
      id: line.id,
      limitMw,
      limitKa: limitMw < Infinity ? limitMw / mwPerKa : undefined,
      dropPercent: (100 * loadedKa * mostOhm) / baseKvOf(line.from),
    };
  });
  const drops = figuresOf(lines, ({ dropPercent }) => dropPercent);
  // A bus tie has next to no resistance, but a whole grid of them is a slip.
  const isAllTies = lines.length > 1 && lines.every(({ dropPercent }) => dropPercent < LINE_DROP_PERCENT.least);
  return [
    {
      name: 'line-resistance',
      what: "a DC line's voltage drop at full load",
      unit: '%',
      ...(isAllTies ? { least: LINE_DROP_PERCENT.least } : { most: LINE_DROP_PERCENT.most }),
      figures: drops,
      advice: 'Check that its resistance is in Ω for the whole length, and baseKv in kV.',
    },
    {
      name: 'high-line-rating',
      what: "a DC line's rated current",
      unit: ' kA',
      most: MOST_LINE_KA,
      figures: figuresOf(lines, ({ limitKa }) => limitKa),
      advice: 'Such a rating protects nothing. Check that it is in MW or kA, not in kW or A.',
    },
    {
      name: 'low-line-rating',
      what: "a DC line's rating, as a share of the smallest converter's,",
      unit: '%',
      least: LEAST_LINE_RATING_PERCENT,
      figures: figuresOf(lines, ({ limitMw }) => (100 * limitMw) / smallestMw),
      advice: 'Check that it is in MW, not in GW, kA or per unit.',
    },
  ];
}

function converterChecks(grid: GridCase): Check[] {
  const { baseMva } = grid;
  const baseKvOf = baseKvLookUp(grid);
  const rated = grid.converters
    .filter((converter) => ratingMw(converter) > 0)
    .map((converter) => ({ ...converter, ratedPu: capacityMw(converter, baseMva) / baseMva }));
  const onBase = `in per unit of baseMva (${baseMva} MVA)`;
  const lossCheck = (
    part: keyof typeof MOST_LOSS_PERCENT,
    what: string,
    fields: string,
    shareOf: (converter: (typeof rated)[number]) => number,
  ): Check => ({
    name: `loss-${part}`,
    what: `a station's ${what} loss at its rating`,
    unit: '%',
    most: MOST_LOSS_PERCENT[part],
    figures: figuresOf(rated, (converter) => 100 * shareOf(converter)),
    advice: `A whole station loses about 1%. Give ${fields} ${onBase}.`,
  });
  return [
    {
      name: 'converter-rating',
      what: "a converter's rated DC current",
      unit: ' kA',
      most: MOST_CONVERTER_KA,
      figures: figuresOf(rated, ({ ratedPu, bus }) => (ratedPu * baseMva) / baseKvOf(bus)),
      advice: 'Check that its rating is in MW, and baseKv in kV.',
    },
    {
      name: 'current-limit',
      what: "a converter's current limit, as a share of its rating,",
      unit: '%',
      least: LEAST_CURRENT_LIMIT_PERCENT,
      figures: figuresOf(rated, (converter) => (100 * converter.iMaxPu * baseMva) / ratingMw(converter)),
      advice: `Give its rating in MW, and iMaxPu ${onBase}.`,
    },
    lossCheck('noLoad', 'no-load', 'lossAPu', ({ lossAPu, ratedPu }) => lossAPu / ratedPu),
    lossCheck('linear', 'linear', 'lossBPu', ({ lossBPu }) => lossBPu),
    lossCheck(
      'resistive',
      'resistive',
      'lossCPu and its resistances',
      ({ lossCPu, rPu, ac, ratedPu }) => (lossCPu + rPu + (ac?.transformerRPu ?? 0)) * ratedPu,
    ),
    {
      name: 'reactance',
      what: "a station's reactance, on its own rating,",
      unit: ' pu',
      most: MOST_REACTANCE_PU,
      figures: figuresOf(rated, ({ xPu, ac, ratedPu }) => (xPu + (ac?.transformerXPu ?? 0)) * ratedPu),
      advice: `Give it ${onBase}, not in Ω or percent.`,
    },
    {
      name: 'droop',
      what: "a droop, as the change of voltage over the converter's rating,",
      unit: '%',
      ...DROOP_PERCENT,
      // A droop of 0 holds the voltage.
      figures: figuresOf(rated, ({ droopPu, ratedPu }) => 100 * droopPu * ratedPu || undefined),
      advice: `About 5% is usual. Give droopPu ${onBase}, not in percent or per MW.`,
    },
    {
      name: 'dead-band',
      what: 'a dead band',
      unit: ' pu',
      most: MOST_DEAD_BAND_PU,
      figures: figuresOf(rated, ({ deadBandPu }) => deadBandPu),
      advice: 'deadBandPu is in per unit, not in kV or percent.',
    },
  ];
}

function loadChecks(grid: GridCase): Check[] {
  const { converters, generators, loads, dcInjections, acGenerators = [], acLoads = [] } = grid;
  const supplyMw = [
    ...converters.map(ratingMw),
    ...[...generators, ...acGenerators].map(({ pMaxMw }) => Math.max(pMaxMw, 0)),
  ].reduce((sum, mw) => sum + mw, 0);
  return [
    {
      name: 'load',
      what: 'a load or injection, over the ratings of all converters and generators,',
      unit: ' times',
      most: MOST_LOAD_OVER_SUPPLY,
      figures: figuresOf([...loads, ...dcInjections, ...acLoads], ({ pMw }) => Math.abs(pMw) / supplyMw),
      advice: 'Check that it is in MW, not in kW.',
    },
  ];
}
