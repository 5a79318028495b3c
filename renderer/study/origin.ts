import { operatingCase } from '../../electron/protocol/operating-case.ts';
import { type AcFigures, withPlan } from '../../electron/protocol/plan.ts';
import { preContingencyOf } from '../../electron/protocol/pre-contingency.ts';
import { type ConsoleState, securityOf } from '../../electron/protocol/state.ts';
import { studyOptionsOf } from '../../electron/protocol/study-requests.ts';
import { dateTime } from '../../electron/protocol/times.ts';
import type { GridCase } from '../../solver/case/case.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import { indexById } from '../../solver/case/topology.ts';
import { significant } from '../../solver/case/units.ts';
import { withLayer } from '../../solver/model/dc-layer.ts';
import type { WhatIfOptions } from '../../solver/study/what-if.ts';
import { asSingleLine } from '../../solver/case/merge-conductors.ts';

/** What a study starts from. */
export interface Origin {
  /** Follows "From". */
  title: string;
  grid: GridCase;
  notes: string[];
  /** The set-points that the plant held, where it is a moment of a session. */
  held?: SetPoint[];
  options?: WhatIfOptions;
  /** The file that holds this very grid, and may be replaced. */
  ownPath?: string;
  /** It is work that was never saved. */
  unsaved?: true;
}

/** Finer than any meter, and short enough to read in a form. */
const MEASURED_DIGITS = 6;

const AC_NOTE =
  'Nothing on the AC side is measured. Its loads, prices and the converters’ reactive set-points are those of the case file, and its generators are set as in the last AC/DC optimum.';

const short = (value: number): number => significant(value, MEASURED_DIGITS);

/** The last good reading, with the locks, overrides, prices and learned resistances then in force. Undefined without one. */
export function originAt(state: ConsoleState, what: string): Origin | undefined {
  const base = preContingencyOf(state);
  if (!base || !state.goodReading) return undefined;
  const { wholeCase, at } = state;
  const operating = withPlan(operatingCase(state, base.snapshot), { prices: state.prices });
  const layer: DcLayer = {
    ...operating,
    lines: operating.lines.map((line, index) => ({
      ...line,
      resistanceOhm: short(base.grid.lines[index].resistanceOhm),
    })),
    generators: operating.generators.map((unit) => ({
      ...unit,
      pMinMw: short(unit.pMinMw),
      pMaxMw: short(unit.pMaxMw),
    })),
    loads: operating.loads.map((load) => ({ ...load, pMw: short(load.pMw) })),
  };
  const whole = wholeCase ? withLayer(asScheduled(wholeCase, state.acFigures), layer) : layer;
  return {
    title: `${what}, read at ${dateTime(at.utcMs - (at.elapsedMs - state.goodReading.atMs))} UTC`,
    grid: { ...asSingleLine({ ...whole, singleLine: layer.singleLine }), security: securityOf(state) },
    notes: wholeCase ? [AC_NOTE] : [],
    held: base.setPoints,
    options: studyOptionsOf(state),
  };
}

/** The held set-points go with the AC outputs that they were worked out for, and not with the file's. */
function asScheduled<Grid extends GridCase>(whole: Grid, figures?: AcFigures): Grid {
  if (!figures) return whole;
  const busIndex = indexById(whole.acBuses ?? []);
  const acGenerators = whole.acGenerators?.map((unit, index) => {
    const vPu = figures.buses.vPu[busIndex(unit.bus)];
    const reactive = unit.setVPu && vPu ? { setVPu: short(vPu) } : { setQMvar: short(figures.generators.mvar[index]) };
    return { ...unit, setPMw: short(figures.generators.mw[index]), ...reactive };
  });
  return { ...whole, acGenerators };
}
