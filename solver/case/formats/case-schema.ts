import { z } from 'zod';
import { CONDUCTORS, type GridCase, POLES, SECURITIES } from '../case.ts';
import { CURRENCY_CODE } from '../units.ts';
import { caseConflicts } from './case-conflicts.ts';
import { LIMITS } from './limits.ts';
import { idSchema } from './validate.ts';

const number = z.number();
const positive = number.positive();
const notNegative = number.nonnegative();
const id = idSchema.describe('Unique within its list.');
const busId = idSchema.describe('The id of a bus.');
const acBusId = idSchema.describe('The id of an AC bus.');
const converterId = idSchema.describe('The id of the converter at whose AC node it stands.');
const listOf = <T extends z.ZodType>(element: T): z.ZodArray<T> => z.array(element).max(LIMITS.elementsOfOneKind);

const bus = z.strictObject({
  id,
  baseKv: positive.describe('Nominal voltage, pole to ground.'),
  vMinPu: positive.describe('Lowest voltage allowed.'),
  vMaxPu: positive.describe('Highest voltage allowed.'),
  shortTermVMinPu: positive.optional().describe('Lowest voltage after an outage; vMinPu if left out.'),
  shortTermVMaxPu: positive.optional().describe('Highest voltage after an outage; vMaxPu if left out.'),
  earthOhm: notNegative.optional().describe('Its neutral is earthed through this; 0 is solid.'),
  neutralLimitKv: positive.optional().describe('The most voltage between its neutral and earth; none if left out.'),
  position: z
    .strictObject({ x: number, y: number })
    .optional()
    .describe('In diagram pixels, y downwards, about 220 between neighbours.'),
});

const line = z.strictObject({
  id,
  from: busId,
  to: busId,
  resistanceOhm: positive.describe('Of one conductor, as seen from the "from" bus.'),
  poles: z.literal([1, 2]).default(1).describe('The line carries poles · Ui · (Ui − Uj) / resistanceOhm.'),
  negativeOhm: positive.optional().describe('Of its negative conductor; resistanceOhm if left out.'),
  returnOhm: positive.optional().describe('Of its metallic return, if it has one.'),
  returnLimitKa: positive.optional().describe("Continuous rating of the return; a pole conductor's if left out."),
  conductorsOut: z
    .array(z.enum(CONDUCTORS))
    .max(CONDUCTORS.length)
    .optional()
    .describe('Those that are out of service.'),
  dcDcStage: z.boolean().optional().describe('A DC/DC stage of fixed ratio, which may join two voltage levels.'),
  limitMw: positive.optional().describe('Continuous rating; none if left out.'),
  shortTermLimitMw: positive.optional().describe('Rating for seconds; 1.2 × limitMw if left out.'),
  limitKa: positive.optional().describe('Continuous rating per pole. With limitMw, both hold.'),
  shortTermLimitKa: positive.optional().describe('Rating per pole for seconds.'),
  interruptLimitKa: positive.optional().describe('The most current, per pole, that the breaker may interrupt.'),
  closingLimitKv: positive.optional().describe('The most voltage across the open breaker at which it may close.'),
  closed: z.boolean().default(true),
  switchable: z.boolean().default(true).describe('False holds the line as "closed" says.'),
});

const acConnection = z.strictObject({
  bus: acBusId,
  tap: positive.optional().describe('Ratio at the AC bus; 1 if left out.'),
  transformerRPu: notNegative.optional(),
  transformerXPu: notNegative.optional(),
  filterBPu: number.optional().describe('Susceptance between transformer and reactor.'),
  dcResistancePu: notNegative.optional().describe('The station also loses this times the square of its DC current.'),
  vConvMinPu: positive.optional().describe("Lowest voltage at the converter's AC terminal."),
  setPMw: number
    .optional()
    .describe('Into the AC bus, in a power flow under power control; setPDcMw holds if left out.'),
  setQMvar: number.optional().describe('Into the AC bus, in a power flow; 0 if left out.'),
  setVPu: positive.optional().describe('It holds the AC bus at this voltage, unless a generator there does.'),
  forming: z.boolean().optional().describe('In a power flow it holds voltage and angle, and balances its AC island.'),
  droopSetPAcMw: number.optional().describe('Droop acts on the power that leaves its AC terminal, about this value.'),
});

