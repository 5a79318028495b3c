import { currentIn } from '../../model/elements/line.ts';
import type { Network } from '../../model/network.ts';
import { type Attached, floatingNodes, portOf, portShares } from '../../model/returns.ts';
import { combined, constant, type Expression, type LeastSquares, total } from './least-squares.ts';

/**
 * What enters each node in a fit: power at a bus, and current, in MW at 1 pu, at the neutral of a bipole. Each neutral's
 * voltage is an unknown, with its balance as the one row that ties it.
 */
export class Inflows {
  readonly #fit: LeastSquares;
  readonly #network: Network;
  /** The buses, then the neutrals. */
  readonly #v: Expression[];
  readonly #parts: Expression[][];
  readonly #floating: Set<number>;

  constructor(fit: LeastSquares, network: Network, busPu: readonly Expression[]) {
    const { returns, baseMw } = network;
    this.#fit = fit;
    this.#network = network;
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
    const { node, far } = portOf(this.#network, element);
    return (far && !far.isNeutral ? [node, far.node] : [node]).every((bus) => this.#v[bus].unknowns.length > 0);
  }

  /** A converter or an injection gives this power between its two terminals. */
  give(element: Attached, powerMw: Expression): void {
    const { node, far } = portOf(this.#network, element);
    if (!far) return this.add(node, powerMw);
    const inputs = [powerMw, this.#v[node], this.#v[far.node]];
    for (const [end, at] of [node, far.node].entries()) {
      const inflow = combined(inputs, (mw, ownPu, farPu) => mw * portShares(far, ownPu, farPu)[end]);
      this.add(at, inflow);
    }
  }

  /** (10), once everything is given. A neutral that is held at 0 passes its current to earth. */
  requireBalances(sigmaMw: number): void {
    this.#parts.forEach((parts, node) => {
      const balances = node < this.#network.nodes.length || this.#floating.has(node);
      if (balances && parts.length > 0) this.#fit.require(total(parts), 0, sigmaMw);
    });
  }
}
