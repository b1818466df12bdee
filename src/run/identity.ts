// What a checkpoint remembers of its case, so that a resumed run can say what has changed.

import { constantsIn } from '../case/constants-in.ts';
import type { Setup } from '../case/setup.ts';
import { bytesOf } from '../formats/io/bytes.ts';
import { crc32 } from '../formats/io/crc32.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { meanTheSame, type Settings } from './same-meaning.ts';

export interface Identity {
  /** The problem itself. With another, the saved state means nothing. */
  problem: Settings;
  /** How it is solved, which may change on the way: after a blow-up, for instance. */
  method: Settings;
  /** The CRC-32 of each data file read so far, by the name that the case gives it. */
  files: Record<string, number>;
}

export function identify({ file: { spec }, problem, dataChecksums }: Setup): Identity {
  const { equation, initial, boundaries, sampling = 'centroid', probes, sections, observations, crs } = spec;
  const { end: _, start, ...time } = spec.time;
  const defining = {
    equation,
    initial,
    boundaries,
    sampling,
    probes,
    sections,
    observations,
    crs,
    time: { start },
  };
  return {
    problem: {
      mesh: fingerprint(problem.mesh),
      ...(problem.method && { method: problem.method.name }),
      fields: problem.model.fields.map(({ name }) => name).join(', '),
      ...flatten({ ...defining, constants: constantsIn(defining, spec) }),
    },
    method: flatten({
      version: spec.version === 1 ? undefined : spec.version,
      scheme: problem.scheme.name,
      time,
      solver: spec.solver,
      constants: constantsIn(time, spec),
    }),
    files: dataChecksums,
  };
}

/** Each difference as a phrase. Those in `problem` forbid resuming. */
export function compareIdentities(saved: Identity, now: Identity): { problem: string[]; method: string[] } {
  // Only the frames up to a run's end are read, so each side may know files that the other does not.
  const files = Object.keys(saved.files).filter(
    (name) => (now.files[name] ?? saved.files[name]) !== saved.files[name],
  );
  const [before, after] = [saved.problem, now.problem].map(withoutRecords);
  const changes = differences(before, after);
  return {
    problem: [
      ...(changes.length === 0 || meanTheSame(before, after) ? [] : changes),
      ...files.map((name) => `the file ${name} has changed`),
    ],
    method: differences(saved.method, now.method),
  };
}

/** Peaks and arrival times may come and go, since the state does not depend on them. */
function withoutRecords(problem: Settings): Settings {
  return { ...problem, fields: problem.fields?.replace(/, (max[A-Z]\w*|arrival)(?=,|$)/g, '') };
}

function differences(saved: Settings, now: Settings): string[] {
  return Object.keys({ ...saved, ...now })
    .filter((key) => saved[key] !== now[key])
    .map((key) => `${key} was ${saved[key] ?? 'not given'} and is now ${now[key] ?? 'not given'}`);
}

/** It covers the order of the cells, since that is the order of the saved state. */
function fingerprint({ cellCount, points, corners, boundarySides, boundaries, source }: Mesh): string {
  const data = [...(source.pointData?.values() ?? []), ...(source.cellData?.values() ?? [])];
  const names = new TextEncoder().encode(boundaries.map(({ name, count }) => `${name}:${count}`).join());
  const arrays = [points, corners, boundarySides, names, ...data.map(({ values }) => values)];
  const crc = crc32(bytesOf(Uint32Array.from(arrays, (array) => crc32(bytesOf(array)))));
  return `${cellCount} cells (checksum ${crc.toString(16).padStart(8, '0')})`;
}

function flatten(value: unknown, key = ''): Settings {
  if (value === undefined) return {};
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return { [key]: JSON.stringify(value) };
  const parts = Object.entries(value).map(([name, inner]) => flatten(inner, key ? `${key}.${name}` : name));
  return Object.fromEntries(parts.flatMap(Object.entries));
}
