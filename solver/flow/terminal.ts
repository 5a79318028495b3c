import {
  stationGiving,
  type StationRange,
  stationRange,
  type StationState,
  voltageCapPu,
} from '../elements/station.ts';
import type { Converter } from '../grid/case.ts';
import type { SetPoint } from '../grid/operating-point.ts';
import { type AcNode, rangeMw } from './ac-node.ts';

/** Voltage control is droop so stiff that it is off its set-point by this much for each per unit of power. */
const STIFFEST_DROOP_PU = 1e-12;

/** A running converter as the DC grid sees it while a flow is being found. */
export class Terminal {
  /** `free` follows its droop line, `low` and `high` have run into a limit, and `fixed` never follows the voltage. */
  state: 'free' | 'low' | 'high' | 'fixed';
  /** Into the DC grid. */
  pPu = 0;
  range: StationRange;
  readonly bus: number;
  readonly droopPu: number;
  readonly setVPu: number;
  readonly #setPPu: number;
  readonly #converter: Converter;
  readonly #node: AcNode;
  readonly #baseMva: number;

  constructor(converter: Converter, node: AcNode, setPoint: SetPoint, bus: number, baseMva: number) {
    this.state = setPoint.control !== 'power' && rangeMw(node) > 0 ? 'free' : 'fixed';
    this.bus = bus;
    this.droopPu = Math.max(setPoint.control === 'voltage' ? 0 : setPoint.droopPu, STIFFEST_DROOP_PU);
    this.setVPu = setPoint.vPu;
    this.#setPPu = setPoint.pDcMw / baseMva;
    this.#converter = converter;
    this.#node = node;
    this.#baseMva = baseMva;
    this.range = stationRange(converter, node, baseMva, converter.vConvMaxPu);
  }

  /** The droop line (14), with no limits. */
  wantedPu(vPu: number): number {
    return this.#setPPu + (this.setVPu - vPu) / this.droopPu;
  }

  /** Brings the range, and the power of a terminal that is not free, up to date with the bus voltage. */
  follow(vPu: number): void {
    const capPu = voltageCapPu(this.#converter, vPu);
    if (capPu !== this.range.capPu) this.range = stationRange(this.#converter, this.#node, this.#baseMva, capPu);
    const { low, high } = this.range;
    if (this.state === 'low') this.pPu = low.pDc;
    else if (this.state === 'high') this.pPu = high.pDc;
    else if (this.state === 'fixed') this.pPu = Math.min(Math.max(this.#setPPu, low.pDc), high.pDc);
  }

  station(): StationState {
    return stationGiving(this.#converter, this.#baseMva, this.range, this.pPu);
  }
}
