// From the objects in a case that name data, to expressions.

import { InputError } from '../errors.ts';
import { plainBytes } from '../formats/io/text.ts';
import { readPvd } from '../formats/mesh/pvd.ts';
import { readMesh } from '../formats/mesh/read-mesh.ts';
import { readGrid } from '../formats/raster/grid.ts';
import { readPoints, readSeries } from '../formats/table/samples.ts';
import { constant } from '../formula/algebra.ts';
import type { Expression } from '../formula/expression.ts';
import { chooseArray } from './choose-array.ts';
import { FrameSeries, Frames } from './frames.ts';
import { gridExtent, gridField } from './grid-field.ts';
import { type Kind, kindOf } from './kinds.ts';
import { ownCarrier } from './mesh-field.ts';
import { MeshFile } from './mesh-file.ts';
import { Reading, type SpatialField } from './reading.ts';
import { scatteredField } from './scattered-field.ts';
import type { DataSource } from './schema.ts';
import { type Setting, Surroundings } from './surroundings.ts';
import { checkSpan, Timeline } from './timeline.ts';

/** A file that has been read, and can serve any number of keys. */
type Opened = (reading: Reading) => Expression;

const ARRAY_KEYS = ['array', 'component', 'on', 'fill'] as const;
const KINDS: Record<Kind, [description: string, keys: readonly (keyof DataSource)[]]> = {
  grid: ['an ESRI grid', ['fill']],
  points: ['a table of scattered points', ['column', 'fill']],
  series: ['a time series', ['column', 'extend']],
  mesh: ['a mesh', ARRAY_KEYS],
  frames: ['a series of frames', [...ARRAY_KEYS, 'extend']],
};

const inSpace = (at: SpatialField): Expression => ({ kind: 'data', varies: 'space', at });
const keyOf = ({ file, extend }: DataSource): string => JSON.stringify([file, extend]);

export class CaseData {
  readonly frames = new Frames();
  private readonly surroundings: Surroundings;
  private readonly opened = new Map<string, { kind: Kind; read: Opened }>();
  private readonly readings: Reading[] = [];

  private constructor(setting: Setting) {
    this.surroundings = new Surroundings(setting);
  }

  /** Reads the files, so that expressions can then be had without waiting. `sources` is by the case's key. */
  static async open(sources: Map<string, DataSource>, setting: Setting): Promise<CaseData> {
    const data = new CaseData(setting);
    for (const [where, source] of sources) {
      await data.openFile(source).catch((error: unknown) => {
        throw atKey(where, error);
      });
    }
    return data;
  }

  get checksums(): Record<string, number> {
    return this.surroundings.checksums;
  }

  /** Complete once the expressions have been evaluated. */
  get notes(): string[] {
    return [...new Set([...this.surroundings.notes, ...this.readings.flatMap(({ note }) => note ?? [])])];
  }

  /** With `axis`, that component of a vector. */
  expression(source: DataSource, where: string, axis?: 0 | 1): Expression {
    const reading = new Reading(source, where, axis);
    const { kind, read } = this.opened.get(keyOf(source)) ?? { kind: 'mesh', read: this.ownArray };
    const [description, keys] = KINDS[kind];
    reading.allow(description, keys);
    if (axis !== undefined && !keys.includes('array')) {
      throw reading.error(
        `${source.file} is ${description}, so give each component by itself, in a list of two.`,
      );
    }
    this.readings.push(reading);
    try {
      return read(reading);
    } catch (error) {
      throw atKey(where, error);
    }
  }

  private readonly ownArray: Opened = (reading) => {
    const { mesh } = this.surroundings;
    if (reading.source.array === undefined)
      throw reading.error('data needs a "file", or an "array" of the mesh.');
    if (!mesh) throw reading.error('a mesh cannot be made from its own arrays. Name a "file".');
    const name = mesh.source.file ? this.surroundings.nameOf(mesh.source.file) : 'The mesh';
    return inSpace(ownCarrier(mesh)(chooseArray(mesh.source, name, reading), name, reading));
  };

  private async openFile(source: DataSource): Promise<void> {
    const { file } = source;
    if (file === undefined || this.opened.has(keyOf(source))) return;
    const path = this.surroundings.pathOf(file);
    const bytes = plainBytes(await this.surroundings.read(path), path);
    const kind = kindOf(bytes, path, source);
    this.opened.set(keyOf(source), { kind, read: await this[`${kind}In`](bytes, path, file, source) });
  }

  private gridIn(bytes: Uint8Array, path: string, name: string): Opened {
    const grid = readGrid(bytes, path);
    const follow = this.surroundings.coordinatesOf(gridExtent(grid), name, Math.min(grid.dy, 1));
    return (reading) => inSpace(follow(gridField(grid, name, reading)));
  }

  private pointsIn(bytes: Uint8Array, path: string, name: string): Opened {
    const note = (text: string): void => void this.surroundings.notes.add(text);
    return (reading) => {
      const samples = readPoints(bytes, path, reading.source.column);
      samples.notes.forEach(note);
      const follow = this.surroundings.coordinatesOf(samples.points, name);
      return inSpace(follow(scatteredField(samples, name, reading, note)));
    };
  }

  private seriesIn(bytes: Uint8Array, path: string, name: string): Opened {
    return (reading) => {
      const { times, values, notes } = readSeries(bytes, path, reading.source.column);
      for (const note of notes) this.surroundings.notes.add(note);
      checkSpan(times, this.surroundings.end, name, reading);
      if (times.length === 1) return constant(values[0]);
      const timeline = new Timeline(times, reading.source.extend);
      return {
        kind: 'data',
        varies: 'time',
        range: [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))],
        rows: timeline.rows(values),
        at({ t }) {
          const { index, share } = timeline.locate(t);
          return (1 - share) * values[index] + share * values[index + 1];
        },
      };
    };
  }

  private async meshIn(bytes: Uint8Array, path: string, name: string): Promise<Opened> {
    const source = await readMesh(path, async (wanted) =>
      wanted === path ? bytes : this.surroundings.read(wanted),
    );
    const file = new MeshFile(source, name, this.surroundings);
    return (reading) => inSpace(file.field(reading));
  }

  private async framesIn(
    bytes: Uint8Array,
    path: string,
    name: string,
    { extend }: DataSource,
  ): Promise<Opened> {
    const { surroundings } = this;
    const frames = readPvd(bytes, path);
    const times = frames.map(({ time }) => time);
    let latest: MeshFile | undefined;
    const load = async (frame: string): Promise<MeshFile> => {
      latest = new MeshFile(
        await readMesh(frame, surroundings.read),
        surroundings.nameOf(frame),
        surroundings,
        latest,
      );
      return latest;
    };
    const only = frames.length === 1 ? await load(frames[0].file) : undefined;
    const series = new FrameSeries(frames, new Timeline(times, extend), load);
    if (!only) {
      await series.seek(0);
      this.frames.series.push(series);
    }
    return (reading) => {
      checkSpan(times, surroundings.end, name, reading);
      return only ? inSpace(only.field(reading)) : series.expression(reading);
    };
  }
}

/** Puts the case's key before a reader's message. */
function atKey(where: string, error: unknown): unknown {
  if (!(error instanceof InputError) || error.message.startsWith(where)) return error;
  return new InputError(`${where}: ${error.message}`);
}
