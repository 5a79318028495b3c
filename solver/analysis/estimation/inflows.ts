import type { Converter } from '../../case/case.ts';
import type { DcLayer } from '../../case/forms.ts';
import { networkOf } from '../../model/compile.ts';
import { currentIn } from '../../model/elements/line.ts';
import { floatingNodes, type Port, portOf } from '../../model/returns.ts';
import { combined, constant, type Expression, type LeastSquares, total } from './least-squares.ts';

type Attached = Pick<Converter, 'bus' | 'pole'>;

/**
 * What enters each node in a fit: power at a bus, and current, in MW at 1 pu, at the neutral of a bipole. Each neutral's
 * voltage is an unknown, with its balance as the one row that ties it.
 */
export class Inflows {
  readonly #fit: LeastSquares;
  readonly #grid: DcLayer;
  /** The buses, then the neutrals. */
  readonly #v: Expression[];
  readonly #parts: Expression[][];
  readonly #floating: Set<number>;

  constructor(fit: LeastSquares, grid: DcLayer, busPu: readonly Expression[]) {
    const { returns, baseMw } = networkOf(grid);
    this.#fit = fit;
    this.#grid = grid;
    this.#floating = new Set(returns && floatingNodes(returns));
    const neutrals = returns?.neutrals ?? [];
    const v = [...busPu, ...neutrals.map(({ node }) => (this.#floating.has(node) ? fit.unknown(0, 1) : constant(0)))];
    this.#v = v;
    this.#parts = v.map(() => []);
    for (const { node, earth } of neutrals) {
      if (earth < Infinity)
        this.add(
          node,
          combined([v[node]], (vPu) => -earth * baseMw * vPu),
        );
    }
    for (const { from, to, r } of returns?.conductors ?? []) {
      const into = (near: number, far: number): Expression =>
        combined([v[near], v[far]], (...ends) => baseMw * currentIn({ from: 1, to: 0, r }, ends));
      this.add(from, into(from, to));
      this.add(to, into(to, from));
    }
  }

  add(node: number, inflow: Expression): void {
    this.#parts[node].push(inflow);
  }

  /** Whether the buses at its terminals are live. */
  isLive(element: Attached): boolean {
    const { node, far } = this.#portOf(element);
    return (far && !far.isNeutral ? [node, far.node] : [node]).every((bus) => this.#v[bus].unknowns.length > 0);
  }

  /** A converter or an injection gives this power between its two terminals. */
  give(element: Attached, powerMw: Expression): void {
    const { node, far } = this.#portOf(element);
    if (!far) return this.add(node, powerMw);
    const ends = [this.#v[node], this.#v[far.node]];
    const current = combined([powerMw, ...ends], (mw, ownPu, farPu) => mw / (far.own * ownPu + far.weight * farPu));
    this.add(
      node,
      combined([current, ends[0]], (amount, vPu) => far.own * vPu * amount),
    );
    this.add(
      far.node,
      combined([current, ends[1]], (amount, vPu) => far.weight * (far.isNeutral ? 1 : vPu) * amount),
    );
  }

  /** (10), once everything is given. A neutral that is held at 0 passes its current to earth. */
  requireBalances(sigmaMw: number): void {
    this.#parts.forEach((parts, node) => {
      const balances = node < this.#grid.buses.length || this.#floating.has(node);
      if (balances && parts.length > 0) this.#fit.require(total(parts), 0, sigmaMw);
    });
  }

  #portOf(element: Attached): Port {
    return portOf(this.#grid, networkOf(this.#grid).wiring, element);
  }
}
