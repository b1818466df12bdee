// Pipes between two places; the twin of shaders/equations/shallow-water/culverts.wgsl, which explains the law.
import * as z from 'zod';
import { keyed, numeric, shapes } from '../../data/schema.ts';
import { formatPoint, InputError } from '../../errors.ts';
import { distance, type Point } from '../../mesh/mesher/outline.ts';
import { cellOf, sidesOf } from '../../mesh/sides.ts';
import type { Context, Coupling } from '../equation.ts';
import type { Levees } from './levees.ts';
import type { Terrain } from './terrain.ts';
import { C, H, LEVEL, VX, type Water } from './values.ts';

export const culvertSchema = keyed({
  line: shapes.describe('From one end to the other.'),
  diameter: numeric.optional().describe('Of a round barrel. A box has "width" and "height".'),
  width: numeric.optional(),
  height: numeric.optional(),
  barrels: numeric.optional().describe('How many lie side by side; 1 by default.'),
  inverts: z
    .tuple([numeric, numeric], { error: 'expected a list of two heights.' })
    .optional()
    .describe("The heights of its floor at the two ends; by default, the bed's."),
  manning: numeric.optional().describe('Of the barrel; 0.013 by default.'),
  entranceLoss: numeric.optional().describe('In velocity heads; 0.5 by default.'),
  oneWay: z.boolean().optional().describe('Whether a flap stops water from running back to the first end.'),
});
type Given = z.infer<typeof culvertSchema>;

interface Culvert {
  width: number;
  height: number;
  isRound: boolean;
  barrels: number;
  entranceLoss: number;
  /** 2 g n² × length */
  friction: number;
  isOneWay: boolean;
  /** By end: above the datum. */
  inverts: number[];
  pools: number[][];
}

const ORIFICE = 0.6;
/** A pool reaches this many widths from its end, of the culvert or of a cell. Less lets the draught lower the level that drives it. */
const POOL_REACH = 2;

/** What the culverts must know of the ground. */
export interface Ground {
  terrain: Terrain;
  datum: number;
  levees?: Levees;
}

export function defineCulverts(given: Given[], context: Context, water: Water, ground: Ground): Coupling {
  const { areas } = context.mesh;
  const culverts = given.flatMap((each, index) =>
    readCulverts(each, `equation.culverts[${index}]`, context, water, ground),
  );
  const pools = culverts.flatMap((culvert) => culvert.pools);
  const cells = [...new Set(pools.flat())];
  const endsOf = cells.map((cell) => [...pools.keys()].filter((end) => pools[end].includes(cell)));
  const startsOf = (lists: number[][]): Uint32Array => {
    const starts = new Uint32Array(lists.length + 1);
    for (const [index, list] of lists.entries()) starts[index + 1] = starts[index] + list.length;
    return starts;
  };
  const words = culverts.flatMap((c) => [
    c.width,
    c.height,
    c.isRound,
    c.barrels,
    c.entranceLoss,
    c.friction,
    c.isOneWay,
    ...c.inverts,
  ]);
  const amountsIn = (v: Float64Array): number[] => [
    v[H],
    ...v.subarray(VX, water.cellDepth).map((carried) => v[H] * carried),
  ];
  return {
    cells,
    tables: {
      culverts: Float32Array.from(words, Number),
      poolStarts: startsOf(pools),
      poolCells: Uint32Array.from(pools.flat()),
      slotCells: Uint32Array.from(cells),
      slotStarts: startsOf(endsOf),
      slotEnds: Uint32Array.from(endsOf.flat()),
    },
    gain(slot, dt, valuesOf, gain) {
      let rate = 0;
      for (const end of endsOf[slot]) {
        const culvert = culverts[end >> 1];
        const both = culvert.pools.map((pool, side) => {
          const sum = (of: (v: Float64Array) => number): number =>
            pool.reduce((total, cell) => total + areas[cell] * of(valuesOf(cell)), 0);
          const [area, volume] = [sum(() => 1), sum((v) => v[H])];
          const level =
            volume > water.dryDepth * area ? sum((v) => v[H] * v[LEVEL]) / volume : culvert.inverts[side];
          return { area, volume, level, sum };
        });
        const up = Number(both[1].level > both[0].level);
        const [upper, lower, inlet] = [both[up], both[1 - up], culvert.inverts[up]];
        if ((up === 1 && culvert.isOneWay) || upper.volume <= 0) continue;
        const discharge = Math.min(
          dischargeOf(
            culvert,
            water.gravity,
            Math.max(upper.level - inlet, 0),
            lower.level - inlet,
            culvert.inverts[1 - up] - inlet,
          ),
          Math.sqrt(4 * Math.PI * upper.area * water.gravity) * (upper.volume / upper.area) ** 1.5,
          (upper.level - lower.level) / Math.max(2 * dt * (1 / upper.area + 1 / lower.area), 1e-37),
        );
        const draw = discharge / upper.volume;
        if (end % 2 === up) {
          for (const [i, amount] of amountsIn(valuesOf(cells[slot])).entries()) gain[i] -= draw * amount;
          rate += draw;
          continue;
        }
        gain[0] += discharge / lower.area;
        for (let c = C; c < water.cellDepth; c++)
          gain[c - 1] += (draw * upper.sum((v) => v[H] * v[c])) / lower.area;
      }
      return rate;
    },
  };
}

