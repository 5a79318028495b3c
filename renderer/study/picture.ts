import { reduce } from '../../electron/protocol/reducer.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { caseWithout, type Contingency, flowAfter } from '../../solver/analysis/contingency/contingencies.ts';
import { type GridCase, hasAcNetwork, type Line } from '../../solver/case/case.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import type { LineState, Violation } from '../../solver/case/operating-point.ts';
import { conductorCaseOf, polesInService } from '../../solver/case/poles.ts';
import { singleLinePoint } from '../../solver/case/single-line.ts';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import type { WhatIfState } from '../../solver/study/what-if.ts';
import { stateShowing } from '../diagram/calculated-state.ts';
import { shapeOf } from '../diagram/elements.ts';
import { asSingleLine, wholeId } from '../../solver/case/merge-conductors.ts';

/** A studied grid as the diagram takes it: as the state of a session that never ran. */
export function pictureOf(whole: GridCase, found?: WhatIfState, after?: Contingency): ConsoleState {
  const layer = dcLayerOf(whole);
  const grid = asSingleLine(layer);
  // Figures are in case order, so those of a grid with other elements do not fit.
  if (!found || shapeOf(found.layer) !== shapeOf(layer)) return stateShowing(blankState(whole, grid), grid);

  const point = singleLinePoint(whole, after ? flowAfter(found.layer, found.setPoints, after.outage) : found.point);
  const { converters } = after ? caseWithout(found.layer, after.outage) : found.layer;
  const lines = grid.lines.map((line, index) => standing(line, point.lines[index]));
  const { transfers } = found;
  const state = {
    ...blankState(whole, { ...grid, lines }),
    schedule: transfers && { transfers, lossMw: point.lossMw, solveMs: 0 },
  };
  const onWhole = (violation: Violation): Violation => {
    const list = violation.quantity === 'bus-voltage' ? 'buses' : violation.quantity === 'line-flow' && 'lines';
    return list ? { ...violation, elementId: wholeId(whole, list, violation.elementId) } : violation;
  };
  const violations = (after ?? found).violations.map(onWhole);
  return stateShowing(state, { ...grid, lines, converters }, point, violations, after && 'contingency');
}

/** A line on one of its two poles has half its rating. */
function standing(line: Line, { closed, conductorsOut }: LineState): Line {
  if (line.poles === 1 || polesInService({ ...line, conductorsOut }).length !== 1) return { ...line, closed };
  const [limitMw, shortTermLimitMw] = [line.limitMw, line.shortTermLimitMw].map((mw) => mw && mw / 2);
  return { ...line, closed, poles: 1, conductorsOut: undefined, limitMw, shortTermLimitMw };
}

function blankState(whole: GridCase, grid: GridCase): ConsoleState {
  const header = {
    softwareVersion: '',
    // The diagram draws a single-line case as it does a layer.
    grid: grid as DcLayer,
    ...(hasAcNetwork(whole) && { wholeCase: conductorCaseOf(whole) }),
    plant: { kind: 'emulator', name: 'Study' },
    link: null,
    settings: DEFAULT_SETTINGS,
    mode: 'monitor',
  } as const;
  return reduce(undefined, { seq: 1, elapsedMs: 0, utcMs: 0, event: { type: 'session-started', header } });
}
