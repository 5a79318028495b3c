import type { BadData, Inconsistency } from '../../solver/analysis/estimation/estimator.ts';
import type { Source } from '../../solver/analysis/estimation/scan.ts';
import type { StateEstimate } from '../../solver/analysis/estimation/state-estimate.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { amountIn, significant, unitsOf } from '../../solver/case/units.ts';
import { named, nameSome } from '../../solver/case/wording.ts';
import type { ElementRef } from './elements.ts';
import { elementOf, elementsOf, signalWords } from './signals.ts';

// What the estimator has found, in the words of the alarms and of the probe.

export interface Finding {
  element?: ElementRef;
  /** A clause that names the signal, with what it reads and what is expected. */
  clause: string;
  advice: string;
}

export function badDataFinding(grid: GridCase, bad: BadData): Finding {
  const { source, reading, expected, isStuck, isEntered, isDeEnergised, bounds } = bad;
  const element = elementAt(grid, source);
  const figure = (value: number): string => amount(grid, source, value);
  const verb = isEntered ? 'is entered as' : isStuck ? 'is stuck at' : 'reads';
  const says = `${words(grid, source)} ${Number.isNaN(reading) ? 'has no value' : `${verb} ${figure(reading)}`}`;
  const remedy = isEntered ? 'Correct or remove the entry.' : 'Have the instrument checked.';
  if (bounds) {
    const range =
      bounds.mostMw < Infinity ? `: it is between ${figure(bounds.leastMw)} and ${figure(bounds.mostMw)}` : '';
    return {
      element,
      clause: `${says}, and is not observable beside a generator${range}`,
      advice: `Dispatch goes on with the last value, corrected when the generator reaches a limit. ${remedy}`,
    };
  }
  if (isDeEnergised && reading !== 0) {
    return {
      element,
      clause: `${says}, but ${source.list === 'lineMw' ? 'the line ends at a bus that' : 'its bus'} is de-energised`,
      advice: `It is rejected as bad data, and the rest of the grid is dispatched. ${remedy}`,
    };
  }
  return {
    element,
    clause: `${says} where the other signals give ${figure(expected)}`,
    advice: `It is rejected as bad data, and dispatch goes on with its estimate. ${remedy}`,
  };
}

export function inconsistencyFinding(inconsistency: Inconsistency, estimate: StateEstimate): Finding {
  const { grid } = estimate.scan;
  const listed = (sources: Source[]): string => nameSome(sources.map((source) => words(grid, source)));
  switch (inconsistency.kind) {
    case 'miswired':
      return {
        ...badDataFinding(grid, inconsistency.bad),
        advice:
          'Its scale, sign or place seems wrong, so nothing is sent. Correct that, or take the signal out of service.',
      };
    case 'breaker': {
      const { id, closed } = grid.lines[inconsistency.line];
      const state = closed
        ? 'closed, but the line carries none of the flow expected'
        : 'open, but the line carries power';
      return {
        element: { kind: 'line', id },
        clause: `the breaker of ${named('line', id)} reads ${state}`,
        advice:
          'Nothing is sent while the topology is uncertain. Have it checked on site, and enter its true position.',
      };
    }
    case 'resistance': {
      const { id } = grid.lines[inconsistency.line];
      return {
        element: { kind: 'line', id },
        clause: `the flow on ${named('line', id)} does not fit its resistance, or that of a line in a loop with it`,
        advice: 'Nothing is sent while they disagree. Check the case file, and the breakers of that loop.',
      };
    }
    case 'ambiguous':
      return {
        element: elementAt(grid, inconsistency.sources[0]),
        clause: `one of these is wrong, and no other signal tells which: ${listed(inconsistency.sources)}`,
        advice: 'Nothing is sent while they disagree. Take the bad signal out of service.',
      };
    case 'too-many':
      return {
        clause: 'too many signals disagree with each other and with the case',
        advice: 'Nothing is sent while they do. Check that the case and the link file are those of this plant.',
      };
    case 'unobservable':
      return {
        element: elementAt(grid, inconsistency.sources[0]),
        clause: `too few good signals are left to observe ${listed(inconsistency.sources)}`,
        advice: 'Nothing is sent meanwhile. Restore a signal, or enter a value for one.',
      };
    case 'ac-node': {
      const { id } = grid.converters[inconsistency.converter];
      const excess = amount(
        grid,
        { list: 'converterMw', index: inconsistency.converter },
        Math.abs(inconsistency.excessMw),
      );
      return {
        element: { kind: 'converter', id },
        clause: `the load and available generation at ${named('converter', id)} are ${excess} from its power`,
        advice: 'Nothing is sent while they disagree. Take the bad signal out of service, or enter its value.',
      };
    }
  }
}

function words(grid: GridCase, { list, index }: Source): string {
  if (list === 'dcInjections') return `the scheduled injection ${grid.dcInjections[index].id}`;
  return signalWords({ list, elementId: elementsOf(grid, list)[index].id });
}

function elementAt(grid: GridCase, { list, index }: Source): ElementRef {
  if (list === 'dcInjections') return { kind: 'bus', id: grid.dcInjections[index].bus };
  return elementOf({ list, elementId: elementsOf(grid, list)[index].id });
}

function amount(grid: GridCase, { list, index }: Source, value: number): string {
  const [figure, unit] = list === 'busPu' ? [value * grid.buses[index].baseKv, 'kV'] : [value, 'MW'];
  return amountIn(unitsOf(grid), significant(figure, 4), unit);
}
