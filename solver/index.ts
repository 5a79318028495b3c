// The library that the package exports: see docs/library.md. It reads no file and opens no socket.

export { InputError } from './formats/input-error.ts';
export { parseCase } from './formats/parse-case.ts';
export { parseProfile } from './formats/profile/parse-profile.ts';

export type * from './grid/ac-case.ts';
export type * from './grid/case.ts';
export type * from './grid/operating-point.ts';
export { conductorCaseOf } from './grid/poles.ts';
export { type Profile, caseAt } from './grid/profile.ts';
export { singleLinePoint, withPositionsOf } from './grid/single-line.ts';
export {
  type Operation,
  describeOperations,
  operationsTo,
  topologyOf,
  withOperations,
  withTopology,
} from './grid/topology.ts';

export { type Certificate, type Mismatch, certify } from './opf/certificate.ts';
export { hasDispatch } from './opf/result.ts';
export type { Dispatch, Formulation, Margin, NoDispatch, SolveOptions, SolveResult } from './opf/result.ts';
export { solve } from './opf/solve.ts';

export { droopFlow } from './flow/droop-flow.ts';
export { screenOutages, worstOutage } from './flow/outages.ts';
export type { Flow, Outage, Stress } from './flow/result.ts';
export { caseSetPoints } from './flow/set-points.ts';
export { flowViolations } from './limits.ts';

export { dcLayerAt, dcLayerOf } from './ac/dc-layer.ts';
export { type AcDcFlow, acDcFlow } from './ac/power-flow.ts';
export { economicsOf } from './elements/generator.ts';
export { analyseContingencies, isWithstood, rankContingencies } from './security/contingencies.ts';
export type { Contingency, OutageRef } from './security/contingencies.ts';
