// Cases on other people's public data, which is not part of the project, and how each is judged against measurements.
// The data is looked for in the folder TRISLOPE_SHARED, by default ../shared.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'jsonc-parser';

const SHARED = process.env.TRISLOPE_SHARED ?? fileURLToPath(new URL('../../shared', import.meta.url));
const [MONAI, MEREWETHER] = ['monai', 'merewether'].map((name) => join(SHARED, 'field', name));
const AEROFOIL = join(SHARED, 'meshes/su2/su2_mesh_NACA0012_inv.su2');

export const hasFieldData = [MONAI, MEREWETHER, AEROFOIL].every((path) => existsSync(path));

/** The lines of a text that start with a number. */
export const rowsOf = (text) =>
  text
    .split('\n')
    .map((line) =>
      line
        .trim()
        .split(/[,\s]+/)
        .map(Number.parseFloat),
    )
    .filter(([first]) => Number.isFinite(first));
const readRows = (...path) => rowsOf(readFileSync(join(...path), 'utf8'));
const rms = (errors) => Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);

/** The 1:400 model of the Okushiri tsunami, by CRIEPI. */
export function monai() {
  const spec = parse(readFileSync(join(MONAI, 'monai.jsonc'), 'utf8'));
  for (const data of [spec.equation.bed, spec.boundaries.wave.level]) data.file = join(MONAI, data.file);
  return spec;
}

/** The RMS errors at gauges 5, 7 and 9 in mm, from the text of probes.csv. */
export function monaiErrors(probes) {
  const [columns, rows] = [probes.split('\n')[0].trim().split(','), rowsOf(probes)];
  const measured = readRows(MONAI, 'output_ch5-7-9.txt');
  return ['ch5', 'ch7', 'ch9'].map((gauge, index) =>
    rms(rows.map((row, at) => 1000 * row[columns.indexOf(`${gauge}.level`)] - 10 * measured[at][index + 1])),
  );
}

/** A formula that is true inside a polygon: a ray to the east then crosses an odd number of its sides. */
function inside(polygon) {
  const crossings = polygon.flatMap(([x0, y0], index) => {
    const [x1, y1] = polygon[(index + 1) % polygon.length];
    if (y0 === y1) return [];
    const [east, north, otherNorth] = [x0, y0, y1].map((coordinate) => coordinate.toFixed(2));
    const slope = ((x1 - x0) / (y1 - y0)).toPrecision(6);
    return `((y<${north}) != (y<${otherNorth}) && x<${east}+(y-${north})*(${slope}) ? -1:1)`;
  });
  return `${crossings.join(' * ')} < 0`;
}

/** The urban flood of June 2007, surveyed by the Water Research Laboratory (UNSW). The houses are holes. */
export function merewether() {
  // House 30 lies within 29, and 32 and 33 have a file for their union.
  const houses = readdirSync(join(MEREWETHER, 'houses')).filter((name) => !/^house03[023]\.csv/.test(name));
  return {
    mesh: {
      outline: readRows(MEREWETHER, 'extent.csv'),
      sides: ['south', 'east', 'north', 'west'],
      holes: houses.map((name) => readRows(MEREWETHER, 'houses', name)),
      size: 4,
    },
    equation: {
      type: 'shallow-water',
      bed: { file: join(MEREWETHER, 'topography1.asc.gz'), fill: 50 },
      manning: `${inside(readRows(MEREWETHER, 'Road/RoadPolygon.csv'))} ? 0.02 : 0.04`,
      rain: 'hypot(x - 382265, y - 6354280) < 10 ? 19.7 / (100 * pi) : 0',
    },
    initial: { h: 0 },
    boundaries: { north: { type: 'open' }, east: { type: 'open' }, '*': { type: 'wall' } },
    time: { end: 1000 },
  };
}

/** The RMS error of the five peak levels in m, each at the nearest cell that was wet. */
export async function merewetherError(simulation) {
  const { points, cells } = simulation.mesh;
  const [depths, beds] = [await simulation.field('maxDepth'), await simulation.field('bed')];
  const centre = (cell, axis) => cells[cell].reduce((sum, point) => sum + points[2 * point + axis], 0) / 3;
  const wet = [...cells.keys()].filter((cell) => depths[cell] > 0.01);
  const errors = readRows(MEREWETHER, 'Observations/ObservationPoints.csv').map(([x, y, , , level]) => {
    const distance = (cell) => Math.hypot(centre(cell, 0) - x, centre(cell, 1) - y);
    const nearest = wet.reduce((best, cell) => (distance(cell) < distance(best) ? cell : best));
    return beds[nearest] + depths[nearest] - level;
  });
  return rms(errors);
}

/** Mach 0.8 at 1.25° on the NACA 0012 mesh of SU2's tutorials, from an impulsive start. */
export function aerofoil(end) {
  const stream = { rho: 1.4, vx: '0.8 * cos(1.25 * pi / 180)', vy: '0.8 * sin(1.25 * pi / 180)', p: 1 };
  return {
    mesh: AEROFOIL,
    equation: { type: 'euler' },
    initial: stream,
    boundaries: { airfoil: { type: 'wall' }, farfield: { type: 'open', ...stream } },
    time: { end },
    probes: { nose: [-0.002, 0], upper: [0.4, 0.08], lower: [0.4, -0.08] },
  };
}
