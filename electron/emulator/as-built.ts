import type { Converter } from '../../solver/case/case.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { ratingMw } from '../../solver/case/grid-size.ts';
import { randomFor } from '../../solver/numerics/random.ts';
import type { Imperfections } from '../protocol/imperfections.ts';

/** What is drawn at random. Each has a stream of its own, so that one imperfection never changes another. */
const DRAWN = ['resistance', 'sensor', 'lag', 'gain', 'offset', 'age', 'noise', 'return'] as const;

export function streamOf(seed: number, what: (typeof DRAWN)[number], ...keys: number[]): () => number {
  return randomFor(seed, DRAWN.indexOf(what), ...keys);
}

/** Uniform within ±1. */
export function drawn(...stream: Parameters<typeof streamOf>): number {
  return 2 * streamOf(...stream)() - 1;
}

/** How a station's loss at its rating divides: with no load, with the current, and with its square. */
const LOSS_SHARES = [0.2, 0.3, 0.5];

/** The case with its true resistances, losses and dead bands. */
export function asBuilt(grid: DcLayer, imperfections: Imperfections, seed: number): DcLayer {
  const { rSpread, rScale, deadBand } = imperfections;
  return {
    ...grid,
    lines: grid.lines.map((line, index) => ({
      ...line,
      resistanceOhm: line.resistanceOhm * rScale * (1 + rSpread * drawn(seed, 'resistance', index)),
    })),
    ...(grid.singleLine && {
      singleLine: {
        buses: grid.singleLine.buses,
        lines: grid.singleLine.lines.map((line, index) => ({
          ...line,
          returnOhm: line.returnOhm && line.returnOhm * rScale * (1 + rSpread * drawn(seed, 'return', index)),
        })),
      },
    }),
    converters: grid.converters.map((converter) => ({
      ...converter,
      ...lossesOf(converter, grid.baseMva, imperfections),
      ...(deadBand > 0 && { deadBandPu: deadBand }),
    })),
  };
}

function lossesOf(
  converter: Converter,
  baseMva: number,
  { lossScale, stationLoss }: Imperfections,
): Pick<Converter, 'lossAPu' | 'lossBPu' | 'lossCPu' | 'rPu'> {
  const ratedPu = ratingMw(converter) / baseMva;
  if (stationLoss > 0 && ratedPu > 0) {
    const [standing, linear, square] = LOSS_SHARES.map((share) => share * stationLoss);
    return { lossAPu: standing * ratedPu, lossBPu: linear, lossCPu: square / ratedPu, rPu: 0 };
  }
  return {
    lossAPu: lossScale * converter.lossAPu,
    lossBPu: lossScale * converter.lossBPu,
    lossCPu: lossScale * converter.lossCPu,
    rPu: lossScale * converter.rPu,
  };
}
