import { formatPoint, InputError } from '../errors.ts';
import type { Scope } from '../formula/expression.ts';
import type { DataSource } from './schema.ts';

/** A value at each place. */
export type SpatialField = (scope: Scope) => number;

/** One use of data in a case: what was asked for, and what to do where the data falls short. */
export class Reading {
  readonly source: DataSource;
  /** The case's key. */
  readonly where: string;
  /** Set where the key takes a whole vector: the component that is being read. */
  readonly axis?: 0 | 1;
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
      (key) => key !== 'file' && this.source[key] !== undefined && !keys.includes(key),
    );
    if (!stray) return;
    const allowed = keys.map((key) => `"${key}"`).join(', ');
    throw this.error(
      `${this.source.file ?? 'this'} is ${kind}, which takes ${allowed} and no "${stray}".`,
      stray,
    );
  }

  /** The value for a place that has none. `why` follows the name of the place. */
  missing(file: string, { x, y }: Scope, why: string): number {
    if (this.source.fill !== undefined) return this.source.fill;
    throw this.error(
      `${file} has no value at ${formatPoint(x, y)}: ${why}. Check the file and its coordinates, or give a "fill" value for such places.`,
    );
  }

  /** Records that a value was taken from some way off. */
  reached(file: string, { x, y }: Scope, distance: number): void {
    if (distance > (this.farthest?.distance ?? 0)) this.farthest = { distance, x, y, file };
  }

  get note(): string | undefined {
    if (!this.farthest) return undefined;
    const { distance, x, y, file } = this.farthest;
    return (
      `${file} does not cover all the places where ${this.where} is needed. Those take the value on its boundary, ` +
      `from up to ${Number(distance.toPrecision(3))} away, at ${formatPoint(x, y)}.`
    );
  }
}