const converter = z.strictObject({
  id,
  bus: busId,
  pole: z.enum(POLES).optional().describe('It joins this pole to the neutral; across both poles if left out.'),
  inService: z.boolean().default(true).describe('Out of service, its generators and loads are cut off.'),
  pMinMw: number.describe('Lowest active power, on both sides.'),
  pMaxMw: number.describe('Highest active power, on both sides.'),
  qMinMvar: number.describe('Lowest reactive power.'),
  qMaxMvar: number.describe('Highest reactive power.'),
  iMaxPu: positive.describe('Highest AC current.'),
  rPu: notNegative.describe('Resistance between the converter and its AC node.'),
  xPu: notNegative.describe('Reactance between the converter and its AC node.'),
  lossAPu: notNegative.describe('a of the loss a + b·i + c·i².'),
  lossBPu: notNegative.describe('b of the loss a + b·i + c·i².'),
  lossCPu: notNegative.describe('c of the loss a + b·i + c·i².'),
  vAcMinPu: positive.describe('Lowest voltage at the AC node.'),
  vAcMaxPu: positive.describe('Highest voltage at the AC node.'),
  vConvMaxPu: positive.describe("Highest voltage at the converter's AC terminal."),
  modulationMax: positive.describe('Highest modulation factor.'),
  droopPu: notNegative.describe('κ: in droop, the converter holds v + κ·p constant.'),
  deadBandPu: notNegative.optional().describe('Droop does nothing this close to the set voltage.'),
  droopSegments: listOf(z.strictObject({ beyondPu: positive, droopPu: positive }))
    .optional()
    .describe("Further from the set voltage than each beyondPu, that segment's droop takes over. In rising order."),
  fluctuation: notNegative.max(1).describe('μ: the share by which its load may stray between two dispatches.'),
  rampMwPerS: positive.optional().describe('How fast its power set-point may move.'),
  maxInfeedLossMw: positive
    .optional()
    .describe('Under n-1, the most by which its infeed into the AC system may fall after one contingency.'),
  control: z
    .enum(['droop', 'power', 'voltage'])
    .optional()
    .describe('Before any dispatch. If left out, droop where its generators have a range.'),
  setVPu: positive.optional().describe('DC voltage set-point before any dispatch; 1 if left out.'),
  setPDcMw: number
    .optional()
    .describe(
      'Power into the DC grid before any dispatch. If left out, a share of the load in proportion to its range.',
    ),
  ac: acConnection.optional().describe('Joins it to an AC bus. rPu and xPu are then the reactor alone.'),
});

const costs = {
  fixedCostPerH: number.optional(),
  costPerMwh: number.optional().describe('Times its power in MW.'),
  costPerMw2h: notNegative.optional().describe('Times the square of its power in MW.'),
  costPoints: z
    .array(z.strictObject({ pMw: number, costPerH: number }))
    .min(2)
    .max(LIMITS.termsOfOneCost)
    .optional()
    .describe('A convex, piecewise linear cost through these points, in rising order of pMw.'),
  scheduleMw: number.optional().describe('The power that it is meant to give.'),
  deviationCostPerMwh: notNegative.optional().describe('Times the distance from scheduleMw, either way.'),
};

const generator = z.strictObject({
  id,
  converter: converterId,
  pMinMw: number,
  pMaxMw: number,
  intermittent: z.boolean().optional().describe('Wind or sun. If left out, told from its range and cost.'),
  ...costs,
});
const load = z.strictObject({ id, converter: converterId, pMw: number.describe('Drawn from the AC node.') });
const dcInjection = z.strictObject({ id, bus: busId, pMw: number.describe('Fixed, into the DC grid.') });

