// GeoJSON (RFC 7946), which is also the form in which shapefiles and WKT arrive.
import { type ParseError, parse } from 'jsonc-parser';
import { InputError } from '../../errors.ts';
import type { Point } from '../../mesh/mesher/outline.ts';
import { quote } from '../io/text.ts';
import type { Attribute, Shape, ShapeFile } from './shape.ts';

export interface Feature {
  geometry?: Geometry | null;
  properties?: Record<string, unknown> | null;
}

interface Geometry {
  type?: string;
  coordinates?: unknown;
  geometries?: Geometry[];
}

/** By type: what it makes, and how deep its positions lie. */
const TYPES = new Map<string, [Shape['kind'], depth: number]>([
  ['point', ['point', 0]],
  ['linestring', ['line', 1]],
  ['polygon', ['polygon', 2]],
]);

export function readGeoJson(text: string, file: string): ShapeFile {
  const root = parseJson(text, file);
  const features =
    root.type === 'FeatureCollection' ? root.features : [root.type === 'Feature' ? root : { geometry: root }];
  if (!Array.isArray(features))
    throw new InputError(`${file}: a FeatureCollection needs a list of "features".`);
  const name = (root.crs as { properties?: { name?: unknown } } | undefined)?.properties?.name;
  return { shapes: shapesOf(features, file), crs: typeof name === 'string' ? name : undefined };
}

function parseJson(text: string, file: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch {
    const errors: ParseError[] = [];
    // The slower parser knows where the fault is, and forgives comments and trailing commas.
    const root = /[[{]{100}/.test(text) ? undefined : parse(text, errors, { allowTrailingComma: true });
    if (root && errors.length === 0) return root;
    const line = text.slice(0, errors[0]?.offset ?? 0).split('\n').length;
    throw new InputError(
      `${file}, line ${line}: this is not JSON. Look for a missing comma or bracket, or write the file again.`,
    );
  }
}

export function shapesOf(features: readonly (Feature | null)[], file: string): Shape[] {
  return features.flatMap((feature, index) => {
    const label = features.length > 1 ? `${file}, shape ${index + 1}` : file;
    const entries = Object.entries(feature?.properties ?? {}).flatMap(
      ([key, value]): [string, Attribute][] =>
        value === null || value === undefined || Number.isNaN(value)
          ? []
          : [
              [
                key,
                typeof value === 'number'
                  ? value
                  : typeof value === 'object'
                    ? JSON.stringify(value)
                    : String(value),
              ],
            ],
    );
    const attributes = new Map(entries);
    const geometry = feature?.geometry;
    const members = Array.isArray(geometry?.geometries) ? geometry.geometries : [geometry];
    return members
      .flatMap((member) => (member ? partsOf(member, label) : []))
      .map((part) => ({ ...part, attributes, label }));
  });
}

function partsOf({ type, coordinates }: Geometry, label: string): Pick<Shape, 'kind' | 'paths'>[] {
  const name = typeof type === 'string' ? type.toLowerCase() : '';
  const [kind, depth] = TYPES.get(name.replace(/^multi/, '')) ?? [];
  if (!kind)
    throw new InputError(
      `${label}: ${quote(name)} is not a kind of shape. Use GeoJSON's points, lines and polygons.`,
    );
  const listed = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    throw new InputError(`${label}: the coordinates do not fit a ${type}. Check their brackets.`);
  };
  const pointOf = (position: unknown): Point => {
    const [x, y] = listed(position);
    if (Number.isFinite(x) && Number.isFinite(y)) return [x as number, y as number];
    throw new InputError(
      `${label}: ${quote(JSON.stringify(position))} is not a position. Give two numbers, x and y.`,
    );
  };
  return (name.startsWith('multi') ? listed(coordinates) : [coordinates])
    .filter((part) => listed(part).length > 0)
    .map((part) => {
      const paths = depth === 2 ? listed(part) : [depth === 1 ? part : [part]];
      return { kind, paths: paths.map((path) => listed(path).map(pointOf)) };
    });
}
