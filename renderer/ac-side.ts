import type { ConsoleState } from '../electron/protocol/state.ts';
import { equivalentId } from '../solver/model/dc-layer.ts';

/** What the screen says of the AC network behind a converter. */
export interface AcSide {
  busId: string;
  area?: string;
  /** From the AC network towards the DC grid; absent before the first schedule. */
  scheduleMw?: number;
  pricePerMwh?: number;
}

/** Undefined for a converter that is on no AC network. */
export function acSideOf({ wholeCase, schedule }: ConsoleState, converterIndex: number): AcSide | undefined {
  const converter = wholeCase?.converters[converterIndex];
  const busId = converter?.ac?.bus;
  if (!converter || busId === undefined) return undefined;
  const transfer = schedule?.transfers.find(({ id }) => id === equivalentId(converter.id));
  return {
    busId,
    area: wholeCase?.acBuses?.find(({ id }) => id === busId)?.area,
    scheduleMw: transfer?.scheduleMw,
    pricePerMwh: schedule?.economics && transfer?.costPerMwh,
  };
}

/** Of the last AC/DC optimum, as a share of the branch's rating. Undefined where no branch in service is rated. */
export function highestAcLoading({
  wholeCase,
  acFigures,
}: ConsoleState): { branchId: string; loading: number } | undefined {
  if (!acFigures) return undefined;
  return (wholeCase?.acBranches ?? [])
    .flatMap(({ id, inService, limitMva }, index) =>
      inService && limitMva ? { branchId: id, loading: acFigures.branches.mva[index] / limitMva } : [],
    )
    .sort((one, other) => other.loading - one.loading)
    .at(0);
}
