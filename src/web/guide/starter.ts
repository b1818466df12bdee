// A first case that makes sense on a mesh: its scales come from the mesh, and its flow from the boundaries' roles.
import type { Case } from '../../case/schema.ts';
import { roundedTo, stem } from '../format.ts';
import type { CaseText } from '../link.ts';
import { spaced } from '../text-edits.ts';
import type { Survey, SurveyedBoundary } from '../worker/survey.ts';
import { bodyIn, isStraight, type Kind, type Role, sizeOf } from './roles.ts';

const GRAVITY = 9.81;
const FROUDE = 0.3;

type Condition = NonNullable<Case['boundaries']>[string];

interface Starter extends Omit<Case, 'mesh' | 'boundaries'> {
  conditions: Record<Exclude<Role, 'wall'>, (boundary: SurveyedBoundary) => Condition>;
  /** The field that shows the most. */
  field?: string;
}

const short = (value: number): number => Number(value.toPrecision(2));

/** The middle of the widest part of the mesh, and its radius. */
function roomOf({ room: { centre, radius } }: Survey): Record<string, number> {
  return { xc: roundedTo(centre[0], radius), yc: roundedTo(centre[1], radius), radius: short(0.9 * radius) };
}

const HUMP = 'exp(-9 * (hypot(x - xc, y - yc) / radius)^2)';

/** About how far the flow has to go. */
function pathLength({ quality }: Survey, inflows: SurveyedBoundary[]): number {
  const width = inflows.reduce((sum, { length }) => sum + length, 0);
  return Math.min(Math.max(quality.area / width, sizeOf(quality.box)), 2 * sizeOf(quality.box));
}

function water(survey: Survey, inflows: SurveyedBoundary[]): Starter {
  const { bed, room, quality } = survey;
  const level = bed
    ? bed.heights[1] < 0
      ? 0
      : roundedTo(bed.heights[2], bed.heights[2] - bed.heights[0])
    : short(Math.min(room.radius / 5, 10));
  const depth = bed ? level - bed.heights[1] || level - bed.heights[0] : level;
  const celerity = Math.sqrt(GRAVITY * depth);
  const equation = {
    type: 'shallow-water',
    ...(bed && { bed: { array: bed.array, ...(bed.sign < 0 && { scale: -1 }) } }),
    manning: 'manning',
  } as const;
  const manning = room.radius > 3 ? 0.02 : 0;
  if (inflows.length === 0) {
    return {
      description: 'A hump of water collapses, and its waves cross the mesh.',
      constants: { ...roomOf(survey), still: level, hump: short(depth / 4), manning },
      sliders: { hump: [0, short(depth)], manning: [0, 0.1] },
      equation,
      initial: { level: `still + hump * ${HUMP}` },
      conditions: { inflow: () => ({ type: 'open' }), outflow: () => ({ type: 'open', level: 'still' }) },
      time: { end: short(sizeOf(quality.box) / celerity) },
    };
  }
  // Over a bed that the mesh gives, the depth at the inflow is not known, so the flow is gentler.
  const speed = short((FROUDE * celerity) / (bed ? 6 : 1));
  const end = short((1.2 * pathLength(survey, inflows)) / speed);
  const c = `sin(pi * t / ${short(end / 6)})^2`;
  const inflow = (boundary: SurveyedBoundary): Condition =>
    Math.hypot(...boundary.normal) > 0.3
      ? { type: 'discharge', discharge: `speed * ${short(depth * boundary.length)}`, c }
      : { type: 'open', level: 'still', vx: 'speed', c };
  return {
    description: 'Still water is set flowing, and carries pulses of dye from the inflow.',
    constants: { still: level, speed, manning },
    sliders: { speed: [0, short(3 * speed)], manning: [0, 0.1] },
    equation,
    initial: { level: 'still' },
    conditions: { inflow, outflow: () => ({ type: 'level', level: 'still', c: 0 }) },
    time: { end },
    field: 'c',
  };
}

