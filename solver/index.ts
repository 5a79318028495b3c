// The library that the package exports: see docs/library.md. It reads no file and opens no socket.

export { InputError } from './case/formats/input-error.ts';
export { parseCase } from './case/formats/parse-case.ts';
export { parseProfile } from './case/formats/profile/parse-profile.ts';

export type * from './case/ac-case.ts';
export type * from './case/case.ts';
export type * from './case/costs.ts';
export type * from './case/operating-point.ts';
export type { Quantity } from './case/quantities.ts';
export { type Implausibility, implausibleData } from './case/plausibility.ts';
export { conductorCaseOf } from './case/poles.ts';
export { type Profile, caseAt } from './case/profile.ts';
export { singleLinePoint, withPositionsOf } from './case/single-line.ts';
export {
  type Operation,
  describeOperations,
  operationsTo,
  topologyOf,
  withOperations,
  withTopology,
} from './case/topology.ts';

export { type Certificate, certify } from './certificate/certify.ts';
export type { Mismatch } from './certificate/findings.ts';
export type { Diagnosis } from './analysis/diagnosis.ts';
export { hasDispatch } from './problems/dispatch/result.ts';
export type {
  Dispatch,
  Formulation,
  Margin,
  NoDispatch,
  SolveOptions,
  SolveResult,
} from './problems/dispatch/result.ts';
export { solve } from './problems/solve.ts';

export { droopFlow } from './analysis/power-flow/droop-flow.ts';
export { screenOutages, worstOutage } from './analysis/contingency/line-outages.ts';
export type { Flow, Outage } from './analysis/power-flow/result.ts';
export type { Extremes as Stress } from './model/limits.ts';
export { caseSetPoints } from './analysis/power-flow/set-points.ts';
export { flowViolations } from './model/limits.ts';

export { dcLayerAt, dcLayerOf } from './model/dc-layer.ts';
export { type AcDcFlow, acDcFlow } from './analysis/power-flow/ac-dc-flow.ts';
export { economicsOf } from './model/elements/generator.ts';
export { analyseContingencies, isWithstood, rankContingencies } from './analysis/contingency/contingencies.ts';
export type { Contingency, OutageRef } from './analysis/contingency/contingencies.ts';
