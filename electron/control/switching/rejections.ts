import { benefitMwOf, type SwitchOption } from '../../../solver/advice/switch-option.ts';
import type { Violation } from '../../../solver/case/operating-point.ts';
import type { Operation } from '../../../solver/case/topology.ts';
import { isSameLimit } from '../../../solver/model/limits.ts';
import type { Proposal } from '../../protocol/records.ts';

interface Rejection {
  operations: Operation[];
  benefitMw: number;
  relieves: Violation[];
  untilMs: number;
}

/** What an operator has turned down stays away for a while, and does not come back with another line tacked on. */
export class Rejections {
  #rejections: Rejection[] = [];

  add({ options }: Proposal, untilMs: number): void {
    const benefitMw = Math.max(...options.map(benefitMwOf));
    this.#rejections.push(...options.map(({ operations, relieves }) => ({ operations, benefitMw, relieves, untilMs })));
  }

  bars(option: SwitchOption, nowMs: number): boolean {
    this.#rejections = this.#rejections.filter(({ untilMs }) => untilMs > nowMs);
    return this.#rejections.some((rejection) => {
      const turnedUrgent = option.relieves.some((now) => !rejection.relieves.some((was) => isSameLimit(was, now)));
      const doubled = benefitMwOf(option) > 0 && benefitMwOf(option) >= 2 * Math.abs(rejection.benefitMw);
      const same =
        includes(option.operations, rejection.operations) || includes(rejection.operations, option.operations);
      return same && !turnedUrgent && !doubled;
    });
  }
}

function includes(all: readonly Operation[], some: readonly Operation[]): boolean {
  return some.every(({ lineId, action }) => all.some((each) => each.lineId === lineId && each.action === action));
}
