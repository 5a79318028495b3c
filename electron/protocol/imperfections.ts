export interface ImperfectionTraits {
  title: string;
  /** What a size means. */
  meaning: string;
  unit: string;
  /** The size on a plant that is just as its case says. */
  none: number;
  /** That of an ordinary rig. */
  typical: number;
  least: number;
  most: number;
}

const traits = (
  title: string,
  meaning: string,
  unit: string,
  [none, typical, least, most]: number[],
): ImperfectionTraits => ({ title, meaning, unit, none, typical, least, most });

/** The ways in which the emulator can differ from its case, as a real plant does. Each name is also a flag. */
export const IMPERFECTIONS = {
  rSpread: traits('Resistance spread', "each line's resistance is off by up to this share", '', [0, 0.15, 0, 0.9]),
  rScale: traits('Resistance scale', 'all resistances times this', '', [1, 1, 0.1, 10]),
  lossScale: traits('Station loss scale', 'station losses times this', '', [1, 1, 0, 100]),
  stationLoss: traits('Station loss', 'instead, each station loses this share at its rating', '', [0, 0.01, 0, 0.2]),
  meterError: traits('Meter error', '1 is class 0.2 for voltage and class 0.5 for power', '', [0, 1, 0, 20]),
  meterNoise: traits('Meter noise', '1 is a deviation of 0.02% for voltage, 0.1% for power', '', [0, 1, 0, 20]),
  sensorOffset: traits(
    'Sensor offset',
    "each converter's voltage sensor is off by up to this",
    'pu',
    [0, 0.002, 0, 0.05],
  ),
  lag: traits('Lag', 'set-points act with time constants from half of this to this', 's', [0, 2, 0, 60]),
  deadBand: traits('Dead band', 'droop does nothing this close to its set voltage', 'pu', [0, 0.002, 0, 0.05]),
  skew: traits('Skew', 'each analogue reading is up to this old', 's', [0, 1, 0, 10]),
  breakerTime: traits('Breaker time', "from a breaker's command to its position", 's', [0.1, 0.1, 0.001, 600]),
};

export type Imperfection = keyof typeof IMPERFECTIONS;
export type Imperfections = Record<Imperfection, number>;
export const IMPERFECTION_NAMES = Object.keys(IMPERFECTIONS) as Imperfection[];

function sizes(which: 'none' | 'typical'): Imperfections {
  return Object.fromEntries(IMPERFECTION_NAMES.map((name) => [name, IMPERFECTIONS[name][which]])) as Imperfections;
}

export const PERFECT_PLANT = sizes('none');
export const ORDINARY_PLANT = sizes('typical');
