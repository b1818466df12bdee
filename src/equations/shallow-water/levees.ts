// Thin walls with a crest; the twin of shaders/equations/shallow-water/levees.wgsl, which explains the flux.
import type * as z from 'zod';
import { keyed, numeric, quantity, shapes } from '../../data/schema.ts';
import { formatPoint, InputError } from '../../errors.ts';
import { linesOf } from '../../formats/shapes/shape.ts';
import { call, constant } from '../../formula/algebra.ts';
import type { Expression } from '../../formula/expression.ts';
import { edgesCutBy, lengthWithin } from '../../mesh/cut.ts';
import { cellLocator } from '../../mesh/locate.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import type { Point } from '../../mesh/mesher/outline.ts';
import { cellOf, midpoint, sideLength } from '../../mesh/sides.ts';
import type { ShaderFile } from '../../shaders.ts';
import { onlyWhere } from '../conditions.ts';
import type { Context } from '../equation.ts';
import { bySite, type Input, liveSampler, type Sampler, sampler, tabulated } from '../inputs.ts';
import { ramp } from '../shocks.ts';
import type { Crossing } from './hll.ts';
import { STEP_HEIGHT } from './step.ts';
import type { Terrain } from './terrain.ts';
import { clamp, H, type Water } from './values.ts';

export const leveeSchema = keyed({
  line: shapes,
  crest: quantity.describe('The height of its top, in x, y and t.'),
  coefficient: numeric
    .optional()
    .describe('C in the free discharge per length, C × head^1.5; 1.705 in metres and seconds.'),
});

/** An edge that doubles back along its line passes next to nothing, but is a levee all the same. */
const LEAST_WIDTH = 1e-6;

export class Levees {
  /** By side: the length of ideal weir that it stands for, as a share of its own. */
  readonly widths = new Map<number, number>();
  readonly lines: Point[][] = [];
  readonly inputs: Record<string, Input>;
  private readonly mesh: Mesh;
  private readonly water: Water;
  private readonly terrain: Terrain;
  private readonly datum: number;
  private readonly crestAt: Sampler;

  constructor(
    given: z.infer<typeof leveeSchema>[],
    context: Context,
    water: Water,
    terrain: Terrain,
    datum: number,
  ) {
    const { mesh, formulas } = context;
    [this.mesh, this.water, this.terrain, this.datum] = [mesh, water, terrain, datum];
    const ideal = (2 / 3) ** 1.5 * Math.sqrt(water.gravity);
    let crest: Expression | undefined;
    const taken = new Set<number>();
    given.forEach((levee, index) => {
      const where = `equation.levees[${index}]`;
      const factor = formulas.positive(levee.coefficient ?? ideal, `${where}.coefficient`) / ideal;
      const sides = this.addLines(context, levee, where, factor);
      const applies = bySite((side) => Number(sides.has(side)));
      const own = onlyWhere(
        applies,
        call('-', formulas.expression(levee.crest, `${where}.crest`), constant(datum)),
      );
      this.checkCrest(context, own, sides, where);
      // Where levees share an edge, the higher counts.
      const earlier = new Set([...sides].filter((side) => taken.has(side)));
      const isShared = bySite((side) => Number(earlier.has(side)));
      const both = crest && earlier.size > 0 ? call('?:', isShared, call('max', crest, own), own) : own;
      crest = crest ? call('?:', applies, both, crest) : own;
      for (const side of sides) taken.add(side);
    });
    const leveeCrest: Input = { on: 'sides', expression: crest ?? constant(0) };
    this.inputs = { leveeCrest, leveeWidth: tabulated('sides', (side) => this.widths.get(side) ?? 0) };
    this.crestAt = sampler(mesh, leveeCrest);
  }

  /** Returns the sides. Edges zigzag about a line, so they are narrowed until together they are as long as it is. */
  private addLines(
    { mesh, formulas }: Context,
    { line }: z.infer<typeof leveeSchema>,
    where: string,
    factor: number,
  ): Set<number> {
    const sides = new Set<number>();
    const locate = cellLocator(mesh);
    for (const each of formulas.shapes(line, `${where}.line`).flatMap(linesOf)) {
      const edges = edgesCutBy(mesh, each).filter(({ side }) => mesh.twins[side] >= 0);
      if (edges.length === 0) continue;
      this.lines.push(each);
      const seen = edges.reduce(
        (sum, { side, projection }) => sum + Math.max(projection, 0) * sideLength(mesh, side),
        0,
      );
      // A line may also run along the boundary, where it has no edges.
      const narrowing = Math.min(lengthWithin(each, locate, seen / (20 * edges.length)) / seen, 1.5) || 0;
      for (const { side, projection } of edges) {
        for (const own of [side, mesh.twins[side]]) {
          sides.add(own);
          this.widths.set(own, Math.max(factor * narrowing * Math.max(projection, 0), LEAST_WIDTH));
        }
      }
    }
    if (sides.size > 0) return sides;
    throw new InputError(
      `${where}.line: this parts no two cells of the mesh. Check its coordinates, or make it longer.`,
    );
  }

