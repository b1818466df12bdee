// Writes the data of examples/creek. The valley, the town and the storm are made up, and so are the "measurements":
// they come from a run on a finer mesh. Run "npm run build" first.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'jsonc-parser';
import proj4 from 'proj4';
import { runnerImport } from 'vite';
import { createSimulation } from '../dist/node/index.js';

const writer = fileURLToPath(new URL('../src/formats/raster/write-geotiff.ts', import.meta.url));
const { writeGeoTiff } = (await runnerImport(writer, { configFile: false })).module;
process.chdir(fileURLToPath(new URL('../examples/creek', import.meta.url)));

const [X, Y] = [480000, 5280000];
const creekAt = (x) => 130 + 35 * Math.sin(x / 70);

function ground(x, y) {
  const off = y - creekAt(x);
  const valley = 0.004 * Math.abs(off) + 9 * (Math.max(0, Math.abs(y - 150) - 70) / 80) ** 2;
  return (
    412 - 0.004 * x + valley - 1.2 * Math.exp(-((off / 9) ** 2)) + 0.12 * Math.sin(x / 17) * Math.cos(y / 13)
  );
}

const lattice = { columns: 250, rows: 150, x0: X + 1, y0: Y + 1, dx: 2, dy: 2 };
const fill = (pixels, first) => {
  for (let at = 0; at < pixels.length; at++)
    pixels[at] = Math.round(128 * ground(2 * (at % 250) + 1, 299 - 2 * (first + Math.floor(at / 250)))) / 128;
};
writeFileSync(
  'terrain.tif',
  writeGeoTiff(lattice, { fill, description: 'ground', unit: 'm' }, { epsg: 32632 }),
);

const inDegrees = ([x, y]) =>
  proj4('EPSG:32632', 'WGS84', [X + x, Y + y]).map((angle) => Number(angle.toFixed(8)));
const polygon = (ring, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]].map(inDegrees)] },
});
const box = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];
const writeShapes = (name, features) =>
  writeFileSync(
    name,
    `{"type": "FeatureCollection", "features": [\n${features.map((each) => JSON.stringify(each)).join(',\n')}\n]}\n`,
  );

const terraces = [0, 1, 2, 3, 4, 5].map((k) => box(290 + 12 * k, 150, 12, 14));
const detached = [0, 1, 2, 3, 4].flatMap((k) => [
  box(270 + 28 * k, 185, 14, 12),
  box(60 + 26 * k, 95, 14, 12),
]);
writeShapes(
  'houses.geojson',
  [...terraces, ...detached].map((ring) => polygon(ring)),
);
const bank = (side) => Array.from({ length: 26 }, (_, k) => [20 * k, creekAt(20 * k) + 10 * side]);
writeShapes('land.geojson', [
  polygon(box(0, 215, 500, 85), { use: 'forest' }),
  polygon(box(255, 140, 165, 68), { use: 'town' }),
  polygon([...bank(-1), ...bank(1).reverse()], { use: 'creek' }),
]);

const clock = (minutes) =>
  `14.06.2024 ${15 + Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
const comma = (value, digits) => value.toFixed(digits).replace('.', ',');
const flows = Array.from(
  { length: 13 },
  (_, k) => `${clock(5 * k)};${k === 9 ? '-999' : comma(2 + 58 * ((k / 4) * Math.exp(1 - k / 4)) ** 4, 1)}`,
);
writeFileSync('inflow.csv', `Date (CEST);Discharge (m3/s)\n${flows.join('\n')}\n`);
writeFileSync(
  'gauges.csv',
  `name,easting,northing\nbridge,${X + 220},${Y + 130}\nterrace,${X + 325},${Y + 145}\nschool,${X + 300},${Y + 250}\n`,
);

const { observations: _, ...spec } = parse(readFileSync('creek.jsonc', 'utf8'));
const marks = [
  [100, 120],
  [160, 125],
  [280, 160],
  [380, 150],
  [440, 170],
].map(([x, y]) => [X + x, Y + y]);
const simulation = await createSimulation({
  ...spec,
  mesh: { ...spec.mesh, refine: 1 },
  probes: { bridge: [X + 220, Y + 130], ...marks },
});
const levels = [];
for (let minutes = 10; minutes <= 60; minutes += 2) {
  await simulation.advance({ to: 60 * minutes });
  const { probes } = await simulation.summary();
  levels.push(
    `${new Date(Date.UTC(2024, 5, 14, 13, minutes)).toISOString().replace(':00.000', '')},${probes.bridge.level.toFixed(2)}`,
  );
}
const { peaks } = await simulation.summary();
simulation.dispose();
writeFileSync('bridge.csv', `# Made up: from a run on a finer mesh.\ntime,level\n${levels.join('\n')}\n`);
const rows = marks.map((place, k) => `${place},${peaks[k].level.value.toFixed(2)}`);
writeFileSync('marks.csv', `# Made up: from a run on a finer mesh.\nx,y,level\n${rows.join('\n')}\n`);
