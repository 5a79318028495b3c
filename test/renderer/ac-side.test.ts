import { expect, it } from 'vitest';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { highestAcLoading } from '../../renderer/ac-side.ts';

it('takes the highest AC loading among the rated branches in service', () => {
  const acBranches = [
    { id: 'unrated', inService: true },
    { id: 'large', inService: true, limitMva: 1000 },
    { id: 'small', inService: true, limitMva: 100 },
    { id: 'out', inService: false, limitMva: 10 },
  ];
  const state = { wholeCase: { acBranches }, acFigures: { branches: { mva: [900, 500, 80, 50] } } } as ConsoleState;
  expect(highestAcLoading(state)).toEqual({ branchId: 'small', loading: 0.8 });
  expect(highestAcLoading({ ...state, acFigures: undefined })).toBeUndefined();
});
