import type { GridCase, Position } from '../../solver/case/case.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { savePositions } from '../files/save-positions.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { BusPosition } from '../protocol/workspace-requests.ts';
import { isBundled } from './scenarios.ts';
import type { UserData } from './user-data.ts';

/** Where the operator has put one case's buses: in the case file if it is theirs to rewrite, else in the data folder. */
export class CaseLayout {
  /** The case with the positions that the data folder held, so that the journal has the picture the operator had. */
  readonly grid: GridCase;
  readonly #casePath: string;
  readonly #userData: UserData;
  #places: Map<string, Position>;

  constructor(casePath: string, grid: GridCase, userData: UserData) {
    this.#casePath = casePath;
    this.#userData = userData;
    const busIds = new Set(grid.buses.map(({ id }) => id));
    const places = byBus(userData.layout(casePath).filter(({ busId }) => busIds.has(busId)));
    this.#places = places;
    this.grid = {
      ...grid,
      buses: grid.buses.map((bus) => (places.has(bus.id) ? { ...bus, position: places.get(bus.id) } : bus)),
    };
  }

  positions(): BusPosition[] {
    return asList(this.#places);
  }

  save(moved: BusPosition[]): void {
    const busIds = new Set(this.grid.buses.map(({ id }) => id));
    const stranger = moved.find(({ busId }) => !busIds.has(busId));
    if (stranger) throw new Refusal(`This case has no bus "${stranger.busId}".`);

    const places = new Map([...this.#places, ...byBus(moved)]);
    if (!this.#saveInCaseFile(places)) this.#userData.saveLayout(this.#casePath, asList(places));
    // Positions left in the data folder would hide those just written to the case file.
    else if (this.#userData.layout(this.#casePath).length > 0) this.#userData.saveLayout(this.#casePath, []);
    this.#places = places;
  }

  /** False for a bundled, imported or read-only file. */
  #saveInCaseFile(places: Map<string, Position>): boolean {
    if (isBundled(this.#casePath)) return false;
    try {
      savePositions(this.#casePath, asList(places));
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}

function byBus(positions: BusPosition[]): Map<string, Position> {
  return new Map(positions.map(({ busId, position }) => [busId, position]));
}

function asList(places: Map<string, Position>): BusPosition[] {
  return [...places].map(([busId, position]) => ({ busId, position }));
}
