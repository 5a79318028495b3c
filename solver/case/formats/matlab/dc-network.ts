import type { DcInjection, Line } from '../../case.ts';
import { LEAST_IMPEDANCE_PU } from '../imported.ts';
import type { Notes } from '../notes.ts';
import { conductorsIn, describesPoles } from './pole-columns.ts';
import { withConductors } from './poles.ts';
import type { Row } from './row.ts';
import { busNamedIn, type SourceBus } from './source-bus.ts';
import type { Tables } from './tables.ts';

export function readBuses({ busdc }: Tables): Map<string, SourceBus> {
  const buses = new Map<string, SourceBus>();
  for (const row of busdc) {
    const id = row.busId('busdc_i');
    const first = buses.get(id);
    if (first) throw row.refusal('busdc_i', `DC bus ${id} is listed twice, first on line ${first.row.line}`);
    row.checkOrder('Vdcmin', 'Vdcmax');
    const [baseKv, vMinPu, vMaxPu] = ['basekVdc', 'Vdcmin', 'Vdcmax'].map((column) => row.positive(column));
    buses.set(id, { id, baseKv, vMinPu, vMaxPu, row });
  }
  return buses;
}

export function readInjections({ busdc, convdc, tool }: Tables, notes: Notes): DcInjection[] {
  return busdc.flatMap((row) => {
    const [bus, drawnMw] = [row.busId('busdc_i'), row.value('Pdc', 0)];
    if (drawnMw === 0) return [];
    if (convdc.some(describesPoles))
      notes.warnings.assumed('busdc.Pdc is a load, though PowerModelsMCDC ignores it', `bus ${bus}`);
    if (tool === 'PowerModelsACDC') return [{ id: `Pdc${bus}`, bus, pMw: -drawnMw }];
    notes.routine.leftOut('busdc.Pdc, which in MatACDC is a result and not a load', `bus ${bus}`);
    return [];
  });
}

/** Names the lines between two buses, one after another: `1-2`, `1-2_2`, and so on. */
export function circuitNamer(): (from: string, to: string) => string {
  const circuits = new Map<string, number>();
  return (from, to) => {
    const corridor = `${from}-${to}`;
    const circuit = (circuits.get(corridor) ?? 0) + 1;
    circuits.set(corridor, circuit);
    return circuit > 1 ? `${corridor}_${circuit}` : corridor;
  };
}

export function readLines(tables: Tables, buses: ReadonlyMap<string, SourceBus>, notes: Notes): Line[] {
  const nameCircuit = circuitNamer();
  const lineBetween = (row: Row, fromColumn: string, toColumn: string, rPu: number): Line => {
    const [from, to] = [busNamedIn(row, fromColumn, buses), busNamedIn(row, toColumn, buses)];
    if (from === to) throw row.refusal(toColumn, `both ends are at DC bus ${to.id}`);
    const id = nameCircuit(from.id, to.id);
    if (rPu === 0) notes.routine.assumed(`a line with no resistance has ${LEAST_IMPEDANCE_PU} pu`, id);
    const resistanceOhm = ((rPu || LEAST_IMPEDANCE_PU) * from.baseKv ** 2) / tables.dcBaseMva;
    const line = { id, from: from.id, to: to.id, resistanceOhm, poles: tables.poles, closed: true, switchable: true };
    if (from.baseKv === to.baseKv) return line;
    notes.warnings.assumed('a branch between two voltage levels is a DC/DC stage of fixed ratio', id);
    return { ...line, dcDcStage: true };
  };

  const lines: Line[] = [];
  for (const row of tables.branchdc) {
    const inService = row.flag('status', true) && (tables.dcOnly || conductorsIn(row).length > 0);
    const [from, to] = [buses.get(row.busId('fbusdc')), buses.get(row.busId('tbusdc'))];
    if (!inService && (!from || from === to || from.baseKv !== to?.baseKv)) {
      notes.routine.leftOut(
        'lines that are out of service and do not join two buses of one level',
        `row ${row.number}`,
      );
      continue;
    }
    const line = lineBetween(row, 'fbusdc', 'tbusdc', row.notNegative('r'));
    if (!inService) notes.routine.assumed('a line that is out of service stays open', line.id);
    if (!tables.dcOnly && row.value('dcpoles', tables.poles) !== tables.poles) {
      notes.warnings.leftOut(`the dcpoles of single lines, as dcpol gives every line ${tables.poles}`, line.id);
    }
    const rated = { ...line, ...ratingsOf(row, line.id, tables, notes), closed: inService, switchable: inService };
    const { baseKv } = busNamedIn(row, 'fbusdc', buses);
    lines.push(tables.dcOnly ? rated : withConductors(rated, row, baseKv, tables.dcBaseMva));
  }
  for (const row of tables.pfc.filter((controller) => controller.flag('pfc_status', true))) {
    notes.warnings.assumed('a power flow controller is bypassed by two ties', `pfc row ${row.number}`);
    for (const end of ['terminal2_bus', 'terminal3_bus']) {
      lines.push({ ...lineBetween(row, 'terminal1_bus', end, 0), switchable: false });
    }
  }
  return lines;
}

function ratingsOf(row: Row, id: string, { ac }: Tables, notes: Notes): Pick<Line, 'limitMw' | 'shortTermLimitMw'> {
  if (!row.limit('rateA')) {
    if (ac && row.limit('rateA') === 0) {
      notes.warnings.assumed(
        'a DC line with a rateA of 0 has no limit, where PowerModelsACDC lets it carry nothing',
        id,
      );
    } else notes.routine.assumed('a line with no rateA has no limit', id);
    return {};
  }
  const [limitMw, shortTermLimitMw = 0] = [row.positive('rateA'), row.limit('rateB')];
  if (shortTermLimitMw > limitMw) return { limitMw, shortTermLimitMw };
  notes.routine.assumed(
    'for the seconds of a switching step, a line may carry 1.2 × rateA unless rateB is above rateA',
  );
  return { limitMw };
}
