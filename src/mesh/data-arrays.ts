import type { DataArray } from './mesh.ts';

/** The entries of an array at the given indices. */
export function pick({ components, values }: DataArray, indices: ArrayLike<number>): DataArray {
  const picked = new Float64Array(components * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < components; k++) picked[components * i + k] = values[components * indices[i] + k];
  }
  return { components, values: picked };
}
