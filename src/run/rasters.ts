import type { Raster } from '../case/outputs.ts';
import type { Setup } from '../case/setup.ts';
import { gridExtent } from '../formats/raster/grid.ts';
import { writeGeoTiff } from '../formats/raster/write-geotiff.ts';
import { sampleCell } from '../render/cells.ts';
import { mappedField } from './fields.ts';

/** GeoTIFFs of a run's fields, each with its file's name. A pixel has the value of the cell that holds its centre. */
export function* rastersOf(
  { problem, crs }: Setup,
  { lattice, fields: chosen }: Raster,
  fields: Map<string, Float64Array>,
): Generator<[string, Uint8Array]> {
  const { mesh, model } = problem;
  const { columns, rows, dx, dy } = lattice;
  const [west, , , north] = gridExtent(lattice);
  const points = Float32Array.from(mesh.points, (value, i) =>
    i & 1 ? (north - value) / dy : (value - west) / dx,
  );
  // One more than each pixel's cell, or zero.
  const owners = new Uint32Array(columns * rows);
  for (let cell = 0; cell < mesh.cellCount; cell++) sampleCell(owners, columns, points, mesh, cell, cell + 1);
  for (const field of chosen) {
    const values = mappedField(model, field, fields);
    const fill = (pixels: Float32Array, first: number): void => {
      for (let at = 0; at < pixels.length; at++) {
        const owner = owners[first * columns + at];
        pixels[at] = owner > 0 ? values[owner - 1] : Number.NaN;
      }
    };
    yield [
      `${field.name}.tif`,
      writeGeoTiff(lattice, { fill, description: field.label, unit: field.unit }, crs),
    ];
  }
}
