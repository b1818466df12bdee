// The geometry that shaders/methods/staggered/diamonds.wgsl reads.
import { aligned, asFloats, type Part, strideOf, type Table } from '../../engine/method.ts';
import { type Inputs, tabulated } from '../../equations/inputs.ts';
import { cellOf, isPadding } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';
import type { Staggering } from './settings.ts';
import { pairOf, slopeWeights } from './stiffness.ts';

/** A table with `planes` entries for each of `size` elements. */
function planar(
  type: Table['type'],
  [size, planes]: [number, number],
  value: (element: number, plane: number) => number,
  indexes?: string,
): Table {
  const stride = strideOf({ size });
  return {
    type,
    words: planes * stride,
    indexes,
    fill(words) {
      const entries = type === 'f32' ? asFloats(words) : words;
      for (let plane = 0; plane < planes; plane++)
        for (let element = 0; element < size; element++)
          entries[plane * stride + element] = value(element, plane);
    },
  };
}

export function meshPart({ mesh, sections }: Problem, { diamonds, couplings }: Staggering): Part {
  const { cellCount, sidesPerCell: sides, twins } = mesh;
  const { count, boundaryCount, edges, orientations } = diamonds;
  const stride = strideOf({ size: cellCount });
  const pairs = pairOf(sides, 0);
  const placeOf = (side: number): number =>
    side < 0 ? sides * stride : (side % sides) * stride + cellOf(mesh, side);
  const neighbourOf = (cell: number, k: number): number => {
    const twin = twins[sides * cell + (isPadding(mesh, sides * cell + k) ? 0 : k)];
    return twin < 0 ? stride : cellOf(mesh, twin);
  };
  const entrySides = [...mesh.boundarySides, ...(sections?.entries.keys() ?? [])];
  return {
    sets: {
      cells: { size: cellCount, halo: 1 },
      edges: { size: count },
      boundaryEdges: { size: boundaryCount },
      recordedEdges: { size: entrySides.length },
    },
    tables: {
      sideEdges: planar('u32', [cellCount, sides], (cell, k) => edges[sides * cell + k], 'massFluxes'),
      sideNeighbours: planar('u32', [cellCount, sides], neighbourOf),
      couplings: planar('f32', [cellCount, pairs], (cell, pair) => couplings[pairs * cell + pair]),
      edgeCells: planar('u32', [count, 2], (edge, half) => diamonds.cellAt(edge, half)),
      edgeSides: planar(
        'u32',
        [count, 2],
        (edge, half) => placeOf(diamonds.sideAt(edge, half)),
        'sideLosses',
      ),
      edgeGeometry: planar('f32', [count, 4], (edge, plane) =>
        plane < 2 ? diamonds.normal(edge, plane) : diamonds.halfArea(edge, plane - 2),
      ),
      entryEdges: planar('u32', [entrySides.length, 1], (entry) => edges[entrySides[entry]]),
      entrySigns: planar('f32', [entrySides.length, 1], (entry) =>
        entry < boundaryCount ? -1 : orientations[entrySides[entry]],
      ),
    },
    sizes: {
      STRIDE: stride,
      DIAMOND_STRIDE: strideOf({ size: count }),
      EDGE_STRIDE: aligned(boundaryCount),
      BOUNDARY_EDGES: boundaryCount,
      SECTION_EDGES: sections?.size ?? 0,
      SIDES: sides,
      FEWEST_SIDES: diamonds.fewestSides,
    },
  };
}

export function meshInputs({ diamonds, flow }: Staggering): Inputs {
  const { mesh, normals, offsets, shares, orientations } = diamonds;
  const vector = (name: string, values: Float64Array): Inputs => ({
    [`${name}X`]: tabulated('sides', (side) => values[2 * side]),
    [`${name}Y`]: tabulated('sides', (side) => values[2 * side + 1]),
  });
  return {
    ...vector('normal', normals),
    ...vector('offset', offsets),
    shareOf: tabulated('sides', (side) => shares[side]),
    orientation: tabulated('sides', (side) => orientations[side]),
    inverseArea: tabulated('cells', (cell) => 1 / mesh.areas[cell]),
    boundaryKind: tabulated('edges', (edge) => flow.kinds[edge]),
    ...(flow.gas
      ? { widthOf: tabulated('cells', (cell) => diamonds.width(cell)) }
      : vector('slope', slopeWeights(diamonds))),
  };
}
