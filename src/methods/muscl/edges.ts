// The edges as a set of their own, for shaders/methods/muscl/flux-by-edge.wgsl.
import { cellOf, isPadding, leadingSide } from '../../mesh/sides.ts';
import type { Problem } from '../backend.ts';
import { type Part, sideMap, sideTable } from './mesh-tables.ts';

export function edgePart({ mesh, model }: Problem): Part {
  // Edges follow the cells' curve, in the order of their leading sides.
  const edgeOf = new Int32Array(mesh.twins.length).fill(-1);
  let count = 0;
  for (let side = 0; side < edgeOf.length; side++) {
    if (!isPadding(mesh, side))
      edgeOf[side] = leadingSide(mesh, side) === side ? count++ : edgeOf[mesh.twins[side]];
  }
  const width = model.conserved.length + 1;
  const fillLeadingSides = (words: Uint32Array): void =>
    edgeOf.forEach((edge, side) => {
      if (edge < 0 || leadingSide(mesh, side) !== side) return;
      words[edge] = cellOf(mesh, side);
      words[count + edge] = side % mesh.sidesPerCell;
    });
  return {
    sets: { edges: { size: count } },
    maps: { edges: sideMap(mesh, 'edges', (side) => edgeOf[side]) },
    fields: { fluxes: { on: 'edges', role: 'scratch', type: 'array<f32, FLUX_WIDTH>', width } },
    tables: {
      leadingSides: { type: 'u32', words: 2 * count, fill: fillLeadingSides },
      sideEdges: sideTable(
        mesh,
        undefined,
        (side) => 2 * Math.max(edgeOf[side], 0) + Number(leadingSide(mesh, side) !== side),
      ),
    },
    sizes: { EDGES: count, FLUX_WIDTH: width },
    kernel: {
      entry: 'computeFlux',
      over: 'edges',
      reads: [{ field: 'faces', via: 'edges' }],
      writes: [{ field: 'fluxes' }],
    },
    result: { field: 'fluxes', via: 'edges' },
  };
}
