import { energyText, moneyIn, scaleOf, unitsOf } from '../../../solver/case/units.ts';
import { describeSettings } from '../../protocol/describe.ts';
import { AC_TOTALS_NOTE } from '../../protocol/local-optimum.ts';
import type { SessionSummary } from '../../protocol/replay.ts';
import { dateTime, elapsedText } from '../../protocol/times.ts';
import { energyNotServedOf } from '../energy-not-served.ts';
import type { LoggedSession } from '../logged-session.ts';
import { trendsOf } from '../trend-query.ts';
import { trendCharts } from './charts.ts';
import { type Content, html, type Html } from './html.ts';
import { STYLE } from './style.ts';
import { alarmTable, changeTable, proposalTable, securityTable } from './tables.ts';

const CHART_SAMPLES = 1200;
const STATUSES = { ended: 'Ended', running: 'Still running', interrupted: 'Interrupted: it has no logged end' };

/** One page that needs nothing else: no script, no font and no picture from anywhere. */
export function reportHtml(session: LoggedSession, summary: SessionSummary): string {
  const { grid, plant, settings, softwareVersion, wholeCase } = session.header;
  const { durationMs, account } = summary;
  const units = unitsOf(grid);
  const { unit, factor } = scaleOf(units, 'MWh');
  const energy = (name: string, mwh: number, meaning: string): Html =>
    total(name, `${energyText(mwh * factor)} ${unit}`, meaning);
  const [saved, missed] = ['against the best dispatch with no switching', 'by rejected or unanswered proposals'];
  const totals = account
    ? [
        energy('Energy curtailed', account.curtailedMwh, 'of the available wind and solar energy'),
        energy('Off schedule', account.deviationMwh, 'above or below, over all schedules'),
        total('Cost', moneyIn(units, account.cost), "at the case's prices; below zero it is earned"),
        total('Money saved', moneyIn(units, account.costSaved), saved),
        total('Missed savings', moneyIn(units, account.costPassedUp), missed),
      ]
    : [energy('Energy saved', summary.savedMwh, saved), energy('Missed savings', summary.passedUpMwh, missed)];
  const { shedMwh, cutOffMwh, isUpperBound } = energyNotServedOf(session);
  const notServed = energy(
    'Energy not served',
    shedMwh + cutOffMwh,
    `${isUpperBound ? 'at most ' : ''}${energyText(shedMwh * factor)} ${unit} shed, ${energyText(cutOffMwh * factor)} ${unit} cut off`,
  );
  const trends = trendsOf(session, { fromMs: 0, toMs: durationMs }, CHART_SAMPLES);
  const [{ hash }] = session.query<{ hash: string }>(
    'SELECT lower(hex(hash)) AS hash FROM entries WHERE session_id = :session AND seq = :last',
  );
  const title = `Session ${session.id}: ${grid.name}`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <meta name="viewport" content="width=device-width" />
        <title>${title}</title>
        ${STYLE}
      </head>
      <body>
        <p class="note">MTDC Console session report</p>
        <h1>${title}</h1>
        <p class="note">${grid.note}</p>
        <dl>
          ${fact('Started, UTC', dateTime(summary.startedUtcMs))}
          ${fact('Length', `${elapsedText(durationMs)}, ${summary.cycles} cycles`)}
          ${fact('Status', STATUSES[summary.status])} ${fact(plant.kind === 'rig' ? 'Rig' : 'Emulator', plant.name)}
          ${fact('Operators', summary.operators.join(', ') || 'Nobody signed in')}
          ${fact('Decisions and alarms', `${summary.approved} approved, ${summary.rejected} rejected, ${summary.alarms} alarms`)}
        </dl>
        <dl class="energy">
          ${energy('Energy lost', summary.lostMwh, 'in lines and converters, as measured')} ${notServed} ${totals}
        </dl>
        ${wholeCase && html`<p class="note">${AC_TOTALS_NOTE}</p>`}
        <h2>Trends</h2>
        <p class="note">
          Against elapsed time, h:mm:ss. ▼ approved, ✕ rejected, ↓ load shed, ↑ load restored, ! alarm raised. A gap is
          missing data.
        </p>
        ${trendCharts(grid, trends, durationMs)} ${proposalTable(session)} ${securityTable(session)}
        ${alarmTable(session)} ${changeTable(session)}
        <h2>Settings at the start</h2>
        <p class="note">${describeSettings(settings, units)}</p>
        <footer class="note">
          <p>
            Logged by MTDC Console ${softwareVersion}. The last of the ${summary.entries} entries has this hash, which
            <code>mtdc verify --hash</code> looks for:
          </p>
          <p><code>${hash}</code></p>
        </footer>
      </body>
    </html> `.markup;
}

function fact(name: string, value: Content): Html {
  return html`<div>
    <dt>${name}</dt>
    <dd>${value}</dd>
  </div>`;
}

function total(name: string, amount: string, meaning: string): Html {
  return fact(name, html`<b>${amount}</b><span class="note">${meaning}</span>`);
}
