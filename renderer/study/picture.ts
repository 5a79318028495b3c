import { reduce } from '../../electron/protocol/reducer.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { dcLayerOf } from '../../solver/ac/dc-layer.ts';
import { hasAcNetwork } from '../../solver/grid/ac-case.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { caseWithout, type Contingency, flowAfter } from '../../solver/security/contingencies.ts';
import type { WhatIfState } from '../../solver/study/what-if.ts';
import { shapeOf } from '../diagram/elements.ts';
import { stateShowing } from '../outages/held-state.ts';

/** A studied grid as the diagram takes it: as the state of a session that never ran. */
export function pictureOf(whole: GridCase, found?: WhatIfState, after?: Contingency): ConsoleState {
  const grid = dcLayerOf(whole);
  const header = {
    softwareVersion: '',
    grid,
    ...(hasAcNetwork(whole) && { wholeCase: whole }),
    plant: { kind: 'emulator', name: 'Study' },
    link: null,
    settings: DEFAULT_SETTINGS,
    mode: 'monitor',
  } as const;
  const blank = reduce(undefined, { seq: 1, elapsedMs: 0, utcMs: 0, event: { type: 'session-started', header } });
  // Figures are in case order, so those of a grid with other elements do not fit.
  if (!found || shapeOf(found.layer) !== shapeOf(grid)) return stateShowing(blank, grid);
  if (!after) return stateShowing(blank, found.layer, found.point, found.violations);
  const flow = flowAfter(found.layer, found.setPoints, after.outage);
  return stateShowing(blank, caseWithout(found.layer, after.outage), flow, after.violations);
}
