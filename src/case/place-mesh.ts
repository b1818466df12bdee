import type { Georeference } from '../data/georeference.ts';
import { InputError } from '../errors.ts';
import type { ReadFile } from '../formats/io/files.ts';
import { looksLikeDegrees, projectToMetres } from '../formats/mesh/degrees.ts';
import { readPrj } from '../formats/shapes/read-shapes.ts';
import { type Crs, parseCrs } from '../geo/crs.ts';
import { boxOf } from '../mesh/box.ts';
import type { Triangulation } from '../mesh/mesh.ts';

/** Projects a mesh file that is in degrees, if the case says to what, and settles the map on the mesh's system. */
export async function placeOnMap(
  source: Triangulation,
  project: string | undefined,
  map: Georeference,
  readFile: ReadFile,
): Promise<Triangulation> {
  const { file = '' } = source;
  const wanted = map.crs;
  const text = source.crs ?? (await readPrj(file, readFile));
  const own = project === undefined ? await map.declare(text, boxOf(source.points), file) : undefined;
  const isInDegrees = own ? own.isGeographic : looksLikeDegrees(source);
  if (project === undefined && !(wanted && isInDegrees)) {
    if (own && wanted && own.definition !== wanted.definition)
      map.notes.add(
        `${file} says that it is in ${own.name}, but it is taken to be in ${wanted.name}, as "crs" says.`,
      );
    return source;
  }
  const projected = await projectToMetres(
    source,
    project ?? (wanted?.epsg ? wanted.name : (wanted as Crs).definition),
  );
  await settleProjected(map, await parseCrs(projected.crs as string));
  return projected;
}

/** For a mesh that was given in degrees. */
export async function settleProjected(map: Georeference, crs: Crs): Promise<void> {
  if (map.crs && map.crs.definition !== crs.definition)
    throw new InputError(
      `mesh.project: this gives ${crs.name}, but "crs" is ${map.crs.name}. Remove one of the two.`,
    );
  await map.settle(crs);
  map.isFromDegrees = true;
}
