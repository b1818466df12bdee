import { suggest } from '../errors.ts';
import type { DataArray, Triangulation } from '../mesh/mesh.ts';
import type { Reading } from './reading.ts';

/** One component of an array of a mesh file. */
export interface Chosen {
  name: string;
  on: 'nodes' | 'cells';
  /** By point or by triangle, in the file's order. */
  valueAt(index: number): number;
}

type Held = DataArray & Pick<Chosen, 'name' | 'on'>;

const AXES = ['x', 'y', 'z'];

export function chooseArray({ pointData, cellData }: Triangulation, file: string, reading: Reading): Chosen {
  const held = [
    ...[...(pointData ?? [])].map(([name, array]): Held => ({ name, on: 'nodes', ...array })),
    ...[...(cellData ?? [])].map(([name, array]): Held => ({ name, on: 'cells', ...array })),
  ];
  const { name, on, components, values } = findArray(held, file, reading);
  const { component } = reading.source;
  if (reading.axis !== undefined && (components < 2 || component !== undefined)) {
    throw reading.error(
      `a vector is needed, but this is one component of "${name}". Name a vector array, or give a list of two: [x, y]. ${inventory(held, file)}`,
    );
  }
  const index = reading.axis ?? (typeof component === 'string' ? AXES.indexOf(component) : component);
  if (index === undefined ? components > 1 : index >= components) {
    const choices =
      components <= 3 ? `"${AXES.slice(0, components).join('", "')}"` : `0 to ${components - 1}`;
    const count = components === 1 ? 'one component' : `${components} components`;
    throw reading.error(`"${name}" of ${file} has ${count}. Choose with "component": ${choices}.`);
  }
  const offset = index ?? 0;
  return { name, on, valueAt: (entry) => values[components * entry + offset] };
}

function findArray(held: Held[], file: string, reading: Reading): Held {
  const { array, on } = reading.source;
  const placed = held.filter((candidate) => candidate.on === (on ?? candidate.on));
  const spelt = (fold: (name: string) => string): Held[] =>
    placed.filter(({ name }) => fold(name) === fold(array ?? ''));
  const exact = spelt((name) => name);
  const named = exact.length > 0 ? exact : spelt((name) => name.toLowerCase());
  const found =
    array === undefined
      ? placed.filter(({ components }) => reading.axis === undefined || components > 1)
      : named;
  if (found.length === 1) return found[0];
  if (array === undefined) throw reading.error(`say which "array" to read. ${inventory(held, file)}`);
  if (found.length > 1)
    throw reading.error(`${inventory(found, file)} Choose with "on": "nodes" or "cells".`);
  const hint = suggest(
    array,
    placed.map(({ name }) => name),
  );
  throw reading.error(
    `there is no array "${array}"${on ? ` on ${on}` : ''}. ${inventory(held, file)}${hint.startsWith('Did') ? ` ${hint}` : ''}`,
    'array',
  );
}

function inventory(held: Held[], file: string): string {
  const entries = held.map(
    ({ name, on, components }) => `"${name}" (${components > 1 ? `${components} components ` : ''}on ${on})`,
  );
  return `${file} holds ${entries.join(', ') || 'no arrays'}.`;
}
