// From the objects in a case that name data, to expressions and shapes.

import { InputError } from '../errors.ts';
import { gunzip } from '../formats/io/inflate.ts';
import type { Shape } from '../formats/shapes/shape.ts';
import { formatDate } from '../formats/table/dates.ts';
import { call, constant } from '../formula/algebra.ts';
import type { Expression } from '../formula/expression.ts';
import { Frames } from './frames.ts';
import { asksForShapes, kindOf } from './kinds.ts';
import { openMesh, openOwnMesh, openPvd } from './open-arrays.ts';
import { openGrid, openImage, openPoints, openSeries, TABLES } from './open-samples.ts';
import { openZones } from './open-zones.ts';
import type { Opened } from './opened.ts';
import { Reading } from './reading.ts';
import type { DataSource, ShapeSource } from './schema.ts';
import { ShapeSet } from './shape-set.ts';
import { type Setting, Surroundings } from './surroundings.ts';

const OPENERS = {
  grid: openGrid,
  image: openImage,
  points: openPoints,
  series: openSeries,
  mesh: openMesh,
  frames: openPvd,
};

/** What a case names, by its keys. */
export interface Wanted {
  values: Map<string, DataSource>;
  shapes: Map<string, ShapeSource & { rowsArePoints?: boolean }>;
}

/** Keys that have these in common can share an opened file. */
const keyOf = ({
  file,
  extend,
  frame,
  column,
  band,
  missing,
  dayFirst,
  zone,
  where,
  ...rest
}: DataSource): string =>
  JSON.stringify([file, extend, frame, column, band, missing, dayFirst, zone, where, asksForShapes(rest)]);

export class CaseData {
  readonly frames = new Frames();
  readonly surroundings: Surroundings;
  private readonly opened = new Map<string, Opened & { where: string; file: string }>();
  private readonly shapeSets = new Map<string, ShapeSet>();
  private readonly readings: Reading[] = [];

  private constructor(setting: Setting) {
    this.surroundings = new Surroundings(setting);
  }

  /** Reads the files, so that all else can then be had without waiting. */
  static async open({ values, shapes }: Wanted, setting: Setting): Promise<CaseData> {
    const data = new CaseData(setting);
    for (const [where, source] of values) await data.openFile(source, where).catch(failAt(where));
    for (const [where, source] of shapes)
      data.shapeSets.set(
        where,
        await ShapeSet.open(source, data.surroundings, source.rowsArePoints).catch(failAt(where)),
      );
    data.chooseStart();
    for (const { prepare, where } of data.opened.values()) await prepare?.().catch(failAt(where));
    return data;
  }

  get checksums(): Record<string, number> {
    return this.surroundings.checksums;
  }

  /** Complete once the expressions have been evaluated. */
  get notes(): string[] {
    return [...new Set([...this.surroundings.notes, ...this.readings.flatMap(({ note }) => note ?? [])])];
  }

  /** With `axis`, that component of a vector. `polygon` is the source's own, with its formulas worked out. */
  expression(source: DataSource, where: string, axis?: 0 | 1, polygon?: Shape): Expression {
    const reading = new Reading(source, where, axis);
    if (polygon && source.file !== undefined) throw reading.error('give a "file" or a "polygon", not both.');
    const { description, keys, read } = polygon
      ? openZones('The polygon', () => [polygon])
      : (this.opened.get(keyOf(source)) ?? openOwnMesh(this.surroundings));
    reading.allow(description, keys);
    if (axis !== undefined && !keys.includes('array')) {
      throw reading.error(
        `${source.file} is ${description}, so give each component by itself, in a list of two.`,
      );
    }
    this.readings.push(reading);
    try {
      return call('+', call('*', read(reading), constant(source.scale ?? 1)), constant(source.offset ?? 0));
    } catch (error) {
      return failAt(where)(error);
    }
  }

  /** The rows of a time series, in the run's time. */
  rows(source: DataSource, where: string): { times: Float64Array; values: Float64Array } {
    const opened = this.opened.get(keyOf(source));
    if (!opened?.rows)
      throw new InputError(`${where}: this must be a time series, such as { "file": "gauge.csv" }.`);
    new Reading(source, where).allow(opened.description, opened.keys);
    const { times, values } = opened.rows();
    return { times, values: values.map((value) => value * (source.scale ?? 1) + (source.offset ?? 0)) };
  }

  /** The files under a key, as they were read. */
  shapeSet(where: string): ShapeSet {
    return this.shapeSets.get(where) as ShapeSet;
  }

  shapes(where: string): Shape[] {
    try {
      return this.shapeSet(where).placed();
    } catch (error) {
      return failAt(where)(error);
    }
  }

  private async openFile(source: DataSource, where: string): Promise<void> {
    const { file } = source;
    if (file === undefined || this.opened.has(keyOf(source))) return;
    this.opened.set(keyOf(source), { ...(await this.openAs(file, source, where)), where, file });
  }

  private async openAs(name: string, source: DataSource, where: string): Promise<Opened> {
    const { surroundings } = this;
    if (!asksForShapes(source)) {
      const path = surroundings.pathOf(name);
      const bytes = gunzip(await surroundings.read(path), path);
      const kind = kindOf(bytes, path, source);
      // A table is read for its column at once, so a key that was meant as one must be refused first.
      if (kind === 'points' || kind === 'series')
        new Reading(source, where).allow(TABLES[kind].description, TABLES[kind].keys);
      if (kind !== 'shapes') return OPENERS[kind]({ bytes, path, name, source, surroundings }, this.frames);
    }
    const set = await ShapeSet.open({ file: name, where: source.where }, surroundings);
    return openZones(name, () => set.placed());
  }

  /** All dated series share one t = 0: the case's, or else the first moment that all of them cover. */
  private chooseStart(): void {
    const { surroundings } = this;
    const dated = [...this.opened.values()].filter(({ firstDate }) => firstDate !== undefined);
    const driving = dated.filter(({ where }) => !where.startsWith('observations'));
    if (surroundings.isStartGiven || dated.length === 0) return;
    const { firstDate = 0, file } = (driving.length > 0 ? driving : dated).reduce((latest, other) =>
      (other.firstDate ?? 0) > (latest.firstDate ?? 0) ? other : latest,
    );
    surroundings.start = firstDate;
    surroundings.notes.add(
      `t = 0 is ${formatDate(firstDate)}, where ${file} begins, and times are in seconds. For another, give "start" in "time".`,
    );
  }
}

/** Puts the case's key before a reader's message. */
function failAt(where: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof InputError && !error.message.startsWith(where)
      ? new InputError(`${where}: ${error.message}`)
      : error;
  };
}
