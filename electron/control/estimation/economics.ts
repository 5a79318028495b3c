import { acNodesOf } from '../../../solver/case/ac-node.ts';
import type { ConductorCase, DcLayer } from '../../../solver/case/forms.ts';
import type { Economics } from '../../../solver/case/operating-point.ts';
import { indexById } from '../../../solver/case/topology.ts';
import { significant } from '../../../solver/case/units.ts';
import { costAt, costCurveOf, economicsOf, meritOrder } from '../../../solver/model/elements/generator.ts';
import { stationLossMw } from '../../../solver/model/elements/station-loss.ts';
import { operatingCase } from '../../protocol/operating-case.ts';
import { withPlan } from '../../protocol/plan.ts';
import { isLive } from '../../protocol/plant.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import type { GoodSnapshot } from './measurement.ts';

type Outputs = readonly { pMw: number }[];

const LOGGED_DIGITS = 8;

/** No generator is measured: those behind a converter are taken to share its power in the cheapest way. */
export function measuredEconomics(
  state: ConsoleState,
  modelled: DcLayer,
  snapshot: GoodSnapshot,
): Economics | undefined {
  if (!state.account) return undefined;
  const grid = withPlan(operatingCase({ ...state, grid: modelled, overrides: [] }, snapshot), { prices: state.prices });
  const busIndex = indexById(grid.buses);
  const outputs = grid.generators.map(() => ({ pMw: 0 }));
  acNodesOf(grid).forEach(({ loadMw, generators }, index) => {
    const converter = grid.converters[index];
    const isRunning = converter.inService && !snapshot.converterBlocked?.[index];
    if (generators.length === 0 || !isRunning || !isLive(snapshot.busPu[busIndex(converter.bus)])) return;
    const pDcMw = snapshot.converterMw[index];
    const totalMw = pDcMw + stationLossMw(converter, pDcMw, grid.baseMva) + loadMw;
    const { outputsMw } = meritOrder(
      generators.map((at) => grid.generators[at]),
      totalMw,
    );
    generators.forEach((at, place) => (outputs[at].pMw = outputsMw[place]));
  });
  return economicsAt(state, withPlan(grid, state), outputs);
}

/**
 * What a session shows for some outputs of its planned case. With AC networks that is the optimum's cost and curtailment,
 * the cost moved at the transfers' prices by as much as the converters are off their schedules.
 */
export function economicsAt(
  { account, wholeCase, schedule, settings }: ConsoleState,
  grid: DcLayer,
  outputs: Outputs,
): Economics | undefined {
  if (!account) return undefined;
  const own = economicsOf(grid, outputs) ?? { costPerH: 0, curtailedMw: 0, deviationMw: 0 };
  if (!wholeCase) return rounded(own);
  // Those prices hold only near the schedules, which local droop does not follow.
  if (!schedule?.economics || settings.method === 'local-droop') return undefined;
  const costPerH = (schedule.otherCostPerH ?? 0) + layerCostPerH(grid, wholeCase, outputs);
  return rounded({ costPerH, curtailedMw: schedule.economics.curtailedMw, deviationMw: own.deviationMw });
}

/** Nobody pays an AC equivalent's price for deviating, which only keeps it on its schedule. */
export function layerCostPerH(layer: DcLayer, whole: ConductorCase, outputs: Outputs): number {
  return layer.generators.reduce((sum, generator, index) => {
    const costs = index < whole.generators.length ? generator : { costPerMwh: generator.costPerMwh };
    return sum + costAt(costCurveOf(costs), outputs[index].pMw);
  }, 0);
}

function rounded({ costPerH, curtailedMw, deviationMw }: Economics): Economics {
  const [cost, curtailed, deviation] = [costPerH, curtailedMw, deviationMw].map((each) =>
    significant(each, LOGGED_DIGITS),
  );
  return { costPerH: cost, curtailedMw: curtailed, deviationMw: deviation };
}
