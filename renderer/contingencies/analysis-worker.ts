import type { PreContingency } from '../../electron/protocol/pre-contingency.ts';
import { rankMeasured } from '../../electron/protocol/security.ts';
import { analyseContingencies } from '../../solver/analysis/contingency/contingencies.ts';

onmessage = ({ data: { grid, setPoints } }: MessageEvent<PreContingency>): void => {
  postMessage(rankMeasured(analyseContingencies(grid, setPoints)));
};
