import { LOCAL_OPTIMUM } from '../../electron/protocol/local-optimum.ts';

/** The figures that no name explains. Each meaning stands beside its figure, and in Help. */
export const TERMS = {
  'Disturbance margin':
    'The share of the expected fluctuation of load and wind that causes no violation at these set-points before the next cycle.',
  'Proven gap':
    'The optimality gap: no other topology can be better by more than this. 0% proves the optimum; a large gap means that the search ran out of time.',
  'DC layer': `The DC grid, with the AC networks’ schedules and prices taken as given. ${LOCAL_OPTIMUM}`,
};
