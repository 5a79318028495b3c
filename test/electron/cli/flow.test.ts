import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { GridCase } from '../../../solver/case/case.ts';
import { withOperations } from '../../../solver/case/topology.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { casePath, loadCase, withLoads } from '../../support/cases.ts';
import { mtdc, scratchFolder } from '../../support/mtdc.ts';

const b4 = loadCase('b4-modified');

function saved(grid: GridCase) {
  const path = join(scratchFolder(), 'case.json');
  writeFileSync(path, JSON.stringify(grid));
  return path;
}

describe('mtdc flow', () => {
  it('prints a result that passes the certificate, with its outages', async () => {
    const { status, stdout } = await mtdc('flow', casePath('b4-modified'), '--outages', '--json');
    const result = JSON.parse(stdout);
    expect([status, result.status, result.outages.length]).toEqual([0, 'feasible', 10]);
    expect(certify(b4, result)).toEqual({ mismatches: [], violations: [] });
  });

  it('names the limits that are broken', async () => {
    const { status, stdout } = await mtdc('flow', saved(withLoads(b4, 571, 520)));
    expect(status).toBe(0);
    expect(stdout).toMatch(/the flow on D1-E1 .* limit of 300.0 MW/);
    expect(stdout).toMatch(/D1-E1 +closed .* 119.8%/);
  });

  it('exits with 1 and no lists where there is no steady state', async () => {
    const { status, stdout, stderr } = await mtdc('flow', saved(withLoads(b4, 5000, 480)), '--json');
    expect([status, JSON.parse(stdout).status, JSON.parse(stdout).buses]).toEqual([1, 'not-found', undefined]);
    expect(stderr).toContain('no steady state');
  });

  it('exits with 1 and shows the rest where one island has none', async () => {
    const operations = ['D1-E1', 'E1-B1'].map((lineId) => ({ lineId, action: 'open' }) as const);
    const { status, stdout, stderr } = await mtdc('flow', saved(withOperations(b4, operations)));
    expect(status).toBe(1);
    expect(stdout).toContain('Load cut off: 480.0 MW');
    expect(stderr).toContain('no steady state at E1');
  });
});
