import type { PreContingency } from '../../electron/protocol/pre-contingency.ts';
import { analyseContingencies, rankContingencies } from '../../solver/analysis/contingency/contingencies.ts';

onmessage = ({ data: { grid, setPoints } }: MessageEvent<PreContingency>): void => {
  postMessage(rankContingencies(analyseContingencies(grid, setPoints)));
};
