import type { Point } from '../../mesh/mesher/outline.ts';

export type Attribute = string | number;

/** One point, line or polygon. A line may stand for a polygon, and is then closed; a polygon may stand for its rings. */
export interface Shape {
  kind: 'point' | 'line' | 'polygon';
  /** The point, the line, or the outer ring and then the holes. */
  paths: Point[][];
  attributes: Map<string, Attribute>;
  /** Its file and its place there, for messages. */
  label: string;
}

export interface ShapeFile {
  shapes: Shape[];
  crs?: string;
}

export function coordinatesIn(shapes: readonly Shape[]): number[] {
  return shapes.flatMap(({ paths }) => paths.flat(2));
}

/** A shape as lines, of which a polygon's end where they start. */
export function linesOf({ kind, paths }: Shape): Point[][] {
  return kind === 'polygon'
    ? paths.map((ring) => (`${ring[0]}` === `${ring.at(-1)}` ? ring : [...ring, ring[0]]))
    : paths;
}
