// The certificate's part for a conductor case: Kirchhoff's laws in kV and kA, with the negative pole the right way up.
import { type Converter, type GridCase, type Rating, returnLimitKa } from '../case/case.ts';
import type { OperatingPoint } from '../case/operating-point.ts';
import { hasReturnInService, poleId } from '../case/poles.ts';
import { indexById } from '../case/topology.ts';
import type { Findings } from './findings.ts';

type Attached = Pick<Converter, 'bus' | 'pole'>;

/** Takes in what each converter and injection gives, and says what that is to each pole. */
export class Terminals {
  readonly #grid: GridCase;
  readonly #point: OperatingPoint;
  readonly #busIndex: (id: string) => number;
  readonly #neutralPu: Map<string, number>;
  readonly #intoNeutralKa = new Map<string, number>();

  constructor(grid: GridCase, point: OperatingPoint) {
    this.#grid = grid;
    this.#point = point;
    this.#busIndex = indexById(grid.buses);
    this.#neutralPu = new Map(point.neutrals?.map(({ id, vPu }) => [id, vPu]));
  }

  /** Between its two terminals, over the nominal voltage between them; 0 if either is dead. */
  voltagePu({ bus, pole }: Attached): number {
    const [{ poleOf }, own] = [this.#grid.buses[this.#busIndex(bus)], this.#busPu(bus)];
    if (!poleOf || own === 0) return own;
    const neutral = this.#neutralPu.get(poleOf.id) ?? NaN;
    if (pole) return pole === 'positive' ? own - neutral : neutral + own;
    const negative = this.#busPu(poleId(poleOf.id, 'negative'));
    return negative === 0 ? 0 : (own + negative) / 2;
  }

  /** Adds to `balanceMw` the power, to earth, that enters each bus. */
  give(element: Attached, pMw: number, balanceMw: number[]): void {
    const bus = this.#busIndex(element.bus);
    const { poleOf, baseKv } = this.#grid.buses[bus];
    if (!poleOf || pMw === 0) return void (balanceMw[bus] += pMw);
    const ka = pMw / (this.voltagePu(element) * baseKv * (element.pole ? 1 : 2));
    const poles = element.pole ? [element.bus] : [element.bus, poleId(poleOf.id, 'negative')];
    for (const id of poles) balanceMw[this.#busIndex(id)] += ka * this.#busPu(id) * baseKv;
    if (element.pole) this.#addToNeutral(poleOf.id, element.pole === 'positive' ? -ka : ka);
  }

  /** Once everything is given. */
  checkReturns(rating: Rating, findings: Findings): void {
    const { singleLine, buses } = this.#grid;
    const split = new Set(buses.map(({ poleOf }) => poleOf?.id));
    const neutrals = singleLine?.buses.filter(({ id }) => split.has(id)) ?? [];
    const neutralIndex = indexById(neutrals);
    const carriedKa = new Map(this.#point.returns?.map(({ id, ka }) => [id, ka]));
    const neutralPu = (id: string): number => this.#neutralPu.get(id) ?? NaN;
    for (const line of singleLine?.lines.filter((each) => split.has(each.from) && hasReturnInService(each)) ?? []) {
      const { baseKv } = neutrals[neutralIndex(line.from)];
      const ka = ((neutralPu(line.from) - neutralPu(line.to)) * baseKv) / (line.returnOhm as number);
      findings.zeroPower('line-flow', line.id, ((carriedKa.get(line.id) ?? NaN) - ka) * baseKv);
      findings.within('return-current', line.id, 'kA', Math.abs(ka), 0, returnLimitKa(line, baseKv, rating));
      this.#addToNeutral(line.from, -ka);
      this.#addToNeutral(line.to, ka);
    }
    for (const { id, baseKv, earthOhm = Infinity, neutralLimitKv = Infinity } of neutrals) {
      const kv = neutralPu(id) * baseKv;
      const surplusKa = (this.#intoNeutralKa.get(id) ?? 0) - kv / earthOhm;
      if (earthOhm === 0) findings.zero('neutral-balance', id, neutralPu(id));
      else findings.zeroPower('neutral-balance', id, surplusKa * baseKv);
      findings.within('neutral-voltage', id, 'kV', Math.abs(kv), 0, neutralLimitKv);
    }
  }

  #addToNeutral(id: string, ka: number): void {
    this.#intoNeutralKa.set(id, (this.#intoNeutralKa.get(id) ?? 0) + ka);
  }

  #busPu(id: string): number {
    return this.#point.buses[this.#busIndex(id)].vPu;
  }
}