/** Heights are above the inlet's invert. */
function dischargeOf(culvert: Culvert, g: number, head: number, tail: number, outlet: number): number {
  const { width, height: D, isRound, entranceLoss } = culvert;
  const wettedAt = (depth: number): number[] => {
    const angle = 4 * Math.asin(Math.sqrt(depth / D));
    return isRound
      ? [(D * D * (angle - Math.sin(angle))) / 8, (D * angle) / 2]
      : [width * depth, width * (depth < D ? 1 : 2) + 2 * depth];
  };
  const inlet = Math.min((2 / 3) * head, D);
  const open = Math.sqrt((2 * g * (head - inlet)) / (1 + entranceLoss));
  const drowned = ORIFICE * Math.sqrt(2 * g * Math.max(head - D / 2, D / 2));
  const depth = Math.min(
    Math.max((2 / 3) * Math.max(head - Math.max(outlet, 0), 0), Math.min(tail - outlet, head)),
    D,
  );
  const [area, perimeter] = wettedAt(depth);
  const losses = 1 + entranceLoss + culvert.friction / Math.max(area / perimeter || 0, 1e-9) ** (4 / 3);
  const carried = area * Math.sqrt((2 * g * Math.max(head - Math.max(tail, outlet + depth), 0)) / losses);
  return culvert.barrels * Math.min(wettedAt(inlet)[0] * Math.min(open, drowned), carried);
}

/** One for each of its lines. */
function readCulverts(
  given: Given,
  where: string,
  context: Context,
  { gravity }: Water,
  ground: Ground,
): Culvert[] {
  const { formulas, note } = context;
  const isRound = given.diameter !== undefined;
  if (
    isRound
      ? (given.width ?? given.height) !== undefined
      : given.width === undefined || given.height === undefined
  )
    throw new InputError(`${where}: give either "diameter", or "width" and "height".`);
  const [width, height] = (
    isRound ? (['diameter', 'diameter'] as const) : (['width', 'height'] as const)
  ).map((key) => formulas.positive(given[key] ?? 0, `${where}.${key}`));
  const [manning, entranceLoss] = (['manning', 'entranceLoss'] as const).map((key, i) => {
    const value = formulas.number(given[key] ?? [0.013, 0.5][i], `${where}.${key}`);
    if (value < 0) throw new InputError(`${where}.${key}: this must be zero or more, not ${value}.`);
    return value;
  });
  const barrels = formulas.whole(given.barrels ?? 1, `${where}.barrels`, 1);
  return formulas.shapes(given.line, `${where}.line`).map(({ paths: [line] }) => {
    const ends = [line[0], line[line.length - 1]];
    const pools = ends.map((end) =>
      poolRound(
        end,
        [barrels * width, height],
        distance(ends[0], ends[1]) / 2,
        `${where}.line`,
        context,
        ground,
      ),
    );
    if (pools[0].some((cell) => pools[1].includes(cell)))
      throw new InputError(
        `${where}.line: both ends lie in one cell, at ${formatPoint(...ends[0])}. Lengthen it, or refine the mesh there.`,
      );
    const inverts = pools.map((pool, end) => {
      const bed = Math.min(...pool.map((cell) => ground.terrain.heights[cell]));
      const invert = formulas.number(given.inverts?.[end] ?? bed, `${where}.inverts[${end}]`);
      if (invert < bed - height / 10)
        note(
          `The invert of ${where} at ${formatPoint(...ends[end])} lies below the bed, and was raised to it: ${Number(bed.toPrecision(6))}.`,
        );
      return Math.max(invert, bed) - ground.datum;
    });
    const length = line.slice(1).reduce((sum, to, k) => sum + distance(line[k], to), 0);
    const friction = 2 * gravity * manning ** 2 * length;
    return {
      width,
      height,
      isRound,
      barrels,
      entranceLoss,
      friction,
      isOneWay: given.oneWay === true,
      inverts,
      pools,
    };
  });
}

/** The cell at an end, and those within reach that neither a levee nor a bank parts from it. */
function poolRound(
  end: Point,
  [width, height]: number[],
  farthest: number,
  where: string,
  { mesh, locate }: Context,
  { terrain, levees }: Ground,
): number[] {
  const first = locate([end[0], end[1]], where);
  const reach = Math.min(POOL_REACH * Math.max(width, Math.sqrt(mesh.areas[first])), farthest);
  const pool = new Set([first]);
  for (const cell of pool) {
    for (const side of sidesOf(mesh, cell)) {
      if (mesh.twins[side] < 0 || levees?.widths.has(side)) continue;
      const other = cellOf(mesh, mesh.twins[side]);
      const isNear = distance([mesh.centroids[2 * other], mesh.centroids[2 * other + 1]], end) < reach;
      if (isNear && Math.abs(terrain.heights[other] - terrain.heights[first]) < height / 2) pool.add(other);
    }
  }
  return [...pool];
}
