// Writes cases/data/estuary-flow.vtu, which stands in for the output of a flow model: the velocity of the
// stream function in meshes/estuary.geo, at the mesh's nodes and rounded to 1 mm/s.
//   npm run build && node scripts/make-outfall-flow.mjs [FILE]
import { writeFileSync } from 'node:fs';
import { createSimulation } from '../dist/node/index.js';

const DISCHARGE = 200;

function streamFunction(x, y) {
  const middle = 350 * Math.sin(x / 600) + 90 * Math.sin(x / 230);
  const s = (y - middle) / (170 + 40 * Math.sin(x / 310) + 1100 * (x / 6000) ** 3);
  const along = ((x - 4900) / 400) ** 2;
  return ((DISCHARGE / 2) * s * (1 - 1 / (along + (s / 0.25) ** 2))) / (1 - 1 / (along + 16));
}

function velocity(x, y) {
  const step = 0.01;
  const slope = (dx, dy) => (streamFunction(x + dx, y + dy) - streamFunction(x - dx, y - dy)) / (2 * step);
  return [slope(0, step), -slope(step, 0), 0].map((value) => Number(value.toFixed(3)));
}

function dataArray(attributes, rows) {
  const text = rows.map((row) => row.join(' ')).join('\n');
  return `<DataArray ${attributes} format="ascii">\n${text}\n</DataArray>`;
}

function rowsOf(values, width) {
  return Array.from({ length: Math.ceil(values.length / width) }, (_, row) => [
    ...values.slice(width * row, width * (row + 1)),
  ]);
}

const simulation = await createSimulation('plume', { backend: 'reference' });
simulation.dispose();
const nodes = rowsOf(simulation.mesh.points, 2);
const cells = rowsOf(simulation.mesh.triangles, 3);
const places = nodes.map((node) => [...node.map((value) => Number(value.toFixed(3))), 0]);
const offsets = cells.map((_, cell) => 3 * (cell + 1));
const triangleTypes = cells.map(() => 5);
const velocities = nodes.map(([x, y]) => velocity(x, y));

writeFileSync(
  process.argv[2] ?? new URL('../cases/data/estuary-flow.vtu', import.meta.url),
  `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0">
<UnstructuredGrid>
<Piece NumberOfPoints="${nodes.length}" NumberOfCells="${cells.length}">
<Points>
${dataArray('type="Float64" NumberOfComponents="3"', places)}
</Points>
<Cells>
${dataArray('type="Int32" Name="connectivity"', cells)}
${dataArray('type="Int32" Name="offsets"', rowsOf(offsets, 16))}
${dataArray('type="UInt8" Name="types"', rowsOf(triangleTypes, 48))}
</Cells>
<PointData>
${dataArray('type="Float64" Name="velocity" NumberOfComponents="3"', velocities)}
</PointData>
</Piece>
</UnstructuredGrid>
</VTKFile>
`,
);
