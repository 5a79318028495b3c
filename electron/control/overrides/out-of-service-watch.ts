import { isLive, type SetPoint } from '../../../solver/case/operating-point.ts';
import { indexById } from '../../../solver/case/topology.ts';
import type { PlantLink } from '../../link/plant-link.ts';
import type { ConsoleEvent } from '../../protocol/events.ts';
import { ITSELF } from '../../protocol/records.ts';
import type { Context } from '../context.ts';
import type { ControlAuthority } from '../control-authority.ts';
import type { Measurement } from '../estimation/measurement.ts';
import type { LeftInPlant } from './restart-recovery.ts';

type Link = Pick<PlantLink, 'holds' | 'blocked' | 'foreignCommands'>;

/**
 * A sound converter on a live bus that another console has blocked was taken out by an order. That order is adopted, so
 * that taking over does not deblock it. Only a read-back counts: to go by meters could block a converter that runs.
 */
export class OutOfServiceWatch {
  readonly #context: Context;
  readonly #link: Link;
  readonly #authority: ControlAuthority;
  readonly #leftInPlant: readonly SetPoint[] | undefined;
  /**
   * Those that have stayed blocked since they were seen unable to run, or to have an order: an operator who clears
   * that is not overruled.
   */
  readonly #explained: Set<string>;

  constructor(context: Context, link: Link, authority: ControlAuthority, leftInPlant?: LeftInPlant) {
    this.#context = context;
    this.#link = link;
    this.#authority = authority;
    this.#leftInPlant = leftInPlant?.setPoints;
    this.#explained = new Set(leftInPlant?.stoppedIds);
    // A trip shows even in a reading that cannot be acted on.
    context.recorder.subscribe(() => {
      const { grid, reading } = context.recorder.state;
      reading?.snapshot.converterAvailable.forEach((isUp, index) => {
        if (isUp === false) this.#explained.add(grid.converters[index].id);
      });
    });
  }

  /** True if the overrides have changed, which outdates the measurement. */
  see({ snapshot, orders }: Measurement): boolean {
    const { recorder } = this.#context;
    const { grid, overrides, inEffect } = recorder.state;
    const ours = inEffect?.setPoints ?? this.#leftInPlant;
    const { isInCommand } = this.#authority;
    if (isInCommand) this.#explained.clear();
    if (isInCommand || (ours && this.#link.holds(ours))) return false;

    const [isBlocked, busIndex] = [snapshot.converterBlocked ?? [], indexById(grid.buses)];
    const readBack = this.#link.blocked();
    const events = grid.converters.flatMap(({ id: elementId, bus, inService }, index): ConsoleEvent[] => {
      const target = { kind: 'converter-out', elementId, operator: ITSELF } as const;
      const order = overrides.find((each) => each.kind === target.kind && each.elementId === elementId);
      const isHealthy = inService && snapshot.converterAvailable[index] && isLive(snapshot.busPu[busIndex(bus)]);
      if (isHealthy && !isBlocked[index]) {
        const wasPutBackElsewhere = this.#explained.delete(elementId) && this.#link.foreignCommands() > 0;
        return order && (order.operator === ITSELF || wasPutBackElsewhere)
          ? [{ type: 'override-cleared', ...target }]
          : [];
      }
      if (this.#explained.has(elementId) || readBack[index] === 'unknown') return [];
      this.#explained.add(elementId);
      if (order || !isHealthy || orders.keptBlocked.includes(elementId)) return [];
      return [{ type: 'override-set', override: { ...target, note: 'Found blocked in the plant, and adopted.' } }];
    });
    if (events.length > 0) recorder.note(...events);
    return events.length > 0;
  }
}
