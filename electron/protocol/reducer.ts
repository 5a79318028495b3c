import type { ConsoleEvent, Entry, EventOf } from './events.ts';
import type { Fault } from './faults.ts';
import { operationsOf, type Override, type SessionHeader, type Stamp } from './records.ts';
import { type SecurityState, withoutEntryFor } from './security.ts';
import { isSameSignal, type SignalOverride, type SignalRef } from './signals.ts';
import { type ConsoleState, savingMw } from './state.ts';

export type Cases = Pick<ConsoleState, 'grid' | 'wholeCase'>;

export const MS_PER_HOUR = 3_600_000;

/** The one fold behind the live screen, replay and the console's own rules. It never changes its arguments. */
export function reduce(state: ConsoleState | undefined, { event, ...at }: Entry): ConsoleState {
  if (event.type === 'session-started') return initialState(event.header, at);
  if (!state) throw new Error(`a session cannot begin with a ${event.type} entry`);
  if (event.type === 'entries-dropped') return { ...event.state, at, ...casesOf(state) };
  return { ...state, at, ...changes(state, event, at) };
}

/** The part of a state that never changes, and is stored only in its session's first entry. */
export function casesOf({ grid, wholeCase }: Cases): Cases {
  return { grid, ...(wholeCase && { wholeCase }) };
}

function initialState(header: SessionHeader, at: Stamp): ConsoleState {
  const { plant, settings, mode, operator, priced, sheddable } = header;
  const account = { cost: 0, costSaved: 0, costPassedUp: 0, curtailedMwh: 0, deviationMwh: 0 };
  const empty = { endpoints: [], proposals: [], locks: [], overrides: [], alarms: [], faults: [] };
  const energy = { lostMwh: 0, savedMwh: 0, passedUpMwh: 0 };
  return {
    at,
    ...casesOf(header),
    plant,
    settings,
    mode,
    operator,
    cycle: 0,
    energy,
    ...(priced && { account }),
    ...(sheddable && { sheddable }),
    ...(header.logsSheddingOffers && { sheddingOffer: [] }),
    ...empty,
  };
}

function changes(state: ConsoleState, event: ConsoleEvent, { elapsedMs: atMs, utcMs }: Stamp): Partial<ConsoleState> {
  switch (event.type) {
    case 'session-ended':
      return { ended: event.reason };
    case 'snapshot': {
      const { snapshot, lossMw, lossSigmaMw, economics } = event;
      const reading = {
        atMs,
        snapshot,
        lossMw,
        ...(lossSigmaMw !== undefined && { lossSigmaMw }),
        ...(economics && { economics }),
      };
      const goodReading = event.snapshot.faults.length === 0 ? reading : state.goodReading;
      return { reading, goodReading, cycle: event.cycle ?? state.cycle, ...totalsUntil(state, atMs) };
    }
    case 'prices':
      return { prices: event.prices };
    case 'ac-schedule':
      return { schedule: event.schedule };
    case 'ac-figures':
      return { acFigures: { ...event.figures, utcMs } };
    case 'dispatch':
      return { dispatch: event.dispatch, held: undefined };
    case 'dispatch-held':
      return { held: event.reason };
    case 'search': {
      const { solveMs, gap, passedUpMw, passedUpPerH } = event;
      return { search: { solveMs, gap, passedUpMw, ...(passedUpPerH !== undefined && { passedUpPerH }) } };
    }
    case 'security': {
      const { screening, insecure } = event;
      return withSecurity(state, { screening, unknown: undefined, ...(insecure && { insecure }) });
    }
    case 'security-unknown':
      return withSecurity(state, { screening: undefined, unknown: event.reason });
    case 'remedy': {
      const others = withoutEntryFor(state.security?.remedies, event.remedy.outage);
      return withSecurity(state, { remedies: [...others, event.remedy] });
    }
    case 'remedies-dropped':
      return withSecurity(state, { remedies: [] });
    case 'outage-exempted':
      return { exemptions: [...withoutEntryFor(state.exemptions, event.exemption.outage), event.exemption] };
    case 'exemption-revoked':
      return { exemptions: withoutEntryFor(state.exemptions, event.outage) };
    case 'command':
      return event.order.kind === 'set-points'
        ? { awaited: { commandId: event.commandId, dispatchId: event.order.dispatchId } }
        : {};
    case 'read-back':
      return afterReadBack(state, event);
    case 'proposal-raised':
      return { proposals: [...state.proposals, event.proposal], withdrawn: undefined };
    case 'proposal-updated':
      return { proposals: state.proposals.map((old) => (old.id === event.proposal.id ? event.proposal : old)) };
    case 'proposal-withdrawn': {
      const title = state.proposals.find(({ id }) => id === event.proposalId)?.options[0].id ?? '';
      const withdrawn = { proposalId: event.proposalId, title, reason: event.reason, atMs };
      return { ...withoutProposal(state, event.proposalId), withdrawn };
    }
    case 'selected':
      return { selection: event.selection };
    case 'selection-ended':
      return { selection: undefined };
    case 'decision':
      return withoutProposal(state, event.decision.proposalId);
    case 'sequence-started': {
      const operations = operationsOf(event.steps);
      const sequence = { proposalId: event.proposalId, operations, steps: event.steps, stepsDone: 0 };
      return { sequence, search: state.search && { solveMs: state.search.solveMs, gap: state.search.gap } };
    }
    case 'stop-requested': {
      const { operator, tooLate } = event;
      return { sequence: state.sequence && { ...state.sequence, stop: state.sequence.stop ?? { operator, tooLate } } };
    }
    case 'step-done':
      return { sequence: state.sequence && { ...state.sequence, stepsDone: event.index + 1 } };
    case 'sequence-ended': {
      const { outcome, reason } = event;
      return { sequence: state.sequence && { ...state.sequence, outcome, reason, endedAtMs: atMs } };
    }
    case 'line-locked':
      return { locks: [...state.locks.filter(({ lineId }) => lineId !== event.lock.lineId), event.lock] };
    case 'line-released':
      return { locks: state.locks.filter(({ lineId }) => lineId !== event.lineId) };
    case 'override-set':
      return { overrides: [...otherOverrides(state, event.override), event.override], ...offerAfter(event) };
    case 'override-cleared':
      return { overrides: otherOverrides(state, event), ...offerAfter(event) };
    case 'shedding-offered':
      return { sheddingOffer: event.loads };
    case 'shedding-offer-withdrawn':
      return { sheddingOffer: [] };
    case 'shed-reported':
      return { shedMw: event.shedMw, shedSettingMw: event.settingMw, isShedUpperBound: event.isUpperBound };
    case 'signal-overridden':
      return { signalOverrides: [...otherSignalOverrides(state, event.override), event.override] };
    case 'signal-restored':
      return { signalOverrides: otherSignalOverrides(state, event) };
    case 'learned':
      return { learned: event.learned };
    case 'learning-reset':
      return { learned: undefined };
    case 'alarm': {
      const others = state.alarms.filter(({ id }) => id !== event.alarm.id);
      return { alarms: event.alarm.state === 'normal' ? others : [...others, event.alarm] };
    }
    case 'muted':
      return { mutedUntilMs: event.untilMs };
    case 'unmuted':
      return { mutedUntilMs: undefined };
    case 'link':
      return { endpoints: event.endpoints };
    case 'signed-in':
      return { operator: event.operator };
    case 'note-left':
      return { note: event.note.text ? event.note : undefined };
    case 'exercise-paused':
      return { paused: event.paused };
    case 'mode-changed':
      return { mode: event.mode };
    case 'settings-changed':
      return { settings: { ...state.settings, ...event.changes } };
    case 'fault-injected':
      return { faults: faultsAfter(state.faults, event.fault) };
    case 'session-started':
    case 'entries-dropped':
    case 'cycles-missed':
    case 'refusal':
      return {};
  }
}

