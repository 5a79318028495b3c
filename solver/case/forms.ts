// What becomes of a user's case on its way to the control loop. Each form is a case, and is made only from the one before,
// so the compiler refuses one in the place of a later one. The marks exist in the types alone.
import type { GridCase } from './case.ts';

declare const byConductor: unique symbol;
declare const withoutAcNetworks: unique symbol;
declare const asEstimated: unique symbol;

/** Each pole of a bipole is a bus, and each pole conductor a line. Made by `conductorCaseOf`. */
export type ConductorCase = GridCase & { readonly [byConductor]: true };

/** The DC grid alone, with an equivalent generator for the AC network behind each converter. Made by `dcLayerOf`. */
export type DcLayer = ConductorCase & { readonly [withoutAcNetworks]: true };

/**
 * The plant as measured and learned, with no order or schedule narrowing its generators: what set-points act on, and so are
 * checked on. Made by the state estimator.
 */
export type EstimatedPlant = DcLayer & { readonly [asEstimated]: true };
