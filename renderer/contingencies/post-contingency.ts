import type { BaseCase } from '../../electron/protocol/base-case.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { caseWithout, type Contingency, flowAfter } from '../../solver/analysis/contingency/contingencies.ts';
import { stateShowing } from '../diagram/calculated-state.ts';

/** The state as the diagram would be given it after the outage. */
export function postContingencyState(
  state: ConsoleState,
  base: BaseCase,
  { outage, violations }: Contingency,
): ConsoleState {
  const flow = flowAfter(base.grid, base.setPoints, outage);
  return stateShowing(state, caseWithout(base.grid, outage), flow, violations);
}
