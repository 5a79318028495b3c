import { z } from 'zod';
import type { GridCase } from '../../solver/case/case.ts';
import { LIMITS } from '../../solver/case/formats/limits.ts';
import { MARGINS } from '../../solver/problems/dispatch/result.ts';
import type { StudyMethod, WhatIf, WhatIfOptions } from '../../solver/study/what-if.ts';
import type { ConsoleState } from './state.ts';
import { path } from './workspace-requests.ts';

const id = z.string().max(LIMITS.idLength);
/** The case's own validator checks it, and names the place of a fault. */
const grid = z.custom<object>((value) => typeof value === 'object' && value !== null, 'must be a case');

const setPoint = z.object({
  id,
  control: z.enum(['droop', 'power', 'voltage', 'off']),
  vPu: z.number().nonnegative(),
  pDcMw: z.number(),
  droopPu: z.number().nonnegative(),
});

const way = z.union([
  z.strictObject({ method: z.literal('held'), setPoints: z.array(setPoint).max(LIMITS.elementsOfOneKind) }),
  z.strictObject({ method: z.literal('local-droop') }),
  z.strictObject({ method: z.enum(['static', 'topology']), margin: z.enum(MARGINS) }),
]);

const options = z.strictObject({
  timeLimitS: z.number().min(0.1).max(240),
  maxOperations: z.int().positive().optional(),
  exempt: z
    .array(z.strictObject({ kind: z.enum(['line', 'converter']), id }))
    .max(LIMITS.elementsOfOneKind)
    .readonly()
    .optional(),
});

/** The session's own, for a study of one of its moments. */
export function studyOptionsOf({ settings, exemptions = [] }: ConsoleState): WhatIfOptions {
  const { solverLimitS: timeLimitS, maxOperations } = settings;
  return { timeLimitS, maxOperations, exempt: exemptions.map(({ outage }) => outage) };
}

/** Two threads, so that the power flow after an edit never waits for a search. */
export function threadOf({ method }: StudyMethod): 'flows' | 'optima' {
  return method === 'static' || method === 'topology' ? 'optima' : 'flows';
}

/** A study lives in its window, which sends the whole grid each time. None of these reaches the plant or the journal. */
export const studyRequests = {
  'study-open': z.strictObject({ path }),
  'study-solve': z.strictObject({ grid, way, options }),
  /** Gives up what one of the two threads is working on, whose `study-solve` is then refused. */
  'study-abandon': z.strictObject({ thread: z.enum(['flows', 'optima']) }),
  /** The desktop's save dialog. */
  'study-choose-path': z.strictObject({ suggested: path }),
  /** A name with no folder is saved among the user's cases in the data folder. */
  'study-save': z.strictObject({ grid, path, replace: z.boolean() }),
};

export interface StudyReplies {
  /** `ownPath` is absent for a file that a study is never saved over: a bundled or an imported one. */
  'study-open': { grid: GridCase; notes: string[]; ownPath?: string };
  'study-solve': WhatIf;
  'study-abandon': null;
  'study-choose-path': string | null;
  /** Not saved: the file exists, and `replace` was not given. `copyPath` holds what was replaced. */
  'study-save': { saved: boolean; path: string; copyPath?: string };
}
