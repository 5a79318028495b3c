import type { AcGenerator } from '../../ac-case.ts';
import type { Notes } from '../notes.ts';
import type { AcBuses, Unit } from './ac-buses.ts';
import { readCosts } from './costs.ts';
import type { Net, Row } from './net.ts';
import type { PowerFlowOptions } from './options.ts';
import { hasVoltageLimit } from './voltage-limits.ts';

/** External grids come first, as the first slack at a reference bus balances it. */
const GENERATOR_TABLES = ['ext_grid', 'gen', 'sgen'];

const isSlack = (row: Row): boolean => row.table === 'ext_grid' || row.flag('slack', false);
const isControllable = (row: Row): boolean => row.flag('controllable', row.table === 'gen');

/** Also marks the reference buses, and fixes voltages. `ampleMw` stands in for a limit that the file does not give. */
export function readAcGenerators(
  net: Net,
  buses: AcBuses,
  ampleMw: number,
  options: PowerFlowOptions,
  notes: Notes,
): AcGenerator[] {
  const costs = readCosts(net, GENERATOR_TABLES, notes);
  const units = buses.unitsInService(GENERATOR_TABLES);
  markReferences(units, options, notes);
  const isSetUpForOptimum = costs.size > 0 || net.rows('bus').some(hasVoltageLimit);
  fixVoltages(units, isSetUpForOptimum, notes);

  return units.map(({ row, bus, id }) => {
    const isStatic = row.table === 'sgen';
    const setPMw = setPointOf(row, 'p_mw', options.enforcesPLimits);
    const setQMvar = setPointOf(row, 'q_mvar', options.enforcesQLimits);
    const hasMax = row.optional('max_p_mw') !== undefined;
    const hasRange = isSlack(row) || (isControllable(row) && hasMax);
    if (!hasRange) {
      const remarks = isControllable(row) && costs.has(row) ? notes.warnings : notes.routine;
      remarks.assumed('a generator that is not controllable or has no max_p_mw keeps its power', id);
    } else if (!hasMax) notes.routine.assumed(`a slack stays within ${ampleMw} MW`, id);
    if (row.flag('reactive_capability_curve', false)) notes.warnings.leftOut('reactive capability curves', id);
    const keepsQ = isStatic && !isControllable(row);
    return {
      id,
      bus: bus.id,
      inService: true,
      pMinMw: hasRange ? row.value('min_p_mw', isSlack(row) ? -ampleMw : 0) : setPMw,
      pMaxMw: hasRange ? row.value('max_p_mw', ampleMw) : setPMw,
      qMinMvar: keepsQ ? setQMvar : row.optional('min_q_mvar'),
      qMaxMvar: keepsQ ? setQMvar : row.optional('max_q_mvar'),
      setPMw,
      ...(isStatic ? { setQMvar } : { setVPu: row.positive('vm_pu') }),
      // pandapower energises an island from its slacks alone.
      gridFollowing: !isSlack(row) || undefined,
      slackWeight: (options.distributesSlack && !isStatic && row.notNegative('slack_weight', 0)) || undefined,
      ...costs.get(row),
    };
  });
}

/** The limits apply before `scaling`. */
function setPointOf(row: Row, column: string, isLimited: boolean): number {
  const value = row.value(column, 0);
  const [least, most] = [row.optional(`min_${column}`) ?? -Infinity, row.optional(`max_${column}`) ?? Infinity];
  const hasSetPoint = row.raw(column) !== undefined;
  return (isLimited && hasSetPoint ? Math.min(Math.max(value, least), most) : value) * row.value('scaling', 1);
}

function markReferences(units: readonly Unit[], options: PowerFlowOptions, notes: Notes): void {
  for (const { row, bus, id } of units.filter((unit) => isSlack(unit.row))) {
    const angleDeg = (options.hasAngles && row.value('va_degree', 0)) || undefined;
    if (!bus.reference) {
      Object.assign(bus, { reference: true, referenceAngleDeg: angleDeg });
    } else if (row.table === 'ext_grid' && angleDeg !== bus.referenceAngleDeg) {
      throw row.refusal('va_degree', 'another external grid at its bus has another angle');
    } else if (!options.distributesSlack) {
      notes.warnings.assumed('a further slack at one bus keeps its power in a power flow', id);
    }
  }
}

/**
 * In pandapower's optimum, a generator or an external grid that is not controllable holds its `vm_pu`, whatever the
 * limits of its bus. That is the default for an external grid, so it says nothing in a file that is only set up for a power flow.
 */
function fixVoltages(units: readonly Unit[], isSetUpForOptimum: boolean, notes: Notes): void {
  for (const { row, bus, id } of units.filter(({ row }) => row.table !== 'sgen' && !isControllable(row))) {
    if (row.table === 'gen' || isSetUpForOptimum) {
      bus.vMinPu = bus.vMaxPu = row.positive('vm_pu');
      notes.routine.assumed(
        'a generator or an external grid that is not controllable fixes the voltage of its bus',
        id,
      );
    } else {
      notes.warnings.assumed(
        "with no costs and no AC voltage limits in the file, an external grid's voltage is free in the optimum; pandapower holds its vm_pu",
        id,
      );
    }
    if (row.table === 'gen' && isSlack(row))
      notes.warnings.assumed(
        'the power of a slack generator is free in the optimum, even if it is not controllable',
        id,
      );
  }
}