  private checkCrest({ mesh, note }: Context, crest: Expression, sides: Set<number>, where: string): void {
    const heightAt = liveSampler(mesh, { on: 'sides', expression: crest });
    const wild = [...sides].find((side) => !Number.isFinite(heightAt(side, 0)));
    if (wild !== undefined)
      throw new InputError(
        `${where}.crest: this has no finite value at ${formatPoint(midpoint(mesh, wild, 0), midpoint(mesh, wild, 1))}.`,
      );
    if ([...sides].every((side) => heightAt(side, 0) + this.datum <= this.footOf(side)))
      note(
        `At the start, ${where} lies nowhere above the ground. Its crest is a height like the bed's, not one above it.`,
      );
  }

  private footOf(side: number): number {
    const { mesh, terrain } = this;
    return Math.max(terrain.heights[cellOf(mesh, side)], terrain.heights[cellOf(mesh, mesh.twins[side])]);
  }

  /** Changes `crossing` if the side is a levee's. Returns the depth over which its two sides rub, which is otherwise `contact`. */
  passOver(
    side: number,
    t: number,
    crossing: Crossing,
    faces: Float64Array[],
    speeds: number[],
    contact: number,
  ): number {
    const width = this.widths.get(side);
    if (width === undefined) return contact;
    const { mesh, terrain } = this;
    const { gravity: g, dryDepth, cellDepth } = this.water;
    const crest = this.crestAt(side, t) + this.datum;
    const levels = [side, mesh.twins[side]].map(
      (own, i) => terrain.heights[cellOf(mesh, own)] + faces[i][cellDepth],
    );
    const h = faces.map((face) => face[H]);
    const over = levels.map((level, i) => clamp(level - crest, 0, h[i]));
    const c = h.map((depth, i) => Math.sqrt(g * Math.max(depth, over[1 - i], dryDepth)));
    const approach = [speeds[0], -speeds[1]].map((towards) => Math.max(towards, 0) ** 2 / (2 * g));
    const impedance = 1 / c[0] + 1 / c[1];
    const fall = levels[0] + approach[0] - (levels[1] + approach[1]);
    const meeting = (fall + (h[0] * speeds[0]) / c[0] + (h[1] * speeds[1]) / c[1]) / impedance;
    const up = meeting > 0 ? 0 : 1;
    const head = over[up] + Math.min(approach[up], over[up] / 2);
    const free = width * Math.sqrt(g) * ((2 / 3) * head) ** 1.5;
    // q² = 2 g (width × depth)² × impedance × (|meeting| − q)
    const ease = 2 * g * (width * clamp(over[1 - up], (2 / 3) * head, head)) ** 2 * impedance;
    const drowned =
      ease > 0 ? (2 * Math.abs(meeting)) / (1 + Math.sqrt(1 + (4 * Math.abs(meeting)) / ease)) : 0;
    const q = Math.sign(meeting) * Math.min(free, drowned);
    const depth = Math.max(h[0] + (h[0] * speeds[0] - q) / c[0], q < 0 ? Math.cbrt((q * q) / g) : 0);
    const momentum = q * (q > 0 ? speeds[0] : q / Math.max(depth, dryDepth)) + (g / 2) * depth ** 2;

    const foot = this.footOf(side);
    const share =
      crest > foot ? ramp(STEP_HEIGHT, crest - foot, Math.max(Math.max(...levels) - foot, 1e-30)) : 0;
    crossing.volume += share * (q - crossing.volume);
    crossing.momentum += share * (momentum - crossing.momentum);
    if (h[0] + h[1] > 0)
      crossing.speed = Math.max(crossing.speed, ...c.map((wave, i) => share * (Math.abs(speeds[i]) + wave)));
    return contact + share * (Math.min(...over) - contact);
  }
}

/** Completes `restateStencil` in faces.wgsl. Left there for cases without levees, this can crash AMD's compiler in Mesa. */
export function withLeveeSides(file: ShaderFile): ShaderFile {
  const closing =
    'if (isLevee(cell, k)) { jumps[k] = 0.0; wetness[k] = 0.0; seen.neighbours[k][H] = centre[H]; seen.neighbours[k][SURGE] = centre[SURGE]; }';
  const mark = '// A case with levees closes their sides here.';
  if (!file.text.includes(mark)) throw new Error(`${file.name} has lost the line "${mark}"`);
  return { ...file, text: file.text.replace(mark, closing) };
}
