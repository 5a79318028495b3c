import { join } from 'node:path';
import { type Session, startSession } from '../../../electron/app/session.ts';
import { SimulatedClock } from '../../../electron/clock.ts';
import { emulatedCase } from '../../../electron/emulator/emulated-case.ts';
import { type Emulator, startEmulator } from '../../../electron/emulator/emulator.ts';
import { generateLink } from '../../../electron/link/commissioning/generate.ts';
import type { LinkFile } from '../../../electron/link/map/schema.ts';
import type { OperatorCommand } from '../../../electron/protocol/commands.ts';
import type { Entry } from '../../../electron/protocol/events.ts';
import type { Fault } from '../../../electron/protocol/faults.ts';
import { ORDINARY_PLANT } from '../../../electron/protocol/imperfections.ts';
import { Refusal } from '../../../electron/protocol/refusal.ts';
import { isSwitching } from '../../../electron/protocol/state.ts';
import type { Flow } from '../../../solver/analysis/power-flow/result.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { gridSizeMw } from '../../../solver/case/grid-size.ts';
import type { Scenario } from './scenario.ts';

type LastingFault = Extract<Fault, { active: boolean }>;
export type RigScenario = Omit<Scenario, 'traits'> & { link?: LinkFile };

/** Of the largest converter's rating, and of the nominal voltage. */
const JITTER = 0.004;

/** A plant that outlives its consoles, which reach it as they would a rig. */
export class Rig {
  readonly scenario: RigScenario;
  readonly clock: SimulatedClock;
  readonly plant: Emulator;
  /** What has been done to the plant, and what it has been told to shed: the test's own books. */
  readonly faults: LastingFault[] = [];
  readonly demandMw: number[];
  readonly everTakenOutIds = new Set<string>();
  /** Blocked at a hand-over, and with no trip that the next console could see. */
  readonly blockedUnseenIds = new Set<string>();
  shedSettingMw: number[];
  dispatches = 0;
  console!: Session;
  journalPath = '';
  readonly #folder: string;
  readonly #listeners: ((entry: Entry) => void)[] = [];

  /** `built` is the plant, where that is not the case as it is given. */
  static async start(
    scenario: RigScenario,
    folder: string,
    built: DcLayer = emulatedCase(scenario.grid),
  ): Promise<Rig> {
    const clock = new SimulatedClock(Infinity, 0);
    const imperfections = scenario.isImperfect ? ORDINARY_PLANT : {};
    const link = scenario.hasPlainLink ? generateLink(built, 'modbus', 0, { shedding: true }) : scenario.link;
    const plant = await startEmulator({ grid: built, link, clock, imperfections, seed: scenario.seed });
    return new Rig(scenario, folder, clock, plant);
  }

  private constructor(scenario: RigScenario, folder: string, clock: SimulatedClock, plant: Emulator) {
    [this.scenario, this.#folder, this.clock, this.plant] = [scenario, folder, clock, plant];
    this.demandMw = plant.asBuilt().loads.map(({ pMw }) => pMw);
    this.shedSettingMw = this.demandMw.map(() => 0);
    plant.onCommand((command) => {
      if (command.kind === 'shed') this.shedSettingMw = command.shedMw;
      if (command.kind === 'set-points') this.dispatches++;
    });
  }

  /** What is really off of each load. */
  get shedMw(): number[] {
    return this.shedSettingMw.map((mw, load) => Math.min(mw, Math.max(this.demandMw[load], 0)));
  }

  onEntry(listener: (entry: Entry) => void): void {
    this.#listeners.push(listener);
  }

  /** Closes the console, and starts the one that keeps this journal. It starts in Monitor. */
  async open(desk: string): Promise<void> {
    await this.console?.close('It was closed.');
    const isSeenToTrip = (id: string): boolean =>
      this.faults.every(({ kind }) => kind !== 'link-loss') &&
      this.faults.some((fault) => fault.kind === 'converter-outage' && fault.converterId === id);
    for (const { id, vConvPu } of this.plant.truth().converters)
      if (vConvPu === 0 && !isSeenToTrip(id) && this.console?.state().operator !== desk) this.blockedUnseenIds.add(id);
    const { grid, settings } = this.scenario;
    this.journalPath = join(this.#folder, `${desk}.sqlite`);
    const { clock, journalPath } = this;
    this.console = await startSession({ grid, settings, clock, journalPath, link: this.plant.link, operator: desk });
    this.console.subscribe((entries) => entries.forEach((entry) => this.#listeners.forEach((each) => each(entry))));
  }

  inject(fault: Fault): void {
    this.plant.inject(fault);
    if ('active' in fault && fault.active) this.faults.push(fault);
    if (fault.kind !== 'load-step') return;
    this.demandMw[this.plant.asBuilt().loads.findIndex(({ id }) => id === fault.loadId)] += fault.stepMw;
  }

  mend(count = Infinity): void {
    for (const fault of this.faults.splice(0, count)) this.plant.inject({ ...fault, active: false });
    for (const fault of this.faults) if (fault.kind !== 'frozen-measurement') this.plant.inject(fault);
  }

  /** False if it was refused. */
  async command(command: OperatorCommand): Promise<boolean> {
    try {
      await this.console.command(command);
      if (command.type === 'set-override' && command.override.kind === 'converter-out')
        this.everTakenOutIds.add(command.override.elementId);
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }

  wait(seconds: number): Promise<void> {
    return this.console.run(this.clock.elapsedMs() + seconds * 1000);
  }

  cycles(count: number): Promise<void> {
    return this.wait(count * this.scenario.settings.cycleS);
  }

  /** False if the plant is still being moved after so many cycles. */
  async comeToRest(mostCycles: number): Promise<boolean> {
    const isMoving = (wasShedMw: number[], was: Flow): boolean => {
      const state = this.console.state();
      const isRamping = !state.held && !!state.dispatch?.ramping && !this.#hasOnlyJittered(was);
      return isSwitching(state) || isRamping || wasShedMw !== this.shedSettingMw;
    };
    const cyclesAtRest = this.scenario.isImperfect ? 3 : 2;
    for (let [cycle, still] = [0, 0]; cycle < mostCycles; cycle++) {
      const [wasShedMw, was] = [this.shedSettingMw, this.plant.truth()];
      await this.cycles(1);
      still = isMoving(wasShedMw, was) ? 0 : still + 1;
      if (still === cyclesAtRest) return true;
    }
    return false;
  }

  /** Noisy meters move the optimum a little each cycle, and the way there is paced like any other. */
  #hasOnlyJittered(was: Flow): boolean {
    const [{ converters, buses }, sizeMw] = [this.plant.truth(), gridSizeMw(this.plant.asBuilt())];
    return (
      this.scenario.isImperfect &&
      converters.every(({ pDcMw }, at) => Math.abs(pDcMw - was.converters[at].pDcMw) < JITTER * sizeMw) &&
      buses.every(({ vPu }, at) => Math.abs(vPu - was.buses[at].vPu) < JITTER)
    );
  }

  activeAlarms(): string[] {
    return this.console.state().alarms.flatMap(({ id, state }) => (state === 'returned-unacknowledged' ? [] : [id]));
  }

  async close(): Promise<void> {
    await this.console?.close('The test ended.');
    await this.plant.close();
  }
}
