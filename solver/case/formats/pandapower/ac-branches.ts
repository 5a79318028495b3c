import { type AcBranch, DEGREE } from '../../ac-case.ts';
import { LEAST_IMPEDANCE_PU } from '../imported.ts';
import type { Notes } from '../notes.ts';
import { type AcBuses, addShunt, type Busbar, closedBusSwitches } from './ac-buses.ts';
import { loadingLimitOf, namer, type Net, ratingOf, type Row } from './net.ts';
import { type PowerFlowOptions, resistancePerKm } from './options.ts';

type Model = Omit<AcBranch, 'id' | 'from' | 'to' | 'inService'>;
type Ends = [from: Busbar, to: Busbar];

interface Settings extends PowerFlowOptions {
  baseMva: number;
  frequencyHz: number;
}

/** Lines, two-winding transformers, impedances and switches with an impedance. What they draw to ground goes to their buses. */
export function readAcBranches(
  net: Net,
  buses: AcBuses,
  baseMva: number,
  options: PowerFlowOptions,
  notes: Notes,
): AcBranch[] {
  const settings = { ...options, baseMva, frequencyHz: net.settings.positive('f_hz', 50) };
  const switches = closedBusSwitches(net).filter((row) => row.notNegative('z_ohm', 0) > 0);
  const kinds = [
    { rows: net.rows('line'), et: 'l', columns: ['from_bus', 'to_bus'], modelOf: lineModel },
    { rows: net.rows('trafo'), et: 't', columns: ['hv_bus', 'lv_bus'], modelOf: transformerModel },
    { rows: net.rows('impedance'), et: 'i', columns: ['from_bus', 'to_bus'], modelOf: impedanceModel },
    { rows: switches, et: 'b', columns: ['bus', 'element'], modelOf: switchModel },
  ];
  const idOf = namer(kinds.flatMap(({ rows }) => rows));
  const openEnds = new Set(
    net
      .rows('switch')
      .filter((row) => !row.flag('closed', true))
      .map((row) => `${String(row.raw('et'))} ${row.value('element')} ${row.value('bus')}`),
  );

  return kinds.flatMap(({ rows, et, columns, modelOf }) =>
    rows.flatMap((row) => {
      const id = idOf(row);
      const atBuses = columns.map((column) => buses.at(row, column));
      const isOpen = (end: number): boolean =>
        et !== 'b' && openEnds.has(`${et} ${row.index} ${row.value(columns[end])}`);
      const fed = atBuses.map((bus, end) => (isOpen(end) ? undefined : bus));
      const isDropped = options.dropsOpenBranches && (isOpen(0) || isOpen(1));
      // Only a line stays in service beside a bus that is not.
      if (!row.inService || isDropped || fed[0] === fed[1] || (et !== 'l' && !atBuses.every(Boolean))) {
        notes.routine.leftOut('AC branches that are out of service, cut off or bypassed', id);
        return [];
      }
      const [from, to] = fed.map((bus, end) => bus ?? buses.addLooseEnd(row, columns[end]));
      const model = modelOf(row, [from, to], settings);
      if (model.limitMva !== undefined && loadingLimitOf(row) === undefined) {
        notes.warnings.assumed('as in pandapower, an AC branch with no max_loading_percent has no limit', id);
        model.limitMva = undefined;
      }
      if (model.rPu === 0 && model.xPu === 0) {
        notes.routine.assumed(`an AC branch with no impedance has a reactance of ${LEAST_IMPEDANCE_PU} pu`, id);
        model.xPu = LEAST_IMPEDANCE_PU;
      }
      return { id, from: from.id, to: to.id, inService: true, ...model };
    }),
  );
}

function lineModel(row: Row, ends: Ends, settings: Settings): Model {
  const { baseMva, frequencyHz } = settings;
  const { baseKv } = ends[0];
  const [lengthKm, parallel, baseOhm] = [
    row.notNegative('length_km'),
    row.positive('parallel', 1),
    baseKv ** 2 / baseMva,
  ];
  const leakageMw = 1e-6 * row.value('g_us_per_km', 0) * lengthKm * parallel * baseKv ** 2;
  for (const bus of ends) addShunt(bus, leakageMw / 2, 0);
  const siemensPerKm = 2 * Math.PI * frequencyHz * 1e-9 * row.value('c_nf_per_km', 0);
  const limitKa = ratingOf(row, 'max_i_ka');
  return {
    rPu: (resistancePerKm(row, settings) * lengthKm) / parallel / baseOhm,
    xPu: (row.value('x_ohm_per_km') * lengthKm) / parallel / baseOhm,
    bPu: siemensPerKm * lengthKm * parallel * baseOhm || undefined,
    limitMva: limitKa && Math.sqrt(3) * baseKv * limitKa,
  };
}

function switchModel(row: Row, [{ baseKv }]: Ends, { baseMva, switchRToX }: Settings): Model {
  const xPu = (row.value('z_ohm') * baseMva) / baseKv ** 2 / Math.hypot(1, switchRToX);
  return { rPu: switchRToX * xPu, xPu };
}

