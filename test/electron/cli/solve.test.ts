import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { casePath } from '../../support/cases.ts';
import { mtdc, scratchFolder } from '../../support/mtdc.ts';

const solve = (name: string, ...flags: string[]) => mtdc('solve', casePath(name), '--time-limit', '100', ...flags);

describe('mtdc solve', () => {
  it('prints one JSON document with the dispatch, and writes the model', async () => {
    const lpPath = join(scratchFolder(), 'model.lp');
    const { status, stdout } = await solve(
      'b4-modified',
      '--margin',
      'paper',
      '--json',
      '--outages',
      '--write-lp',
      lpPath,
    );
    const result = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(result).toMatchObject({ status: 'optimal', lossMw: expect.closeTo(4.5396, 3), solveMs: expect.any(Number) });
    expect(result).not.toHaveProperty('heldBand');
    expect(result.lines[1]).toEqual({ id: 'C2-D1', closed: false, fromMw: 0, toMw: 0 });
    expect(Object.keys(result.converters[0])).toEqual(['id', 'pDcMw', 'pAcMw', 'qAcMvar', 'vConvPu']);
    expect(result.outages).toHaveLength(9);
    expect(readFileSync(lpPath, 'utf8')).toMatch(/^Binaries$/m);
  });

  it('prints tables with the verified margin by default, within a limit on operations', async () => {
    const { stdout } = await solve('real-stations', '--max-operations', '1');
    expect(stdout).toMatch(/^Margin +verified, disturbance margin 100.0%$/m);
    expect(stdout).toMatch(/^Switching +open [\w-]+$/m);
    expect(stdout).toMatch(/^Line +State +From MW/m);
  });

  it('exits with 1 and no dispatch, naming what is in the way', async () => {
    const { status, stdout } = await solve('overload', '--static', '--json');
    const result = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(Object.keys(result)).toEqual(['status', 'solveMs', 'violations', 'reliefMw', 'relief']);
    expect(result).toMatchObject({ status: 'infeasible', violations: [{ elementId: 'B1-B4', limit: 300 }] });
  });

  it('says in words what relief would do', async () => {
    expect((await solve('infeasible')).stdout).toContain('shed 52.2 MW of load at Cb-E1');
  });

  it('refuses an unknown margin with exit status 2', async () => {
    expect(await solve('b4-modified', '--margin', 'wide')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('verified'),
    });
  });
});
