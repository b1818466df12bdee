// A mesh and its arrays by the UGRID 1.0 conventions, with the names that QGIS looks for.
import type { Crs } from '../../geo/crs.ts';
import { wktOf } from '../../geo/wkt.ts';
import { cellsOf, ringOf, type Triangulation } from '../../mesh/mesh.ts';
import { doubleArea } from '../../mesh/plane.ts';
import { asciiOf, NO_DATA } from '../raster/write-geotiff.ts';
import { formatDate } from '../table/dates.ts';
import { type Attributes, bigEndian, classicHeader, type Declared } from './write-classic.ts';

export interface UgridArray {
  name: string;
  label: string;
  unit?: string;
  on?: 'node' | 'face';
  /** Those of an array that does not change. NaN is for no value. */
  values?: Float64Array;
}

export interface UgridFile {
  title: string;
  crs?: Crs;
  /** The date of t = 0, in seconds since 1970. */
  start?: number;
  arrays: UgridArray[];
  /** How many records will follow. */
  frames: number;
}

/** QGIS makes a vector of two arrays whose long names end so. */
const COMPONENTS: Record<string, string> = { vx: 'velocity, x-component', vy: 'velocity, y-component' };
const CRS_VARIABLE = 'projected_coordinate_system';

const floats = (values: Float64Array): Uint8Array =>
  bigEndian(Float32Array.from(values, (value) => (Number.isNaN(value) ? NO_DATA : value)));

/** One time, with the values of each array that changes. */
export function ugridRecord(time: number, arrays: Float64Array[]): Uint8Array[] {
  return [bigEndian(Float64Array.of(time)), ...arrays.map(floats)];
}

/** All of the file but its records. */
export function ugridHead(
  source: Triangulation,
  { title, crs, start = 0, arrays, frames }: UgridFile,
): Uint8Array[] {
  const { points } = source;
  const { sidesPerCell, corners } = cellsOf(source);
  const dimensions = {
    ...(frames > 0 && { time: 0 }),
    node: points.length / 2,
    face: corners.length / sidesPerCell,
    corner: sidesPerCell,
  };
  const declare = (name: string, type: Declared['type'], on: string[], attributes: Attributes): Declared => ({
    name,
    type,
    dimensions: on,
    attributes,
  });
  const grid_mapping = crs && CRS_VARIABLE;
  const coordinate = (axis: string): Declared =>
    declare(`mesh_node_${axis}`, 'double', ['node'], {
      standard_name: `projection_${axis}_coordinate`,
      units: 'm',
    });
  const variables = [
    declare('mesh', 'int', [], {
      cf_role: 'mesh_topology',
      topology_dimension: Int32Array.of(2),
      node_coordinates: 'mesh_node_x mesh_node_y',
      face_node_connectivity: 'mesh_face_nodes',
      face_dimension: 'face',
      grid_mapping,
    }),
    coordinate('x'),
    coordinate('y'),
    declare('mesh_face_nodes', 'int', ['face', 'corner'], {
      cf_role: 'face_node_connectivity',
      start_index: Int32Array.of(0),
      _FillValue: Int32Array.of(-1),
    }),
    ...(crs ? [declare(CRS_VARIABLE, 'int', [], crsAttributes(crs))] : []),
    ...(frames > 0
      ? [
          declare('time', 'double', ['time'], {
            standard_name: 'time',
            units: `seconds since ${formatDate(start).replace('T', ' ').replace('Z', '')}`,
          }),
        ]
      : []),
    ...arrays.map(({ name, label, unit, on = 'face', values }) =>
      declare(freeName(name), 'float', values ? [on] : ['time', on], {
        long_name: COMPONENTS[name] ?? label,
        units: unit && asciiOf(unit),
        mesh: 'mesh',
        location: on,
        grid_mapping,
        _FillValue: Float32Array.of(NO_DATA),
      }),
    ),
  ];
  const scalar = bigEndian(Int32Array.of(0));
  return [
    classicHeader(
      dimensions,
      { Conventions: 'CF-1.8 UGRID-1.0', title, source: 'Trislope' },
      variables,
      frames,
    ),
    scalar,
    ...[0, 1].map((axis) => bigEndian(points.filter((_, i) => i % 2 === axis))),
    bigEndian(anticlockwiseFaces(source)),
    ...(crs ? [scalar] : []),
    ...arrays.flatMap(({ values }) => (values ? floats(values) : [])),
  ];
}

/** NetCDF allows few characters in a name, and the mesh has taken some names. */
function freeName(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N}_]/gu, '_');
  return /^(time|mesh|node|face|corner)$|^mesh_|^projected_|^[\d_]|^$/.test(plain) ? `array_${plain}` : plain;
}

function crsAttributes(crs: Crs): Attributes {
  if (crs.epsg !== undefined) return { epsg: Int32Array.of(crs.epsg), EPSG_code: crs.name };
  const wkt = wktOf(crs);
  return wkt ? { wkt, crs_wkt: wkt } : { proj4_params: crs.definition };
}

function anticlockwiseFaces(source: Triangulation): Int32Array {
  const cells = cellsOf(source);
  const faces = new Int32Array(cells.corners.length).fill(-1);
  for (let cell = 0; cells.sidesPerCell * cell < faces.length; cell++) {
    const ring = ringOf(cells, cell);
    const isTurned = ring.length === 3 && doubleArea(source.points, ring[0], ring[1], ring[2]) < 0;
    faces.set(isTurned ? ring.reverse() : ring, cells.sidesPerCell * cell);
  }
  return faces;
}
