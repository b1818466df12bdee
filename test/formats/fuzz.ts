import { readFileSync } from 'node:fs';
import { gzipSync } from 'fflate';
import { InputError } from '../../src/errors.ts';
import { joinBytes } from '../../src/formats/io/bytes.ts';
import { readPvd, writePvd } from '../../src/formats/mesh/pvd.ts';
import { openGeoTiff } from '../../src/formats/raster/geotiff.ts';
import { readGrid } from '../../src/formats/raster/grid.ts';
import { readShapes } from '../../src/formats/shapes/read-shapes.ts';
import { readPoints, readSeries } from '../../src/formats/table/samples.ts';
import { buildMesh } from '../../src/mesh/build/build.ts';
import { seededRandom } from '../../src/mesh/random.ts';
import { readerOf } from '../data-sources/support.ts';
import { BINARY_SAMPLES, bytesOf, readFrom, sample, TEXT_SAMPLES } from './samples.ts';
import { selafin } from './selafin.ts';

// biome-ignore format: a table
const WORDS = ['', '0', '-1', '1', '2', '3', '0.5', '1e308', '1e-320', 'nan', '4294967295', '99999999', '1e15', '"', '<', '$',
  '#', ',', ';', '\n', '\0', '__proto__', 'constructor', '%', '2024-01-01', '12:00'];

function mutate(bytes, random) {
  const below = (n) => Math.floor(random() * n);
  const at = below(bytes.length);
  const splice = (start, end, insert) => joinBytes([bytes.subarray(0, start), insert, bytes.subarray(end)]);
  const around = (pattern) => {
    const belongs = (i) => i >= 0 && i < bytes.length && pattern.test(String.fromCharCode(bytes[i]));
    let [start, end] = [at, at];
    while (belongs(start - 1)) start--;
    while (belongs(end)) end++;
    return [start, end];
  };
  const word = () => splice(...around(/[\w.]/), WORDS[below(WORDS.length)]);
  const mutations = [
    word,
    word,
    word,
    () => splice(at, at + 1, Uint8Array.of(below(256))),
    () => splice(at, at + 4, new Uint8Array(4).fill([0, 127, 255][below(3)])),
    () => splice(at, at + below(20), ''),
    () => splice(...around(/[^\n]/), ''),
    () => splice(at, at, bytes.subarray(below(bytes.length)).subarray(0, 60)),
    () => bytes.subarray(0, at),
  ];
  return mutations[below(mutations.length)]();
}

const gis = (name) => new Uint8Array(readFileSync(`test/data/gis/${name}`));
const loadMesh = async (files) => buildMesh(await readFrom(files));
const data = (title, content, reader) => ({
  title,
  files: { data: content },
  load: (files) => reader(bytesOf(files.data), 'data'),
});

export const TARGETS = [
  ...[...TEXT_SAMPLES, ...BINARY_SAMPLES].map((target) => ({ ...target, load: loadMesh })),
  { title: 'gzip', files: { mesh: gzipSync(bytesOf(sample('strip-4.1.msh'))) }, load: loadMesh },
  data('points', sample('points.csv'), readPoints),
  data('series', sample('series.csv'), readSeries),
  data('dates', sample('dates.csv'), readSeries),
  data('grid', sample('bed.asc'), readGrid),
  ...['tiled.tif', 'scaled.tif'].map((name) =>
    data(name, gis(name), async (bytes, file) => (await openGeoTiff(bytes, file, readerOf({}))).read()),
  ),
  ...['flow-classic.nc', 'flow-4.nc'].map((name) => ({
    title: name,
    files: { mesh: gis(name) },
    load: loadMesh,
  })),
  { title: 'Selafin', files: { mesh: selafin(false, 4) }, load: loadMesh },
  {
    title: 'MIKE',
    files: { mesh: readFileSync('test/data/faults/files/mike.mesh', 'utf8') },
    load: loadMesh,
  },
  ...[['zones.shp', 'zones.dbf'], ['zones.geojson'], ['zones-wkt.csv']].map((names) => ({
    title: names[0],
    files: Object.fromEntries(names.map((name) => [name, gis(name)])),
    load: (files) => readShapes(names[0], readerOf(files)),
  })),
  data('PVD', writePvd([0, 1].map((time) => ({ time, file: `${time}.vtu` }))), readPvd),
];

/** Loads damaged copies of a target, lets any error but a short InputError out, and counts the refusals. */
export async function fuzz({ files, load }, runs, seed) {
  const random = seededRandom(seed);
  const names = Object.keys(files);
  let refusals = 0;
  for (let run = 0; run < runs; run++) {
    const name = names[run % names.length];
    let bytes = bytesOf(files[name]);
    do bytes = mutate(bytes, random);
    while (random() < 0.4);
    try {
      await load({ ...files, [name]: bytes });
    } catch (error) {
      if (
        !(error instanceof InputError) ||
        error.message.length > 600 ||
        /undefined|\[object/.test(error.message)
      ) {
        throw new Error(`run ${run}: ${error}\n${Buffer.from(bytes).toString('latin1')}`, { cause: error });
      }
      refusals++;
    }
  }
  return refusals;
}
