import { LOCAL_OPTIMUM } from '../../electron/protocol/local-optimum.ts';

/** The figures that no name explains. Each meaning stands beside its figure, and in Help. */
export const TERMS = {
  'Disturbance margin':
    'The share of the expected swing of loads and wind that these set-points ride out within the limits until the next cycle.',
  'Proven gap':
    'At most this much better could any other topology be. 0% proves the best; a large gap means that the search ran out of time.',
  'DC layer': `The DC grid, with the AC networks’ schedules and prices taken as given. ${LOCAL_OPTIMUM}`,
};
