import fc from 'fast-check';
import { createPinia, setActivePinia } from 'pinia';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { readCaseFile } from '../../../electron/files/read-case.ts';
import { addAcBus, addBus, addTerminal, ATTACHMENTS, EMPTY_GRID, join } from '../../../renderer/study/additions.ts';
import {
  type Draft,
  elementOf,
  elementsOf,
  renamed,
  valueAt,
  withField,
  without,
  withWindScaled,
} from '../../../renderer/study/edits.ts';
import { ALL_LISTS, fieldsOf, textOf, valueOf } from '../../../renderer/study/fields.ts';
import { problemsOf } from '../../../renderer/study/problems.ts';
import { asSingleLine } from '../../../solver/case/merge-conductors.ts';
import { useStudyStore } from '../../../renderer/study/study-store.ts';
import { caseSchema } from '../../../solver/case/formats/case-schema.ts';
import { conductorCaseOf } from '../../../solver/case/poles.ts';
import { withOperations } from '../../../solver/case/topology.ts';
import { loadCase, projectPath } from '../../support/cases.ts';

const grid = loadCase('b4-modified');
const acDc = readCaseFile(projectPath('test/fixtures/formats/ac-dc.m'));
const line = { list: 'lines', id: 'C2-D1' } as const;

test('each row of a form is a field of a case, and may be blank exactly where the case may leave it out', () => {
  const schema = z.toJSONSchema(caseSchema, { io: 'input' });
  for (const list of [undefined, ...ALL_LISTS]) {
    for (const { key, blank, flag, choices } of fieldsOf(list)) {
      const path = [...(list ? [list, '[]'] : []), ...key.split('.')];
      const name = path.pop()!;
      const holder = path.reduce(
        (node, part) => valueAt(node, part === '[]' ? 'items' : `properties.${part}`),
        schema as unknown,
      );
      expect(valueAt(holder, `properties.${name}`), key).toBeDefined();
      const isRequired = (valueAt(holder, 'required') as string[]).includes(name);
      if (!flag && !choices && key !== 'ac.bus') expect(blank === undefined, key).toBe(isRequired);
    }
  }
});

