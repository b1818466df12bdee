import type { DataArray } from '../../mesh/mesh.ts';

/** Adds the vector whose components are two of the arrays, unless its name is taken. */
export function joinComponents(
  arrays: Map<string, DataArray>,
  name: string,
  xName: string,
  yName: string,
): void {
  const [x, y] = [arrays.get(xName)?.values, arrays.get(yName)?.values];
  if (!x || !y || arrays.has(name)) return;
  arrays.set(name, {
    components: 2,
    values: new Float64Array(2 * x.length).map((_, i) => (i & 1 ? y : x)[i >> 1]),
  });
}
