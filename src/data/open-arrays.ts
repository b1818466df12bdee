// Arrays on meshes, at one time or at several.
import { InputError } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';
import { finish } from '../formats/mesh/finish.ts';
import { readPvd } from '../formats/mesh/pvd.ts';
import { readMesh } from '../formats/mesh/read-mesh.ts';
import { joinVtus } from '../formats/mesh/vtu.ts';
import { boxOf } from '../mesh/box.ts';
import type { Triangulation } from '../mesh/mesh.ts';
import { chooseArray } from './choose-array.ts';
import { FrameSeries, type Frames } from './frames.ts';
import { ownCarrier } from './mesh-field.ts';
import { MeshFile } from './mesh-file.ts';
import { type DataFile, inSpace, type Opened } from './opened.ts';
import type { Reading } from './reading.ts';
import type { Surroundings } from './surroundings.ts';
import { checkSpan, Timeline } from './timeline.ts';

const KEYS = ['array', 'component', 'on', 'fill'] as const;

/** A mesh's arrays at some times. */
interface Film {
  times: number[];
  isDated: boolean;
  load(index: number): Promise<[source: Triangulation, name: string]>;
  /** Whether an array is the same at all times, where that is cheap to tell. */
  isSteady?(reading: Reading): boolean;
}

export function openOwnMesh(surroundings: Surroundings): Opened {
  return {
    description: 'a mesh',
    keys: KEYS,
    read(reading) {
      const { mesh } = surroundings;
      if (reading.source.array === undefined)
        throw reading.error('data needs a "file", or an "array" of the mesh.');
      if (!mesh) throw reading.error('a mesh cannot be made from its own arrays. Name a "file".');
      const { source } = mesh;
      const name = source.file ? surroundings.nameOf(source.file) : 'The mesh';
      if (source.history && !isSteady(source, name, reading))
        surroundings.notes.add(
          `${reading.where} takes the first of the ${source.history.times.length} frames of ${name}. For all of them, name it as "file".`,
        );
      return inSpace(ownCarrier(mesh)(chooseArray(source, name, reading), name, reading), reading);
    },
  };
}

export async function openMesh(file: DataFile, frames: Frames): Promise<Opened> {
  const { bytes, path, name, surroundings } = file;
  const read: ReadFile = async (wanted) => (wanted === path ? bytes : surroundings.read(wanted));
  const source = await readMesh(path, Object.assign(read, { list: surroundings.read.list }));
  const { times = [0], isDated = false, arraysAt } = source.history ?? {};
  const film: Film = {
    times,
    isDated,
    load: async (index) => [{ ...source, ...arraysAt?.(index) }, name],
    isSteady: (reading) => !arraysAt || isSteady(source, name, reading),
  };
  return openFilm(film, file, frames);
}

export function openPvd(file: DataFile, frames: Frames): Promise<Opened> {
  const { path, surroundings } = file;
  const listed = readPvd(file.bytes, path);
  const load = async (index: number): ReturnType<Film['load']> => {
    const { parts } = listed[index];
    const source =
      parts.length > 1
        ? finish(await joinVtus(parts, path, surroundings.read))
        : await readMesh(parts[0], surroundings.read);
    return [source, surroundings.nameOf(parts[0])];
  };
  return openFilm({ times: listed.map(({ time }) => time), isDated: false, load }, file, frames);
}

/** Selafin files repeat the bed in every frame. */
function isSteady(source: Triangulation, name: string, reading: Reading): boolean {
  const first = chooseArray(source, name, reading);
  const count = first.on === 'nodes' ? source.points.length / 2 : (source.cellNumbers?.length ?? 0);
  return (source.history?.times ?? []).every((_, index) => {
    const { valueAt } = chooseArray({ ...source, ...source.history?.arraysAt(index) }, name, reading);
    for (let at = 0; at < count; at++) if (!Object.is(valueAt(at), first.valueAt(at))) return false;
    return true;
  });
}

async function openFilm(
  film: Film,
  { name, source, surroundings }: DataFile,
  frames: Frames,
): Promise<Opened> {
  const count = film.times.length;
  const { frame = 0, extend } = source;
  if (frame >= count || frame < -count)
    throw new InputError(
      `${name} has ${count} ${count === 1 ? 'frame' : 'frames'}, so "frame" is from 0 to ${count - 1}, or -1 for the last.`,
    );
  const [first, firstName] = await film.load((frame + count) % count);
  const crs = await surroundings.map.declare(first.crs, boxOf(first.points), name);
  const isOneFrame = source.frame !== undefined || (count === 1 && film.isSteady !== undefined);
  const late = film.times.findIndex((time, index) => !(time > (film.times[index - 1] ?? -Infinity)));
  if (late >= 0 && !isOneFrame)
    throw new InputError(
      `${name}: the time of frame ${late} does not come after the one before. Choose one "frame", or write the file again.`,
    );
  let [still, series, times]: [MeshFile?, FrameSeries?, number[]?] = [];
  return {
    description: count > 1 ? 'a series of frames' : 'a mesh',
    keys: isOneFrame ? [...KEYS, 'frame'] : [...KEYS, 'frame', 'extend'],
    firstDate: film.isDated && !isOneFrame ? film.times[0] : undefined,
    async prepare() {
      still = new MeshFile(first, firstName, surroundings, crs);
      times = film.times.map((time) => time - (film.isDated ? (surroundings.start ?? 0) : 0));
      if (isOneFrame || count === 1) return;
      let latest = still;
      series = new FrameSeries(count, new Timeline(times, extend), async (index) => {
        latest = new MeshFile(...(await film.load(index)), surroundings, crs, latest);
        return latest;
      });
      await series.seek(0);
    },
    read(reading) {
      const isStill = isOneFrame || film.isSteady?.(reading);
      if (!isStill)
        checkSpan(
          times as number[],
          name,
          reading,
          surroundings,
          film.isDated ? surroundings.start : undefined,
        );
      if (isStill || !series) return inSpace((still as MeshFile).field(reading), reading);
      if (!frames.series.includes(series)) frames.series.push(series);
      return series.expression(reading);
    },
  };
}