/** Its values are per unit on its own `sn_mva`. */
function impedanceModel(row: Row, [from, to]: Ends, { baseMva }: Settings): Model {
  for (const part of ['r', 'x']) {
    if (row.value(`${part}tf_pu`, row.value(`${part}ft_pu`)) !== row.value(`${part}ft_pu`))
      throw row.refusal(`${part}tf_pu`, 'an impedance that differs by direction is not modelled');
  }
  const ratedMva = row.positive('sn_mva');
  addShunt(from, row.value('gf_pu', 0) * ratedMva, row.value('bf_pu', 0) * ratedMva);
  addShunt(to, row.value('gt_pu', 0) * ratedMva, row.value('bt_pu', 0) * ratedMva);
  return { rPu: (row.value('rft_pu') * baseMva) / ratedMva, xPu: (row.value('xft_pu') * baseMva) / ratedMva };
}

/** pandapower's pi model, or its T model as the pi section that equals it. */
function transformerModel(row: Row, [hv, lv]: Ends, { baseMva, hasAngles, hasPiTransformers }: Settings): Model {
  const { kv, shiftDeg } = windingsOf(row, hasAngles);
  const tap = kv.hv / kv.lv / (hv.baseKv / lv.baseKv);
  const ratedMva = row.positive('sn_mva');
  const toCasePu = ((kv.lv / lv.baseKv) ** 2 * baseMva) / ratedMva / row.positive('parallel', 1);
  const [vk, vkr] = [row.value('vk_percent') / 100, row.value('vkr_percent') / 100];
  if (Math.abs(vkr) > Math.abs(vk)) throw row.refusal('vkr_percent', 'is above vk_percent');
  const [r, x] = [vkr * toCasePu, Math.sign(vk) * Math.sqrt(vk ** 2 - vkr ** 2) * toCasePu];
  const ironLoss = row.notNegative('pfe_kw', 0) / 1000 / ratedMva;
  const magnetising = Math.sqrt(Math.max(0, (row.value('i0_percent', 0) / 100) ** 2 - ironLoss ** 2));
  const [g, b] = [ironLoss / toCasePu, -magnetising / toCasePu];

  // With k = 1 + z·y/4, the series impedance is z·k and each end has y/2k.
  const k = hasPiTransformers ? { re: 1, im: 0 } : { re: 1 + (r * g - x * b) / 4, im: (r * b + x * g) / 4 };
  const perEndMva = baseMva / 2 / (k.re ** 2 + k.im ** 2);
  const [drawnMw, givenMvar] = [(g * k.re + b * k.im) * perEndMva, (b * k.re - g * k.im) * perEndMva];
  addShunt(hv, drawnMw / tap ** 2, givenMvar / tap ** 2);
  addShunt(lv, drawnMw, givenMvar);
  return {
    rPu: r * k.re - x * k.im,
    xPu: r * k.im + x * k.re,
    tap: tap === 1 ? undefined : tap,
    shiftDeg: shiftDeg || undefined,
    limitMva: ratingOf(row, 'sn_mva'),
  };
}

/** The rated voltages and the phase shift, with the tap changers where they stand. */
function windingsOf(row: Row, hasAngles: boolean): { kv: { hv: number; lv: number }; shiftDeg: number } {
  if (row.flag('tap_dependency_table', false)) {
    throw row.refusal('tap_dependency_table', 'tap changers with a table of characteristics are not modelled');
  }
  for (const column of ['leakage_resistance_ratio_hv', 'leakage_reactance_ratio_hv']) {
    if (row.value(column, 0.5) !== 0.5) throw row.refusal(column, 'only an even split of the leakage is modelled');
  }
  const kv = { hv: row.positive('vn_hv_kv'), lv: row.positive('vn_lv_kv') };
  let shiftDeg = hasAngles ? row.value('shift_degree', 0) : 0;
  for (const tap of ['tap', 'tap2']) {
    const steps = (row.optional(`${tap}_pos`) ?? NaN) - (row.optional(`${tap}_neutral`) ?? NaN);
    if (!steps) continue;
    if (row.raw(`${tap}_phase_shifter`) !== undefined) {
      throw row.refusal(`${tap}_phase_shifter`, 'is from before pandapower 3; load the file there and save it again');
    }
    if (!row.raw(`${tap}_changer_type`)) continue;
    const side = row.oneOf(`${tap}_side`, ['hv', 'lv']);
    const direction = side === 'hv' ? 1 : -1;
    const [share, stepDeg] = [(steps * row.value(`${tap}_step_percent`, 0)) / 100, row.value(`${tap}_step_degree`, 0)];
    if (row.oneOf(`${tap}_changer_type`, ['Ratio', 'Symmetrical', 'Ideal']) === 'Ideal') {
      shiftDeg += direction * (steps * stepDeg || (2 * Math.asin(share / 2)) / DEGREE);
    } else {
      const [along, across] = [1 + share * Math.cos(stepDeg * DEGREE), share * Math.sin(stepDeg * DEGREE)];
      kv[side] *= Math.hypot(along, across);
      shiftDeg += (direction * Math.atan(across / along)) / DEGREE;
    }
  }
  return { kv, shiftDeg };
}
