// Meshes and their arrays in NetCDF files that follow the UGRID 1.0 conventions.
import type { Arrays, DataArray } from '../../mesh/mesh.ts';
import { MAX_POLYGON_CORNERS } from '../io/limits.ts';
import { quote } from '../io/text.ts';
import { Draft } from '../mesh/draft.ts';
import { joinComponents } from '../mesh/vectors.ts';
import { parseTimeUnit } from '../table/time-units.ts';
import { type Dataset, openDataset, unpack, type Variable } from './dataset.ts';

export async function readUgrid(bytes: Uint8Array, file: string): Promise<Draft> {
  const dataset = await openDataset(bytes, file);
  const draft: Draft = new Draft(file);
  const [topology, second] = [...dataset.values()].filter(({ attributes }) =>
    attributes.has('face_node_connectivity'),
  );
  if (!topology) {
    draft.fail(
      'this NetCDF or HDF5 file holds no UGRID mesh of two dimensions. For values on a grid, convert it with "gdal_translate -of GTiff".',
    );
  }
  if (second) draft.notes.push(`The file has several meshes; ${quote(topology.name)} was read.`);
  const named = (key: string): Variable[] =>
    (topology.attributes.get(key) ?? '')
      .trim()
      .split(/\s+/)
      .map(
        (name) =>
          dataset.get(name) ??
          draft.fail(
            `the ${key} of ${quote(topology.name)} is ${quote(name)}, but there is no such variable.`,
          ),
      );
  const isNorthing = ({ name, attributes }: Variable): boolean =>
    /^lat|y_coord|^y$|_y$/i.test(attributes.get('standard_name') ?? name);
  const coordinates = named('node_coordinates');
  const [x, y] = isNorthing(coordinates[0]) ? [coordinates[1], coordinates[0]] : coordinates;
  const [faces] = named('face_node_connectivity');
  if (x?.shape.length !== 1 || `${x.shape}` !== `${y?.shape}` || faces.shape.length !== 2)
    draft.fail(
      `${quote(topology.name)} needs two node coordinates of one length, and a table of its faces' nodes.`,
    );
  const start = Number(faces.attributes.get('start_index') ?? 0);
  const ys = unpack(y);
  for (const [node, east] of unpack(x).entries()) draft.addPoint(node + start, east, ys[node]);
  const faceAxis = Math.max(0, faces.dimensions.indexOf(topology.attributes.get('face_dimension') ?? ''));
  addFaces(draft, faces, faceAxis, start);
  draft.crs = crsOf(dataset, x);
  const others = [...dataset.values()].filter(
    (variable) => ![x, y, faces].includes(variable) && !variable.attributes.has('CLASS'),
  );
  addArrays(draft, dataset, others, { pointData: x.dimensions[0], cellData: faces.dimensions[faceAxis] });
  return draft;
}

function addFaces(draft: Draft, faces: Variable, faceAxis: number, start: number): void {
  const [count, most] = [faces.shape[faceAxis], faces.shape[1 - faceAxis]];
  if (most > MAX_POLYGON_CORNERS)
    draft.fail(
      `faces have up to ${most} nodes, and the limit is ${MAX_POLYGON_CORNERS}. Check "face_dimension".`,
    );
  const nodes = faces.read();
  const filler = Number(faces.attributes.get('_FillValue') ?? Number.NaN);
  for (let face = 0; face < count; face++) {
    let corners = 0;
    for (let k = 0; k < most; k++) {
      const node = nodes[faceAxis === 0 ? most * face + k : count * k + face];
      if (!(node >= start) || node === filler) continue;
      draft.addCorner(node);
      corners++;
    }
    if (corners < 3)
      draft.fail(`face ${face + start} has ${corners} nodes. Check "start_index" and "_FillValue".`);
    draft.endCell(face + start);
  }
}

function crsOf(dataset: Dataset, x: Variable): string | undefined {
  if (/^degrees?_?e/i.test(x.attributes.get('units') ?? '')) return 'EPSG:4326';
  for (const key of ['epsg', 'EPSG_code', 'epsg_code', 'crs_wkt', 'spatial_ref', 'wkt', 'proj4_params']) {
    for (const { attributes } of dataset.values()) {
      const text = attributes.get(key)?.trim();
      // Delft3D writes 0 for a system that it was not told.
      if (text && !/^(EPSG:)?0$/.test(text)) return text;
    }
  }
  return undefined;
}

/** The standard names of the water's velocity, and then what some models call it. */
const VELOCITIES = [
  [/(eastward_sea_water|sea_water_x)_velocity$/, /(northward_sea_water|sea_water_y)_velocity$/],
  [/(^|_)(ucx|u|ua|vx|u-vel|velocity_x)$/i, /(^|_)(ucy|v|va|vy|v-vel|velocity_y)$/i],
];

/** `places` are the dimensions that count the nodes and the faces. */
function addArrays(
  draft: Draft,
  dataset: Dataset,
  variables: Variable[],
  places: Record<keyof Arrays, string>,
): void {
  const isPlaced = ({ dimensions }: Variable): boolean =>
    Object.values(places).includes(dimensions.at(-1) ?? '');
  const unitOf = ({ dimensions }: Variable): ReturnType<typeof parseTimeUnit> =>
    parseTimeUnit(dataset.get(dimensions[0])?.attributes.get('units') ?? '');
  const timed = variables.find(
    (variable) =>
      isPlaced(variable) && variable.shape.length === 2 && unitOf(variable) && variable.shape[0] > 0,
  );
  const steady = variables.filter((variable) => isPlaced(variable) && variable.shape.length === 1);
  const changing = variables.filter(
    (variable) =>
      isPlaced(variable) && variable.shape.length === 2 && variable.dimensions[0] === timed?.dimensions[0],
  );
  const layered = variables.filter(
    ({ shape, dimensions }) =>
      shape.length > 2 && Object.values(places).some((place) => dimensions.includes(place)),
  );
  if (layered.length > 0)
    draft.notes.push(
      `Arrays with layers (${layered.length}), such as ${quote(layered[0].name)}, were passed over.`,
    );

  const arraysOf = (chosen: Variable[], index?: number): Arrays => {
    const on = (place: string): Map<string, DataArray> => {
      const here = chosen.filter(({ dimensions }) => dimensions.at(-1) === place);
      const arrays = new Map(
        here.map((variable) => [variable.name, { components: 1, values: unpack(variable, index) }]),
      );
      for (const [rule, spellings] of VELOCITIES.entries()) {
        const [x, y] = spellings.map((spelling) =>
          here.find(({ name, attributes }) =>
            spelling.test(rule === 0 ? (attributes.get('standard_name') ?? '') : name),
          ),
        );
        if (x && y) joinComponents(arrays, 'velocity', x.name, y.name);
      }
      return arrays;
    };
    return { pointData: on(places.pointData), cellData: on(places.cellData) };
  };
  const fixed = arraysOf(steady);
  for (const key of ['pointData', 'cellData'] as const)
    for (const [name, array] of fixed[key]) draft[key].set(name, array);
  const unit = timed && unitOf(timed);
  if (!timed || !unit) return;
  const clock = dataset.get(timed.dimensions[0]) as Variable;
  if (unit.since === undefined && /since/.test(clock.attributes.get('units') ?? ''))
    draft.notes.push(
      `The date in the unit of ${quote(clock.name)} cannot be read, so its times count from 0.`,
    );
  draft.history = {
    times: Array.from(unpack(clock), (time) => (unit.since ?? 0) + unit.seconds * time),
    isDated: unit.since !== undefined,
    arraysAt: (index) => arraysOf(changing, index),
  };
}
