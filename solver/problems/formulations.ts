import { branchFlow } from './dispatch/branch-flow.ts';
import type { ConicFormulation } from './dispatch/relaxation.ts';
import type { Formulation } from './dispatch/result.ts';
import { paperFormulation } from './paper/lifted.ts';

export const CONIC_FORMULATIONS: Record<Formulation, ConicFormulation> = {
  'branch-flow': branchFlow,
  paper: paperFormulation,
};
