import { formatPoint, InputError } from '../errors.ts';
import type { Triangulation } from './mesh.ts';

/** An error that names the mesh's file, if it has one. */
export function meshError(source: Triangulation, message: string): InputError {
  return new InputError(`${source.file ?? 'mesh'}: ${message}`);
}

/** A point by the file's own number, with its place. */
export function nodeLabel(source: Triangulation, point: number): string {
  const place = formatPoint(source.points[2 * point], source.points[2 * point + 1]);
  return `node ${source.pointNumbers?.[point] ?? point} ${place}`;
}

/** A triangle of the source by the file's own number. */
export function elementLabel(source: Triangulation, triangle: number): string {
  return `element ${source.cellNumbers?.[triangle] ?? triangle}`;
}
