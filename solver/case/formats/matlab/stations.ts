import { type Bus, type ControlMode, type Converter, POLES } from '../../case.ts';
import { ASSUMED_CONTROL, idealConverter } from '../imported.ts';
import type { Notes } from '../notes.ts';
import { hasInService } from './pole-columns.ts';
import type { Row } from './row.ts';
import { busNamedIn, type SourceBus } from './source-bus.ts';
import type { Tables } from './tables.ts';
import type { WholeStation } from './whole-station.ts';

const CONTROLS: readonly ControlMode[] = ['power', 'voltage', 'droop', 'droop'];
const DROOP_ON_AC_POWER = 4;

/** A converter with what its file says of its AC side. */
export interface Station {
  converter: Converter;
  row: Row;
  kind: 'converter' | 'dc-generator';
  /** Ends the ids of its generator or load. */
  label: string;
  parts: WholeStation;
  /** What the AC side may give; negative where it takes. */
  range: { pMinMw: number; pMaxMw: number };
  /** Into the AC grid, under power control. With no `qMvar`, reactive power is free. */
  schedule?: { pMw: number; qMvar?: number };
}

export function readStations(tables: Tables, buses: ReadonlyMap<string, SourceBus>, notes: Notes): Station[] {
  const stations: Station[] = [];
  for (const row of tables.convdc) {
    const inService = row.flag('status', true) && (tables.dcOnly || POLES.some((pole) => hasInService(row, pole)));
    if (inService) stations.push(stationOf(row, busNamedIn(row, 'busdc_i', buses), tables, notes));
    else notes.routine.leftOut('converters that are out of service', `C${row.number}`);
  }
  for (const row of tables.gendc) {
    if (row.flag('gen_status', true))
      stations.push(dcGeneratorOf(row, busNamedIn(row, 'gen_bus', buses), tables, notes));
    else notes.routine.leftOut('DC generators that are out of service', `row ${row.number}`);
  }
  notes.routine.assumed(ASSUMED_CONTROL);
  return stations;
}

/** The converter with its transformer and filter apart, joined to a bus of the AC network at the file's set-points. */
export function wholeStationOf({ converter, row, parts, range }: Station, acBusId: string): Converter {
  const setPMw = row.value('P_g', 0);
  return {
    ...converter,
    ...range,
    rPu: parts.reactor.r,
    xPu: parts.reactor.x,
    ac: {
      bus: acBusId,
      tap: tapOf(row) === 1 ? undefined : tapOf(row),
      transformerRPu: parts.transformer.r || undefined,
      transformerXPu: parts.transformer.x || undefined,
      filterBPu: parts.filterB || undefined,
      vConvMinPu: row.positive('Vmmin'),
      setPMw,
      setQMvar: row.value('Q_g', 0),
      setVPu: heldAcVoltagePu(row),
      // Pacset counts into the converter, the other way from P_g.
      droopSetPAcMw: row.value('type_dc') === DROOP_ON_AC_POWER ? -row.value('Pacset', -setPMw) : undefined,
    },
  };
}

function stationOf(row: Row, bus: SourceBus, tables: Tables, notes: Notes): Station {
  const id = `C${row.number}`;
  if (row.flag('islcc', false)) {
    const cause = `converter ${row.number} is line-commutated (LCC); only voltage-source converters are modelled`;
    throw row.refusal('islcc', cause);
  }
  const heldVPu = heldAcVoltagePu(row);
  const parts = partsOf(row, heldVPu ?? 1);
  const { range, ratedMw, ...limits } = limitsOf(row, tables, notes);
  row.checkOrder('Vmmin', 'Vmmax');
  const converter: Converter = {
    ...idealConverter(id, bus, ratedMw, row.positive('Vmmax'), tables.baseMva),
    ...limits,
    rPu: parts.transformer.r + parts.reactor.r,
    xPu: parts.transformer.x + parts.reactor.x,
    vAcMinPu: Math.min(row.positive('Vmmin'), parts.vPu),
    vAcMaxPu: parts.vPu,
    ...controlOf(row, bus, tables, notes),
  };
  const intoAcMw = converter.control === 'droop' ? -(converter.setPDcMw ?? 0) : row.value('P_g', 0);
  Object.assign(converter, lossCurveOf(row, intoAcMw, tables, notes));
  const schedule = { pMw: intoAcMw, qMvar: heldVPu ? undefined : row.value('Q_g', 0) };
  const station: Station = { converter, row, kind: 'converter', label: String(row.number), parts, range };
  if (heldVPu && row.value('acq_droop', 0) !== 0)
    notes.warnings.leftOut('droop of reactive power on AC voltage, acq_droop', id);
  return converter.control === 'power' ? { ...station, schedule } : station;
}

function heldAcVoltagePu(row: Row): number | undefined {
  return row.value('type_ac', 1) === 2 ? row.positive('Vtar', 1) : undefined;
}

function tapOf(row: Row): number {
  return row.flag('transformer', true) ? row.notNegative('tm', 1) || 1 : 1;
}

function partsOf(row: Row, vGridPu: number): WholeStation {
  const impedance = (flag: string, r: string, x: string): { r: number; x: number } =>
    row.flag(flag, true) ? { r: row.notNegative(r, 0), x: row.notNegative(x, 0) } : { r: 0, x: 0 };
  return {
    vPu: vGridPu / tapOf(row),
    transformer: impedance('transformer', 'rtf', 'xtf'),
    filterB: row.flag('filter', true) ? row.value('bf', 0) : 0,
    reactor: impedance('reactor', 'rc', 'xc'),
  };
}

