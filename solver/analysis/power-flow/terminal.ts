import type { SetPoint } from '../../case/operating-point.ts';
import { type DroopPiece, droopPieces, powerOn } from '../../model/elements/droop.ts';
import {
  canRegulate,
  rangeOf,
  stationGiving,
  type StationRange,
  type StationState,
  voltageCapPu,
} from '../../model/elements/station.ts';
import type { Network, Station } from '../../model/network.ts';
import { type FarEnd, voltageAcross } from '../../model/returns.ts';

/** A running converter as the DC grid sees it while a flow is being found. */
export class Terminal {
  /** `free` follows its droop, `low` and `high` have run into a limit, and `fixed` never follows the voltage. */
  state: 'free' | 'low' | 'high' | 'fixed';
  /** Into the DC grid. */
  p = 0;
  range: StationRange;
  /** The piece of its droop that it follows, as a line with no ends. */
  piece: DroopPiece;
  pieces: readonly DroopPiece[];
  station: Station;
  readonly node: number;
  readonly far: FarEnd | undefined;
  readonly setV: number;
  readonly setP: number;
  readonly #baseMw: number;
  readonly #followsVoltage: boolean;

  constructor({ grid, baseMw }: Network, station: Station, setPoint: SetPoint) {
    this.#followsVoltage = setPoint.control !== 'power';
    this.state = this.#followsVoltage && canRegulate(station) ? 'free' : 'fixed';
    this.pieces = droopPieces(setPoint.control === 'voltage' ? { droopPu: 0 } : setPoint, baseMw / grid.baseMva);
    this.piece = this.pieces[this.pieces.length >> 1];
    this.station = station;
    this.node = station.node;
    this.far = station.far;
    this.setV = setPoint.vPu;
    this.setP = setPoint.pDcMw / baseMw;
    this.#baseMw = baseMw;
    this.range = rangeOf(station, baseMw, station.converter.vConvMaxPu);
  }

  voltageIn(v: Float64Array): number {
    return this.far ? voltageAcross(this, v) : v[this.node];
  }

  /** The same converter with other loads or wind behind it. */
  moveTo(station: Station, range: StationRange): void {
    if (station === this.station) return;
    this.station = station;
    this.state = this.#followsVoltage && canRegulate(station) ? 'free' : 'fixed';
    this.range = range;
  }

  /** What its piece asks for, with no limits. */
  wanted(v: number): number {
    return this.setP + powerOn(this.piece, v - this.setV);
  }

  /** Brings the range, and the power of a terminal that is not free, up to date with its voltage. */
  follow(v: number): void {
    const capPu = voltageCapPu(this.station.converter, v);
    if (capPu !== this.range.capPu) this.range = rangeOf(this.station, this.#baseMw, capPu);
    const { low, high } = this.range;
    if (this.state === 'low') this.p = low.pDc;
    else if (this.state === 'high') this.p = high.pDc;
    else if (this.state === 'fixed') this.p = Math.min(Math.max(this.setP, low.pDc), high.pDc);
  }

  stationState(): StationState {
    return stationGiving(this.station.converter, this.#baseMw, this.range, this.p);
  }
}
