import { formatPoint, InputError } from '../errors.ts';
import type { Scope } from '../formula/expression.ts';
import type { DataSource } from './schema.ts';

/** A value at each place. */
export type SpatialField = (scope: Scope) => number;

/** The value that is nearest to a place, if there is any at all. */
export type NearestValue = (x: number, y: number) => { value: number; distance: number } | undefined;

/** One use of data in a case: what was asked for, and what to do where the data falls short. */
export class Reading {
  readonly source: DataSource;
  /** The case's key. */
  readonly where: string;
  /** Set where the key takes a whole vector: the component that is being read. */
  readonly axis?: 0 | 1;
  /** How many places have been asked for, and how many of them the file has had no value for. */
  asked = 0;
  private filled = 0;
  private farthest?: { distance: number; x: number; y: number; file: string };

  constructor(source: DataSource, where: string, axis?: 0 | 1) {
    this.source = source;
    this.where = where;
    this.axis = axis;
  }

  error(problem: string, key?: keyof DataSource): InputError {
    return new InputError(`${this.where}${key ? `.${key}` : ''}: ${problem}`);
  }

  /** Refuses any key that does not go with this kind of data. */
  allow(kind: string, keys: readonly (keyof DataSource)[]): void {
    const given = Object.keys(this.source) as (keyof DataSource)[];
    const stray = given.find(
      (key) =>
        !['file', 'scale', 'offset'].includes(key) && this.source[key] !== undefined && !keys.includes(key),
    );
    if (!stray) return;
    const allowed = keys.map((key) => `"${key}"`).join(', ');
    throw this.error(
      `${this.source.file ?? 'this'} is ${kind}, which takes ${allowed} and no "${stray}".`,
      stray,
    );
  }

  /** The value for a place that has none. `why` follows the name of the place. */
  missing(file: string, scope: Scope, why: string, nearest: NearestValue): number {
    const { x, y } = scope;
    const found = this.source.fill === 'nearest' ? nearest(x, y) : undefined;
    if (found) this.reached(file, scope, found.distance);
    if (found) return found.value;
    if (typeof this.source.fill === 'number') return this.fill(this.source.fill);
    throw this.error(
      `${file} has no value at ${formatPoint(x, y)}: ${why}. Check the file and its coordinates, or give a "fill" for such places: a value, or "nearest".`,
    );
  }

  /** Records that a place has got this value for want of the file's. It is not to be scaled, so that is undone here. */
  fill(value: number): number {
    const { scale = 1, offset = 0 } = this.source;
    this.filled++;
    return (value - offset) / (scale || 1);
  }

  /** Records that a value was taken from some way off. */
  reached(file: string, { x, y }: Scope, distance: number): void {
    if (distance > (this.farthest?.distance ?? 0)) this.farthest = { distance, x, y, file };
  }

  get note(): string | undefined {
    if (this.filled > 0 && this.filled === this.asked)
      return `${this.source.file ?? 'The polygon'} has a value for none of the places where ${this.where} is needed, so all of them have its "fill".`;
    if (!this.farthest) return undefined;
    const { distance, x, y, file } = this.farthest;
    return (
      `${file} does not cover all the places where ${this.where} is needed. Those take the value on its boundary, ` +
      `from up to ${Number(distance.toPrecision(3))} away, at ${formatPoint(x, y)}.`
    );
  }
}
