import { floatsAt, type Kernel, kernelFor, type Progress } from './load-kernel.ts';
import type { Box, StandardForm } from './standard-form.ts';
import { type Tables, tablesOf } from './tables.ts';

/** A whole state of the method. It begins with the variables, and then the multipliers of the rows. */
export type PrimalDual = Float64Array;

/** The steps of the interior-point method, which run in WebAssembly. A run lasts until the next `start` of any program. */
export class Iterate {
  readonly #tables: Tables;
  readonly #rows: number;

  constructor(form: StandardForm) {
    this.#tables = tablesOf(form);
    this.#rows = form.constant.length;
  }

  get #kernel(): Kernel {
    return kernelFor(this.#tables);
  }

  /** The rows' multipliers, in place. */
  get z(): Float64Array {
    return floatsAt(this.#kernel.z, this.#rows);
  }

  start({ lower, upper }: Box, near?: PrimalDual): void {
    const kernel = this.#kernel;
    floatsAt(kernel.lower, lower.length).set(lower);
    floatsAt(kernel.upper, upper.length).set(upper);
    if (near) floatsAt(kernel.near, kernel.pointLength.value).set(near);
    kernel.start(near !== undefined);
  }

  measure(): Progress {
    const kernel = this.#kernel;
    kernel.measure();
    return {
      objective: kernel.objective.value,
      dualBound: kernel.dualBound.value,
      infeasibility: kernel.infeasibility.value,
    };
  }

  /** Takes one step from the measured point, and returns its length. */
  advance(): number {
    return this.#kernel.advance();
  }

  keep(): void {
    this.#kernel.keep();
  }

  /** The point as it was at the last `keep`. */
  kept(): PrimalDual {
    return floatsAt(this.#kernel.kept, this.#kernel.pointLength.value).slice();
  }
}
