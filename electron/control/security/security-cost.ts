import type { SecurityVerdict } from '../../../solver/problems/dispatch/result.ts';
import { isInsecure, type SecurityCost, type SecurityEstimate } from '../../protocol/security.ts';
import type { Context } from '../context.ts';
import { bestForPlant } from '../cycle/best-for-plant.ts';
import type { Measurement } from '../estimation/measurement.ts';
import type { SolverClient } from '../solver/solver-client.ts';

/** The first estimate waits for the grid to settle. The next is made after the longer time, or the shorter if the loss has moved. */
const WAIT_MS = { first: 30_000, soonest: 60_000, latest: 300_000 };
const NOTABLE_LOSS_SHARE = 0.1;

export function securityCostOf({
  securityCostPerH,
  securityCostMw,
}: Partial<SecurityVerdict>): SecurityCost | undefined {
  if (securityCostPerH !== undefined) return { perH: securityCostPerH };
  return securityCostMw === undefined ? undefined : { mw: securityCostMw };
}

/** Works out now and then, beside the cycle, what the dispatch would cost under `n-1`. It sends nothing. */
export class SecurityCostEstimator {
  readonly #context: Context;
  readonly #solver: SolverClient;
  /** Of the present topology and settings. */
  #attempt: { atMs: number; lossMw?: number; estimate?: SecurityEstimate } | undefined;

  constructor(context: Context, solver: SolverClient) {
    this.#context = context;
    this.#solver = solver;
  }

  get estimate(): SecurityEstimate | undefined {
    return this.#attempt?.estimate;
  }

  forget(): void {
    this.#attempt = undefined;
  }

  /** `lossMw` is that of this cycle's optimum. */
  async renew(measurement: Measurement, lossMw: number): Promise<void> {
    const nowMs = this.#context.clock.elapsedMs();
    const attempt = (this.#attempt ??= { atMs: nowMs });
    if (nowMs - attempt.atMs < waitMs(attempt.lossMw, lossMw)) return;
    [attempt.atMs, attempt.lossMw] = [nowMs, lossMw];
    const { inputs } = measurement;
    const settings = { ...inputs.settings, security: 'n-1' } as const;
    const found = await bestForPlant({ ...measurement, inputs: { ...inputs, settings } }, this.#solver);
    const verdict: Partial<SecurityVerdict> = found && 'status' in found.best ? found.best : {};
    attempt.estimate = {
      cost: securityCostOf(verdict),
      insecureCount: verdict.insecureOutages?.filter(isInsecure).length,
    };
  }
}

function waitMs(thenMw: number | undefined, nowMw: number): number {
  if (thenMw === undefined) return WAIT_MS.first;
  return Math.abs(nowMw - thenMw) > NOTABLE_LOSS_SHARE * thenMw ? WAIT_MS.soonest : WAIT_MS.latest;
}