const acBus = z.strictObject({
  id,
  baseKv: positive.optional(),
  vMinPu: notNegative.describe('Lowest voltage allowed.'),
  vMaxPu: positive.describe('Highest voltage allowed.'),
  reference: z.boolean().optional().describe('Its angle is fixed; in a power flow its generators balance the island.'),
  referenceAngleDeg: number.optional().describe('The angle of a reference bus; 0 if left out.'),
  area: idSchema.optional().describe('A name to show beside the converters that it feeds.'),
  shuntMw: number.optional().describe('Drawn at 1 pu.'),
  shuntMvar: number.optional().describe('Given at 1 pu.'),
  startVPu: positive.optional().describe('Where a power flow starts; 1 if left out.'),
  startAngleDeg: number.optional().describe('Where a power flow starts; 0 if left out.'),
});

const acBranch = z.strictObject({
  id,
  from: acBusId,
  to: acBusId,
  inService: z.boolean().default(true),
  rPu: number,
  xPu: number,
  bPu: number.optional().describe('The whole charging susceptance.'),
  tap: positive.optional().describe('Ratio at the "from" end; 1 if left out.'),
  shiftDeg: number.optional().describe('Phase shift at the "from" end.'),
  limitMva: positive.optional().describe('On apparent power, at both ends; none if left out.'),
  angleMinDeg: number.optional().describe('Lowest angle of "from" less that of "to".'),
  angleMaxDeg: number.optional().describe('Highest angle of "from" less that of "to".'),
});

const acGenerator = z.strictObject({
  id: idSchema.describe('Unique among generators and acGenerators.'),
  bus: acBusId,
  inService: z.boolean().default(true),
  pMinMw: number,
  pMaxMw: number,
  qMinMvar: number.optional().describe('No limit if left out.'),
  qMaxMvar: number.optional().describe('No limit if left out.'),
  mvarPerMw: number.optional().describe('A constant power factor: its reactive power is this times its active power.'),
  setPMw: number.optional().describe('In a power flow; 0 if left out.'),
  setQMvar: number.optional().describe('In a power flow; 0 if left out.'),
  setVPu: positive.optional().describe('In a power flow it holds its bus at this voltage, instead of setQMvar.'),
  gridFollowing: z.boolean().optional().describe('It neither energises an island nor is its slack.'),
  slackWeight: notNegative
    .optional()
    .describe('In a power flow, those that have one balance the island in proportion.'),
  ...costs,
  // The AC problem is not convex in any case.
  costPerMw2h: number.optional().describe('Times the square of its power in MW.'),
  higherCostTerms: z.array(number).max(LIMITS.termsOfOneCost).optional().describe('The factors of p³, p⁴ and so on.'),
});

const acLoad = z.strictObject({
  id: idSchema.describe('Unique among loads and acLoads.'),
  bus: acBusId,
  pMw: number,
  qMvar: number.optional(),
});

export const caseSchema: z.ZodType<GridCase> = z
  .strictObject({
    format: z.literal(1).describe('The version of this file format.'),
    name: z.string().min(1),
    note: z.string().optional().describe('Where the data comes from; shown with its results.'),
    baseMva: positive.describe('The base of all per-unit values.'),
    currency: z
      .string()
      .regex(CURRENCY_CODE, 'must be an ISO 4217 code of three capital letters, such as EUR')
      .optional()
      .describe('The currency of its costs, for display.'),
    security: z.enum(SECURITIES).optional().describe('The security criterion of a dispatch; none if left out.'),
    buses: z.array(bus).min(1).max(LIMITS.buses),
    lines: listOf(line),
    converters: listOf(converter),
    generators: listOf(generator),
    loads: listOf(load),
    dcInjections: listOf(dcInjection).default([]),
    acBuses: listOf(acBus).optional(),
    acBranches: listOf(acBranch).optional(),
    acGenerators: listOf(acGenerator).optional(),
    acLoads: listOf(acLoad).optional(),
    enforceQLimits: z.boolean().optional().describe('In a power flow, AC generators stop at their reactive limits.'),
  })
  .superRefine((grid, context) => {
    const [conflict] = caseConflicts(grid);
    if (conflict) context.addIssue({ code: 'custom', ...conflict });
  });