/** Its speed of sound is 1. */
function gas(survey: Survey, inflows: SurveyedBoundary[]): Starter {
  const [equation, outflow] = [{ type: 'euler' } as const, (): Condition => ({ type: 'open', p: 1 })];
  if (inflows.length === 0) {
    return {
      description: 'A pocket of compressed gas bursts, and its shock crosses the mesh.',
      constants: { ...roomOf(survey), burst: 10 },
      sliders: { burst: [1, 100] },
      equation,
      initial: { rho: 1.4, p: 'hypot(x - xc, y - yc) < radius / 3 ? burst : 1' },
      conditions: { inflow: outflow, outflow },
      time: { end: short(0.6 * sizeOf(survey.quality.box)) },
    };
  }
  const body = bodyIn(survey);
  const isFree = !inflows.every(isStraight);
  const stream = { vx: 'mach * cos(angle * pi / 180)', vy: 'mach * sin(angle * pi / 180)' };
  const across = ({ normal }: SurveyedBoundary): Record<string, string> => {
    const [vx, vy] = normal.map((part) => `mach * ${roundedTo(-part, 1)}`);
    return { vx, vy };
  };
  return {
    description: isFree
      ? 'A stream of gas starts at once, and meets the walls.'
      : 'A stream of gas enters, and drives a shock ahead of it.',
    constants: { mach: 0.8, ...(isFree && { angle: 2 }) },
    sliders: { mach: [0.1, 3], ...(isFree && { angle: [-20, 20] }) },
    equation,
    initial: { rho: 1.4, ...(isFree && stream), p: 1 },
    conditions: {
      inflow: (boundary) => ({ type: 'open', rho: 1.4, ...(isFree ? stream : across(boundary)), p: 1 }),
      outflow,
    },
    time: { end: short(body ? 6 * sizeOf(body.box) : 2 * pathLength(survey, inflows)) },
    field: 'mach',
  };
}

/** A flow is given and not solved for, so it keeps clear of every wall. */
function tracer(survey: Survey): Starter {
  const bump = (angle: string): string =>
    `max(0, 1 - (hypot(x - xc - radius / 2 * cos(${angle}), y - yc - radius / 2 * sin(${angle})) / (0.4 * radius))^2)^2`;
  const open = (): Condition => ({ type: 'open', u: 0 });
  return {
    description:
      'A bump makes one turn in an eddy, in the widest part of the mesh. Put your own velocity in the case.',
    constants: { ...roomOf(survey), omega: 1, bump: bump('omega * t') },
    sliders: { omega: [-2, 2] },
    equation: { type: 'advection', streamFunction: '-omega / 2 * min(hypot(x - xc, y - yc), radius)^2' },
    initial: { u: 'bump' },
    conditions: { inflow: open, outflow: open },
    time: { end: '2 * pi' },
  };
}

export function starterCase(
  survey: Survey,
  kind: Kind,
  roles: Map<string, Role>,
): CaseText & { field?: string } {
  const inflows = survey.boundaries.filter(({ name }) => roles.get(name) === 'inflow');
  const { description, constants, sliders, equation, initial, conditions, time, field } = {
    'shallow-water': water,
    euler: gas,
    advection: tracer,
  }[kind](survey, inflows);
  const { mesh } = survey;
  const file = typeof mesh === 'string' ? mesh : mesh.file;
  const entries = survey.boundaries.map((boundary) => {
    const role = roles.get(boundary.name) ?? 'wall';
    return `    ${JSON.stringify(boundary.name)}: ${spaced(JSON.stringify(role === 'wall' ? { type: role } : conditions[role](boundary)))}`;
  });
  const head = Object.entries({
    version: 2,
    title: file ?? 'My drawing',
    description,
    constants,
    sliders,
    mesh,
    equation,
    initial,
  });
  const lines = [
    ...head.map(([key, value]) => `"${key}": ${spaced(JSON.stringify(value))}`),
    `"boundaries": {\n${entries.join(',\n')}\n  }`,
    `"time": ${spaced(JSON.stringify(time))}`,
  ];
  return { name: `${stem(file ?? 'drawing')}.jsonc`, text: `{\n  ${lines.join(',\n  ')}\n}\n`, field };
}