/** Each rate is held from one reading to the next; nothing is counted after a reading that was bad. */
function totalsUntil(state: ConsoleState, atMs: number): Partial<Pick<ConsoleState, 'energy' | 'account'>> {
  const { reading, energy, account, dispatch, search } = state;
  if (!reading || reading.lossMw === null) return {};
  const hours = (atMs - reading.atMs) / MS_PER_HOUR;
  const dispatching = state.mode === 'dispatch' && state.held === undefined;
  const whileDispatching = (rate = 0): number => (dispatching ? hours * rate : 0);
  // The reading before the first AC schedule has no cost, and the dispatch that followed it has.
  const economics = reading.economics ?? (dispatching ? state.inEffect?.economics : undefined);
  return {
    energy: {
      lostMwh: energy.lostMwh + hours * reading.lossMw,
      savedMwh: energy.savedMwh + whileDispatching(savingMw(state)),
      passedUpMwh: energy.passedUpMwh + whileDispatching(search?.passedUpMw),
    },
    ...(account &&
      economics && {
        account: {
          cost: account.cost + hours * economics.costPerH,
          costSaved: account.costSaved + whileDispatching(dispatch?.savingPerH),
          costPassedUp: account.costPassedUp + whileDispatching(search?.passedUpPerH),
          curtailedMwh: account.curtailedMwh + hours * economics.curtailedMw,
          deviationMwh: account.deviationMwh + hours * economics.deviationMw,
        },
      }),
  };
}

function afterReadBack(state: ConsoleState, { commandId, outcome }: EventOf<'read-back'>): Partial<ConsoleState> {
  if (state.awaited?.commandId !== commandId) return {};
  const taken = outcome === 'confirmed' && state.dispatch?.id === state.awaited.dispatchId;
  return { awaited: undefined, inEffect: taken ? state.dispatch : state.inEffect };
}

function withSecurity({ security }: ConsoleState, changed: Partial<SecurityState>): Partial<ConsoleState> {
  return { security: { insecure: [], remedies: [], ...security, ...changed } };
}

function withoutProposal(state: ConsoleState, proposalId: string): Partial<ConsoleState> {
  return {
    proposals: state.proposals.filter(({ id }) => id !== proposalId),
    selection: state.selection?.proposalId === proposalId ? undefined : state.selection,
  };
}

/** An operator's order to shed or restore answers the offer. */
function offerAfter({ wasShedMw }: EventOf<'override-set' | 'override-cleared'>): Partial<ConsoleState> {
  return wasShedMw === undefined ? {} : { sheddingOffer: [] };
}

function otherOverrides(state: ConsoleState, target: Pick<Override, 'kind' | 'elementId'>): Override[] {
  return state.overrides.filter(({ kind, elementId }) => kind !== target.kind || elementId !== target.elementId);
}

function otherSignalOverrides({ signalOverrides = [] }: ConsoleState, signal: SignalRef): SignalOverride[] {
  return signalOverrides.filter((each) => !isSameSignal(each, signal));
}

function faultsAfter(faults: Fault[], fault: Fault): Fault[] {
  if (!('active' in fault)) return faults;
  const target = (of: Fault): string =>
    JSON.stringify(of, ['kind', 'lineId', 'converterId', 'list', 'elementId', 'name']);
  const others = faults.filter((other) => target(other) !== target(fault));
  return fault.active ? [...others, fault] : others;
}