function limitsOf(
  row: Row,
  { baseMva }: Tables,
  notes: Notes,
): Pick<Converter, 'qMinMvar' | 'qMaxMvar' | 'iMaxPu'> & { range: Station['range']; ratedMw: number } {
  row.checkOrder('Pacmin', 'Pacmax');
  row.checkOrder('Qacmin', 'Qacmax');
  const [pMin, pMax, qMin, qMax] = ['Pacmin', 'Pacmax', 'Qacmin', 'Qacmax'].map((column) => row.limit(column));
  const largest = (low = 0, high = 0): number => Math.max(Math.abs(low), Math.abs(high));
  const ratedPu = Math.hypot(largest(pMin, pMax), largest(qMin, qMax)) / baseMva;
  const givenPu = ratedPu > 0 ? row.notNegative('Imax', 0) : row.positive('Imax');
  if (givenPu < ratedPu)
    notes.routine.assumed('Imax is raised to the rated apparent power, as in PowerModelsACDC', `C${row.number}`);
  if (pMax === undefined) notes.routine.assumed('a converter with no Pacmax is rated at Imax × baseMVA');
  const iMaxPu = Math.max(givenPu, ratedPu);
  const mostMva = iMaxPu * baseMva;
  const range = { pMinMw: pMin ?? -mostMva, pMaxMw: pMax ?? mostMva };
  return {
    range,
    ratedMw: largest(range.pMinMw, range.pMaxMw) || mostMva,
    // The file counts reactive power into the converter, and the case counts it out of it.
    qMinMvar: -(qMax ?? mostMva),
    qMaxMvar: -(qMin ?? -mostMva),
    iMaxPu,
  };
}

function lossCurveOf(row: Row, intoAcMw: number, { tool, baseMva }: Tables, notes: Notes): Partial<Converter> {
  const [a, b, cInverter] = ['LossA', 'LossB', 'LossCinv'].map((column) => row.notNegative(column));
  const cRectifier = row.notNegative('LossCrec', cInverter);
  // MatACDC takes LossCinv when power leaves the AC grid, the reverse of its name.
  const takesRectifier = tool === 'MatACDC' && intoAcMw >= 0;
  if (cRectifier !== cInverter) {
    notes.routine.assumed(
      `${takesRectifier ? 'LossCrec' : 'LossCinv'} holds whichever way power flows`,
      `C${row.number}`,
    );
  }
  const baseKv = row.positive('basekVac');
  return {
    lossAPu: a / baseMva,
    lossBPu: b / (Math.sqrt(3) * baseKv),
    lossCPu: ((takesRectifier ? cRectifier : cInverter) * baseMva) / (3 * baseKv ** 2),
  };
}

function controlOf(row: Row, bus: SourceBus, { tool, baseMva, ac, dcOnly }: Tables, notes: Notes): Partial<Converter> {
  const id = `C${row.number}`;
  const type = row.oneOf('type_dc', [1, 2, 3, 4]);
  const control = CONTROLS[type - 1];
  if (control === 'power') return { control };
  const ownVPu = control === 'voltage' && tool === 'MatACDC' ? undefined : row.notNegative('Vdcset', 0);
  if (ownVPu === 0) notes.routine.assumed('with no Vdcset, the set-point is the Vdc of the bus', id);
  const setVPu = ownVPu || bus.row.positive('Vdc', 1);
  if (control === 'voltage') return { control, setVPu };

  if (type === DROOP_ON_AC_POWER && !ac) notes.warnings.assumed('droop on AC power acts on DC power', id);
  const deadBandPu = Math.abs(row.value('dVdcset', 0));
  if (deadBandPu > 0 && dcOnly) notes.warnings.leftOut('the dead band of droop, dVdcset', id);
  if (tool === 'PowerModelsACDC') {
    notes.routine.assumed(
      'droop is pu per pu, as PowerModelsACDC reads it, with the sign that steadies the voltage',
      id,
    );
  }
  const droopPu = tool === 'MatACDC' ? row.notNegative('droop') * baseMva : Math.abs(row.value('droop'));
  return { control, setVPu, setPDcMw: -row.value('Pdcset'), droopPu, ...(deadBandPu > 0 && !dcOnly && { deadBandPu }) };
}

function dcGeneratorOf(row: Row, bus: Bus, { baseMva }: Tables, notes: Notes): Station {
  const label = `dc${row.number}`;
  notes.routine.assumed('a DC generator stands behind a converter that loses nothing', `C${label}`);
  row.checkOrder('pmin', 'pmax');
  const range = { pMinMw: row.value('pmin'), pMaxMw: row.value('pmax') };
  const control = CONTROLS[row.oneOf('control_type', [1, 2, 3], 1) - 1];
  const ratedMw = Math.max(-range.pMinMw, range.pMaxMw) || baseMva;
  const converter = { ...idealConverter(`C${label}`, bus, ratedMw, 1.1, baseMva), control };
  const parts = { vPu: 1, transformer: { r: 0, x: 0 }, filterB: 0, reactor: { r: 0, x: 0 } };
  const station: Station = { converter, row, kind: 'dc-generator', label, parts, range };
  if (control === 'power') return { ...station, schedule: { pMw: -row.value('pgdcset', 0) } };
  const droop = control === 'droop' && { droopPu: row.notNegative('droop_const'), setPDcMw: 0 };
  return { ...station, converter: { ...converter, setVPu: row.positive('vgdc', 1), ...droop } };
}
