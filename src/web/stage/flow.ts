// Arrows and particles, from the velocities that come with a picture.
import { figure } from '../format.ts';
import { rangesOf } from '../paint/painter.ts';
import type { FlowLattice, Point, Sight } from '../protocol.ts';
import type { Segment } from './annotations.ts';
import type { Camera } from './camera.ts';
import type { Pencil } from './pencil.ts';

/** Squares of the lattice from one arrow to the next, and squares to a particle. */
const [ARROW_STRIDE, SQUARES_TO_PARTICLE] = [3, 4];
/** In CSS pixels, at the typical top speed. */
const [ARROW_LENGTH, TAIL_LENGTH] = [22, 14];
const [TAIL_PIECES, MOST_SUBSTEPS] = [3, 12];
/** A particle is born again elsewhere after about this many pictures, so that none of the flow is left bare. */
const LIFE = 60;

/** The velocity anywhere in a sight. */
export class Flow {
  readonly lattice: FlowLattice;
  /** A speed that few places pass. */
  readonly speed: number;
  /** Those that have a velocity. */
  readonly squares: number[];
  /** The corner at the top left, and the size of a square, in the plane. */
  private readonly origin: Point;
  private readonly square: Point;

  constructor(lattice: FlowLattice, sight: Sight) {
    const { columns, rows, velocities } = lattice;
    const [[left, right], [bottom, top]] = rangesOf(sight);
    const speeds = Float32Array.from({ length: columns * rows }, (_, i) =>
      Math.hypot(velocities[2 * i], velocities[2 * i + 1]),
    );
    const known = speeds.filter((speed) => speed >= 0).sort();
    this.lattice = lattice;
    this.squares = [...speeds.keys()].filter((square) => speeds[square] >= 0);
    this.speed = Math.max(known[Math.floor(0.98 * known.length)] ?? 0, (known.at(-1) ?? 0) / 2);
    this.origin = [left, top];
    this.square = [(right - left) / columns, (bottom - top) / rows];
  }

  /** The point so many squares across and down. */
  place(across: number, down: number): Point {
    return [this.origin[0] + across * this.square[0], this.origin[1] + down * this.square[1]];
  }

  anywhere(): Point {
    const [square, { columns }] = [
      this.squares[Math.floor(Math.random() * this.squares.length)],
      this.lattice,
    ];
    return this.place((square % columns) + Math.random(), Math.floor(square / columns) + Math.random());
  }

  /** Bilinear over the squares that have a velocity; nothing in a square that has none. */
  at([x, y]: Point): Point | undefined {
    const { columns, rows, velocities } = this.lattice;
    const [across, down] = [
      (x - this.origin[0]) / this.square[0] - 0.5,
      (y - this.origin[1]) / this.square[1] - 0.5,
    ];
    const indexOf = (i: number, j: number): number =>
      i >= 0 && j >= 0 && i < columns && j < rows ? 2 * (j * columns + i) : -1;
    if (!Number.isFinite(velocities[indexOf(Math.round(across), Math.round(down))])) return undefined;
    let [vx, vy, total] = [0, 0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const [i, j] = [Math.floor(across) + (corner & 1), Math.floor(down) + (corner >> 1)];
      const [index, weight] = [indexOf(i, j), (1 - Math.abs(across - i)) * (1 - Math.abs(down - j))];
      if (!Number.isFinite(velocities[index])) continue;
      [vx, vy, total] = [
        vx + weight * velocities[index],
        vy + weight * velocities[index + 1],
        total + weight,
      ];
    }
    return [vx / total, vy / total];
  }

  /** Where a point is carried in this time, by the midpoint rule. */
  carried(point: Point, dt: number): Point | undefined {
    const moved = (velocity: Point | undefined, time: number): Point | undefined =>
      velocity && [point[0] + time * velocity[0], point[1] + time * velocity[1]];
    const middle = moved(this.at(point), dt / 2);
    return middle && moved(this.at(middle), dt);
  }

  /** Steps in which nothing moves much more than a square. */
  stepsFor(dt: number): number {
    return Math.min(MOST_SUBSTEPS, Math.ceil((dt * this.speed) / this.square[0]));
  }
}

/** They move with the flow, in simulated time. */
export class Particles {
  places: Point[] = [];
  private time = 0;

  moveTo(time: number, flow: Flow): void {
    const dt = Math.max(time - this.time, 0);
    const steps = flow.stepsFor(dt);
    this.time = time;
    this.places = Array.from({ length: flow.squares.length / SQUARES_TO_PARTICLE }, (_, index) => {
      let place: Point | undefined = dt > 0 && Math.random() < 1 / LIFE ? undefined : this.places[index];
      for (let step = 0; place && step < steps; step++) place = flow.carried(place, dt / steps);
      return place && flow.at(place) ? place : flow.anywhere();
    });
  }
}

export function drawParticles(
  pencil: Pencil,
  { toScreen, scale }: Camera,
  flow: Flow,
  { places }: Particles,
): void {
  const dt = -TAIL_LENGTH / (TAIL_PIECES * scale[0] * (flow.speed || 1));
  const pieces: Segment[][] = Array.from({ length: TAIL_PIECES + 1 }, () => []);
  for (const head of places) {
    let place: Point | undefined = head;
    if (flow.at(place)) pieces[0].push([toScreen(place), toScreen([place[0] + 0.01 / scale[0], place[1]])]);
    for (let piece = 1; place && piece <= TAIL_PIECES; piece++) {
      const before = flow.carried(place, dt);
      if (before) pieces[piece].push([toScreen(place), toScreen(before)]);
      place = before;
    }
  }
  pencil.lines(pieces[0], 'rgb(0 0 0 / 0.4)', 3.6);
  for (const [age, lines] of pieces.entries())
    pencil.lines(lines, `rgb(255 255 255 / ${0.95 - 0.22 * age})`, age === 0 ? 2.2 : 1.1);
}

/** Returns what the length of an arrow means. */
export function drawArrows(pencil: Pencil, { toScreen, stretch }: Camera, flow: Flow): string {
  const { columns, rows } = flow.lattice;
  const speed = Number(flow.speed.toPrecision(1));
  const pieces: Segment[] = [];
  for (let j = 1.5; j < rows; j += ARROW_STRIDE) {
    for (let i = 1.5; i < columns; i += ARROW_STRIDE) {
      const [vx, vy] = flow.at(flow.place(i, j)) ?? [0, 0];
      const length = Math.min(1.4, Math.hypot(vx, vy) / speed) * ARROW_LENGTH;
      if (!(length > 1.5)) continue;
      const [[x, y], angle] = [toScreen(flow.place(i, j)), Math.atan2(-stretch * vy, vx)];
      const tip: Point = [x + (length / 2) * Math.cos(angle), y + (length / 2) * Math.sin(angle)];
      const back = (reach: number, turn: number): Segment => [
        tip,
        [tip[0] - reach * Math.cos(angle + turn), tip[1] - reach * Math.sin(angle + turn)],
      ];
      const barb = Math.min(5, length / 2);
      pieces.push(back(length, 0), back(barb, 0.45), back(barb, -0.45));
    }
  }
  pencil.lines(pieces, 'rgb(0 0 0 / 0.45)', 2.6);
  pencil.lines(pieces, 'white', 1.1);
  return speed > 0 ? `a full arrow is ${figure(speed)}` : '';
}
