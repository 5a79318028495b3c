import type { Notes } from '../notes.ts';
import type { Row } from './net.ts';

interface VoltageBand {
  vMinPu: number;
  vMaxPu: number;
}

const DEFAULT_BAND: VoltageBand = { vMinPu: 0.9, vMaxPu: 1.1 };
/** Once one row has limits, pandapower writes these into the others. */
const NOT_SET: VoltageBand = { vMinPu: 0, vMaxPu: 2 };

/** Infinite where a limit is not set. */
function limitsOf(row: Row): VoltageBand {
  const [vMinPu, vMaxPu] = [row.notNegative('min_vm_pu', NOT_SET.vMinPu), row.positive('max_vm_pu', NOT_SET.vMaxPu)];
  return { vMinPu: vMinPu > NOT_SET.vMinPu ? vMinPu : -Infinity, vMaxPu: vMaxPu < NOT_SET.vMaxPu ? vMaxPu : Infinity };
}

export function hasVoltageLimit(row: Row): boolean {
  return Object.values(limitsOf(row)).some(Number.isFinite);
}

/** The band that keeps the limits of all these rows: those of one AC or DC bus, and of the generators there. */
export function voltageBandOf(rows: readonly Row[], busId: string, notes: Notes): VoltageBand {
  let [vMinPu, vMaxPu] = [-Infinity, Infinity];
  for (const row of rows) {
    const limits = limitsOf(row);
    [vMinPu, vMaxPu] = [Math.max(vMinPu, limits.vMinPu), Math.min(vMaxPu, limits.vMaxPu)];
    if (vMinPu > vMaxPu) throw row.refusal('min_vm_pu', `${vMinPu} is above max_vm_pu, which is ${vMaxPu} at its bus`);
  }
  if (vMinPu === -Infinity || vMaxPu === Infinity) {
    const band = `${DEFAULT_BAND.vMinPu} or ${DEFAULT_BAND.vMaxPu} pu`;
    notes.routine.assumed(`a voltage limit that is not set, or is pandapower's filler of 0 or 2 pu, is ${band}`, busId);
  }
  return {
    vMinPu: vMinPu === -Infinity ? Math.min(DEFAULT_BAND.vMinPu, vMaxPu) : vMinPu,
    vMaxPu: vMaxPu === Infinity ? Math.max(DEFAULT_BAND.vMaxPu, vMinPu) : vMaxPu,
  };
}
