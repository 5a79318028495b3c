// A limit on lost infeed spans two states. So its cut has the converter's power in the intact grid as one more control.
import { infeedMw, type LimitedInfeedLoss, terminalsOf } from '../../analysis/contingency/infeed-loss.ts';
import type { FlowSolution } from '../../analysis/power-flow/droop-flow.ts';
import { responseOf } from '../../analysis/power-flow/response.ts';
import type { Terminal } from '../../analysis/power-flow/terminal.ts';
import { excessUnit } from '../../case/quantities.ts';
import type { Network } from '../../model/network.ts';
import type { Assessment } from './assessment.ts';
import { controlOf, controlValue, type Cut, dispatchedIn, excessBy, powerControlOf } from './cuts.ts';
import { TUNING } from './tuning.ts';

export function infeedExcess({ lostMw, limitMw }: LimitedInfeedLoss): number {
  return (lostMw - limitMw) / excessUnit('infeed-loss', limitMw);
}

/** The tangent of its excess at an iterate, whose state after the contingency is `after`. */
export function infeedCutAt(
  iterate: Assessment,
  after: FlowSolution,
  loss: LimitedInfeedLoss,
  hasAcNetwork: boolean,
): Omit<Cut, 'constraint'> {
  const [was, now] = [iterate.intact, after].map((solution) => terminalsOf(solution)[loss.converter]);
  const unit = excessUnit('infeed-loss', loss.limitMw);
  const [controls, slopes] = [[powerControlOf(loss.converter)], [infeedSlope(after.network, was) / unit]];
  if (now) {
    const respond = responseOf(after);
    const slope = -infeedSlope(after.network, now) / unit;
    const dispatched = dispatchedIn(after, hasAcNetwork);
    for (const terminal of dispatched) {
      const control = controlOf(terminal);
      const byDroop = now.state === 'free' ? now.voltageIn(respond(terminal)) / now.piece.droop : 0;
      controls.push(control);
      slopes.push((slope * (Number(terminal === now) - byDroop)) / control.ofP);
    }
  }
  const atIterate = excessBy({ controls, slopes, constant: 0 }, (control) => controlValue(control, iterate));
  return { controls, slopes, constant: infeedExcess(loss) - atIterate };
}

/** MW of infeed for each per unit of DC power. The difference is taken towards the middle of its range. */
function infeedSlope(network: Network, terminal: Terminal | undefined): number {
  if (!terminal) return 0;
  const { p, range } = terminal;
  const step = Math.sign(range.low.pDc + range.high.pDc - 2 * p || 1) * TUNING.cuts.differenceStep;
  return (infeedMw(network, terminal, p + step) - infeedMw(network, terminal)) / step;
}
