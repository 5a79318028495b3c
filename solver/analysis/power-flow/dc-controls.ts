import type { SetPoint } from '../../case/operating-point.ts';
import { listSome } from '../../case/wording.ts';
import { droopPieces, offDroop } from '../../model/elements/droop.ts';
import { canRegulate } from '../../model/elements/station.ts';
import type { BaseCase } from '../../model/equations/base-case.ts';
import { voltageOf } from '../../model/equations/returns.ts';
import { dcIslandsOf, type Network } from '../../model/network.ts';
import { minus } from '../../numerics/affine.ts';
import { type Expression, less } from '../../numerics/nonlinear/expression.ts';
import { addEqualShares } from './equal-shares.ts';
import { caseSetPoints } from './set-points.ts';

/** The DC side's control of each station in an AC/DC power flow, but for those that form an AC island. */
export function addDcControls(
  network: Network,
  base: BaseCase,
  forming: ReadonlySet<number>,
  given: readonly SetPoint[] | undefined,
  notes: string[],
): void {
  const { grid, baseMw, stations } = network;
  const { program } = base;
  const setPoints = given ?? caseSetPoints(grid);
  const followers = [...stations.keys()].filter(
    (at) => !forming.has(at) && (stations[at].converter.ac || canRegulate(stations[at])),
  );
  for (const { net } of followers.map((at) => base.stations[at])) if (net) program.release(net);
  for (const island of dcIslandsOf(network)) {
    const members = new Set(island);
    const here = followers.filter((at) => members.has(stations[at].node));
    const hasNoSlack = here.length > 0 && here.every((at) => setPoints[stations[at].index].control === 'power');
    if (hasNoSlack) {
      const ids = listSome(here.map((at) => stations[at].converter.id));
      notes.push(`No converter holds the DC voltage, so ${ids} share the schedule's imbalance by droop.`);
    }
    const holders = here.filter((at) => setPoints[stations[at].index].control === 'voltage');
    addVoltageControls(network, base, holders, setPoints, notes);
    for (const at of here.filter((each) => !holders.includes(each))) {
      const { index, converter } = stations[at];
      const { pDc } = base.stations[at];
      const whole = given ? undefined : base.ac?.stations[at];
      const { control, vPu, pDcMw } = setPoints[index];
      const { setPMw, droopSetPAcMw } = converter.ac ?? {};
      const isSetOnAcSide = control === 'power' && (setPMw !== undefined || converter.setPDcMw === undefined);
      // How much more it puts into the DC grid than it is set to, at the place where its control measures that.
      let excess: Expression = [pDc, -pDcMw / baseMw];
      if (whole && isSetOnAcSide) excess = less([(setPMw ?? 0) / baseMw], whole.grid.p);
      else if (whole && droopSetPAcMw !== undefined) excess = less([droopSetPAcMw / baseMw], whole.terminal.p);

      const offset = minus(voltageOf(stations[at], base.v), vPu);
      if (control === 'power' && !hasNoSlack) program.equal(excess);
      else program.equal(offDroop(droopPieces(setPoints[index], baseMw / grid.baseMva), offset, excess));
    }
  }
}

/** Stations that hold the voltage across the same two nodes do so at the set-point of the first, and share the power. */
function addVoltageControls(
  { stations }: Network,
  { program, v, stations: models }: BaseCase,
  holders: readonly number[],
  setPoints: readonly SetPoint[],
  notes: string[],
): void {
  const setPointOf = (at: number): SetPoint => setPoints[stations[at].index];
  for (const at of holders) {
    const { node, far } = stations[at];
    const parallel = holders.filter(
      (other) => stations[other].node === node && stations[other].far?.node === far?.node,
    );
    const [first, own] = [setPointOf(parallel[0]), setPointOf(at)];
    if (own.vPu !== first.vPu) notes.push(`${own.id} holds the DC voltage of its bus at the set-point of ${first.id}.`);
    if (at !== parallel[0]) continue;
    program.equal([minus(voltageOf(stations[at], v), own.vPu)]);
    addEqualShares(
      program,
      parallel.map((each) => ({ converter: stations[each].converter, power: [models[each].pDc] })),
    );
  }
}
