import type { BaseCase } from '../../electron/protocol/base-case.ts';
import { analyseContingencies, rankContingencies } from '../../solver/analysis/contingency/contingencies.ts';

onmessage = ({ data: { grid, setPoints } }: MessageEvent<BaseCase>): void => {
  postMessage(rankContingencies(analyseContingencies(grid, setPoints)));
};
