// The boundary types in f64. Each has a file of its name in shaders/equations/shallow-water.
import type { Mesh } from '../../mesh/mesh.ts';
import type { Ghost } from '../equation.ts';
import { type Input, sampler } from '../inputs.ts';
import { frameOf } from '../normals.ts';
import { C, clamp, H, LEVEL, towardsZero, VX, VY, type Water } from './values.ts';

/** With no depth given, an outflow at a tenth of its normal speed already follows the bed in full. */
const FREE_OUTFLOW_GAIN = 100;

/** The water inside a boundary edge, with its velocity in the edge's frame. */
interface Inside {
  edge: number;
  t: number;
  values: Float64Array;
  h: number;
  outward: number;
  along: number;
  nx: number;
  ny: number;
}

/** The water beyond it. The surface goes on sloping by `gain` times the friction slope. */
interface Beyond {
  h: number;
  outward: number;
  along: number;
  gain: number;
  /** How much of the depth is taken up by a raised bed. */
  raised?: number;
}

export function ghosts(
  mesh: Mesh,
  water: Water,
  inputs: Record<string, Input>,
  tracers: Input[],
): Record<string, Ghost> {
  const { gravity, dryDepth, cellDepth } = water;
  const read = Object.fromEntries(
    Object.entries(inputs).map(([name, input]) => [name, sampler(mesh, input)]),
  );
  const givenC = tracers.map((input) => sampler(mesh, input));
  const celerity = (h: number): number => Math.sqrt(gravity * h);

  function depthAtLevel({ edge, t, values, h }: Inside): number {
    const bedUnderFace = values[cellDepth] + values[LEVEL] - h;
    return Math.max(read.initialDepth(edge, t) + read.givenLevel(edge, t) - bedUnderFace, 0);
  }

  /** Keeps the outgoing invariant u + 2c. Inflow is at most critical. */
  function speedAtDepth(inside: Inside, h: number): number {
    return Math.max(inside.outward + 2 * (celerity(inside.h) - celerity(h)), -celerity(h));
  }

  function wall({ h, outward, along }: Inside): Beyond {
    return { h, outward: -outward, along, gain: 0 };
  }

  function level(inside: Inside): Beyond {
    const h = depthAtLevel(inside);
    const outward = speedAtDepth(inside, h);
    return { h, outward, along: outward > 0 ? inside.along : 0, gain: 0 };
  }

  function discharge(inside: Inside): Beyond {
    const q = Math.max(read.inflow(inside.edge, inside.t), -inside.h * celerity(inside.h));
    const h = Math.max(inside.h, Math.cbrt(Math.max(q, 0) ** 2 / gravity));
    return { h, outward: h > 0 ? -q / h : 0, along: 0, gain: 1 };
  }

  /** On uneven ground, a plain copy of an inflow would feed itself. */
  function rationedInflow({ edge, t, h, outward, along }: Inside): Beyond {
    const depth = clamp(h - read.sill(edge, t), 0, read.initialDepth(edge, t));
    return {
      h,
      raised: h - depth,
      outward: Math.max(outward, -celerity(depth)),
      along,
      gain: 0,
    };
  }

  function open(inside: Inside): Beyond {
    const { edge, t, nx, ny, along } = inside;
    let { h, outward } = inside;
    if (outward < 0 && read.isRationed(edge, t)) return rationedInflow(inside);
    let gain = outward > 0 ? FREE_OUTFLOW_GAIN : 1;
    if (outward > celerity(h)) return { h, outward, along, gain };
    if (read.givesDepth(edge, t)) {
      const depth = read.initialDepth(edge, t) + read.givenDeepening(edge, t);
      h = read.givesLevel(edge, t) ? depthAtLevel(inside) : Math.max(depth, 0);
      outward = speedAtDepth(inside, h);
      gain = read.givesLevel(edge, t) ? 0 : 1;
    }
    const vx = read.givenVx(edge, t, outward * nx - along * ny);
    const vy = read.givenVy(edge, t, outward * ny + along * nx);
    return { h, outward: vx * nx + vy * ny, along: vy * nx - vx * ny, gain };
  }

  /** How much higher the ghost stands: by the friction slope, but no more than the bed would rise. */
  function lift({ edge, t, values, h, outward, along }: Inside, gain: number): number {
    const loss =
      (read.lossBeyond(edge, t) * Math.hypot(outward, along) * outward) / Math.max(h, dryDepth) ** (4 / 3);
    const jump = towardsZero(-gain * loss, read.bedBeyond(edge, t));
    return towardsZero(jump - 2 * values[LEVEL], jump);
  }

  function ghostBy(rule: (inside: Inside) => Beyond): Ghost {
    return (edge, values, outer, t) => {
      const { nx, ny } = frameOf(mesh, mesh.boundarySides[edge]);
      const [vx, vy] = [values[VX], values[VY]];
      const inside = {
        edge,
        t,
        values,
        h: values[H],
        outward: vx * nx + vy * ny,
        along: vy * nx - vx * ny,
        nx,
        ny,
      };
      const { h, outward, along, gain, raised = 0 } = rule(inside);
      outer[H] = h - raised;
      outer[LEVEL] = values[LEVEL] + (h - inside.h) + lift(inside, gain);
      outer[VX] = outward * nx - along * ny;
      outer[VY] = outward * ny + along * nx;
      for (let c = C; c < cellDepth; c++)
        outer[c] = outward > 0 ? values[c] : givenC[c - C](edge, t, values[c]);
      outer[cellDepth] = values[cellDepth];
    };
  }

  return { open: ghostBy(open), wall: ghostBy(wall), level: ghostBy(level), discharge: ghostBy(discharge) };
}