test('any series of additions, renamings and deletions leaves a valid case', () => {
  const pick = <Each>(from: readonly Each[], at: number) => from[at % from.length];
  function step(draft: Draft, [what, first, second]: number[], count: number): Draft {
    const items = ALL_LISTS.flatMap((list) => elementsOf(draft, list).map(({ id }) => ({ list, id })));
    const item = pick(items, first);
    if (what === 0 || draft.buses.length === 0)
      return addTerminal(draft, pick(['wind', 'shore', 'load'] as const, second)).grid;
    if (what === 1) return pick([addBus, addAcBus], second)(draft).grid;
    if (what === 2) return renamed(draft, item, `Renamed ${count}`);
    if (what === 3) return item.list === 'buses' && draft.buses.length === 1 ? draft : without(draft, item);
    const levelOf = (element: unknown) => valueAt(element, 'baseKv');
    const alike = elementsOf(draft, item.list).filter((each) => levelOf(each) === levelOf(elementOf(draft, item)));
    const other = pick(alike, second).id;
    if (what === 4) return /buses$/i.test(item.list) && other !== item.id ? join(draft, item, other).grid : draft;
    const isOnAc = item.list === 'converters' && draft.converters.some(({ id, ac }) => id === item.id && ac);
    return (!isOnAc && pick(Object.values(ATTACHMENTS[item.list] ?? {}), second)?.(draft, item).grid) || draft;
  }
  const steps = fc.array(fc.tuple(fc.nat(5), fc.nat(), fc.nat()), { minLength: 1, maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(fc.constantFrom(EMPTY_GRID, grid, acDc), steps, (start, all) => {
      expect(problemsOf(all.reduce(step, start))).toEqual([]);
    }),
    { seed: 15, numRuns: 150 },
  );
});

test('a bipole that the console runs pole by pole comes back as its case, with an open pole out of service', () => {
  const bipole = loadCase('bipole');
  const conductors = conductorCaseOf(bipole);
  expect(asSingleLine(conductors)).toEqual(bipole);
  const back = asSingleLine(withOperations(conductors, [{ lineId: 'Hub-North-', action: 'open' }]));
  expect(back.lines[0]).toEqual({ ...bipole.lines[0], conductorsOut: ['negative'] });
  expect(problemsOf(back)).toEqual([]);
});

test('a negative conductor keeps its own resistance on the way back from the console', () => {
  const bipole = loadCase('bipole');
  const unequal = { ...bipole, lines: bipole.lines.map((each) => ({ ...each, negativeOhm: 7 })) };
  expect(asSingleLine(conductorCaseOf(unequal))).toEqual(unequal);
});

test('a field that no form knows outlives every edit', () => {
  const odd = { ...grid, lines: grid.lines.map((each) => ({ ...each, future: 1 })) };
  const edited = renamed(withField(odd, line, 'limitMw', undefined), { list: 'buses', id: 'C2' }, 'Hub');
  expect(edited.lines.find(({ id }) => id === line.id)).toMatchObject({ from: 'Hub', future: 1 });
});

test('every fault is reported at once, at its field and in the form’s words', () => {
  const bus = { list: 'buses', id: 'E1' } as const;
  const wrong = withField(
    withField(withField(grid, line, 'limitMw', '1,5'), bus, 'vMinPu', 2),
    undefined,
    'baseMva',
    undefined,
  );
  expect(problemsOf(wrong).map(({ item, key, message }) => [item?.id, key, message])).toEqual([
    [undefined, 'baseMva', 'Is missing.'],
    ['C2-D1', 'limitMw', 'Must be a number, not "1,5".'],
    ['E1', 'vMinPu', '2 is above “Maximum voltage”, which is 1.06.'],
  ]);
});

test('a cost curve is typed on one line, and a fault in it is shown there', () => {
  const field = fieldsOf('generators').find(({ key }) => key === 'costPoints')!;
  const points = valueOf(field, '0:0; 100 : 2e3;');
  expect(textOf(field, points)).toBe('0: 0; 100: 2000');
  const withCurve = (text: string) =>
    withField(grid, { list: 'generators', id: 'G-A1' }, field.key, valueOf(field, text));
  expect(problemsOf(withCurve('0: 0; 100: 2000'))).toEqual([]);
  for (const text of ['0: 0; 100', '0: 0; 100: 2000; 200: 2100', 'free'])
    expect(problemsOf(withCurve(text))).toMatchObject([{ key: 'costPoints' }]);
});

test('wind is scaled and nothing else, and a fixed source stays fixed', () => {
  const { grid: built, item } = addTerminal(addTerminal(EMPTY_GRID, 'shore').grid, 'wind');
  const ranges = ({ generators }: Draft) => generators.map(({ pMinMw, pMaxMw }) => `${pMinMw} to ${pMaxMw}`);
  expect(ranges(withWindScaled(built, 0.5))).toEqual(['-1000 to 1000', '300 to 300']);
  expect(ranges(withField(built, item, 'pMaxMw', 100))).toEqual(['-1000 to 1000', '100 to 100']);
});

test('undo and redo walk the edits, a new edit ends redo, and an invalid one is never solved', () => {
  setActivePinia(createPinia());
  const study = useStudyStore();
  study.begin({
    title: 'a test',
    grid,
    notes: [],
    held: [{ id: 'Cb-A1', control: 'droop', vPu: 1, pDcMw: 1, droopPu: 1 }],
  });
  expect(study.rename({ list: 'converters', id: 'Cb-A1' }, 'Cb-B1')).toMatch(/Duplicate/);
  expect(study.rename({ list: 'converters', id: 'Cb-A1' }, '')).toMatch(/empty/);
  expect(study.canUndo).toBe(false);

  study.rename({ list: 'converters', id: 'Cb-A1' }, 'North');
  const valid = study.grid;
  expect(study.lastValid!.held![0].id).toBe('North');
  study.edit((draft) => withField(draft, line, 'resistanceOhm', 0));
  expect([study.isValid, study.lastValid!.grid]).toEqual([false, valid]);

  study.undo();
  study.undo();
  expect([study.grid, study.isChanged, study.lastValid!.held![0].id]).toEqual([grid, false, 'Cb-A1']);
  study.redo();
  expect(study.grid).toBe(valid);
  study.add(addBus);
  expect([study.canRedo, study.isValid]).toEqual([false, true]);
});
