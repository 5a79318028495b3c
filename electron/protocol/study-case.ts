import type { GridCase } from '../../solver/case/case.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { indexById } from '../../solver/case/topology.ts';
import { significant } from '../../solver/case/units.ts';
import { withLayer } from '../../solver/model/dc-layer.ts';
import type { WhatIfOptions } from '../../solver/study/what-if.ts';
import { asSingleLine } from './as-single-line.ts';
import { baseCaseOf } from './base-case.ts';
import { operatingCase } from './operating-case.ts';
import { type AcFigures, withPlan } from './plan.ts';
import { type ConsoleState, securityOf } from './state.ts';

/** A moment of a session, as study mode solves it. */
export interface StudyCase {
  grid: GridCase;
  /** The set-points that the plant held. */
  held: SetPoint[];
  options: WhatIfOptions;
}

interface Adjustments {
  /** Measured figures are rounded to this many significant digits. */
  digits?: number;
  /** Held open or closed, whatever was measured or locked. */
  fixedLines?: readonly { lineId: string; closed: boolean }[];
}

/** The last good reading, with the locks, overrides, prices and learned resistances then in force. Undefined without one. */
export function studyCaseAt(state: ConsoleState, { digits, fixedLines = [] }: Adjustments = {}): StudyCase | undefined {
  const base = baseCaseOf(state);
  if (!base) return undefined;
  const { settings, exemptions = [], wholeCase } = state;
  const short = (value: number): number => (digits ? significant(value, digits) : value);
  const operating = withPlan(operatingCase(state, base.snapshot), { prices: state.prices });
  const fixedClosed = new Map(fixedLines.map(({ lineId, closed }) => [lineId, closed]));
  const layer: DcLayer = {
    ...operating,
    lines: operating.lines.map((line, index) => ({
      ...line,
      resistanceOhm: short(base.grid.lines[index].resistanceOhm),
      ...(fixedClosed.has(line.id) && { closed: fixedClosed.get(line.id), switchable: false }),
    })),
    generators: operating.generators.map((unit) => ({
      ...unit,
      pMinMw: short(unit.pMinMw),
      pMaxMw: short(unit.pMaxMw),
    })),
    loads: operating.loads.map((load) => ({ ...load, pMw: short(load.pMw) })),
  };
  const whole = wholeCase ? withLayer(asScheduled(wholeCase, state.acFigures, short), layer) : layer;
  return {
    grid: { ...asSingleLine({ ...whole, singleLine: layer.singleLine }), security: securityOf(state) },
    held: base.setPoints,
    options: {
      timeLimitS: settings.solverLimitS,
      maxOperations: settings.maxOperations,
      exempt: exemptions.map(({ outage }) => outage),
    },
  };
}

/** The held set-points go with the AC outputs that they were worked out for, and not with the file's. */
function asScheduled<Grid extends GridCase>(
  whole: Grid,
  figures: AcFigures | undefined,
  short: (value: number) => number,
): Grid {
  if (!figures) return whole;
  const busIndex = indexById(whole.acBuses ?? []);
  const acGenerators = whole.acGenerators?.map((unit, index) => {
    const vPu = figures.buses.vPu[busIndex(unit.bus)];
    const reactive = unit.setVPu && vPu ? { setVPu: short(vPu) } : { setQMvar: short(figures.generators.mvar[index]) };
    return { ...unit, setPMw: short(figures.generators.mw[index]), ...reactive };
  });
  return { ...whole, acGenerators };
}
