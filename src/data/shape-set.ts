// Shapes from a case's files, in the mesh's coordinates.
import { formatPoint, InputError, suggest } from '../errors.ts';
import { expandPath } from '../formats/io/files.ts';
import { quote } from '../formats/io/text.ts';
import { readShapes } from '../formats/shapes/read-shapes.ts';
import { type Attribute, coordinatesIn, type Shape } from '../formats/shapes/shape.ts';
import type { Crs } from '../geo/crs.ts';
import { type Box, boxOf } from '../mesh/box.ts';
import type { ShapeSource } from './schema.ts';
import type { Surroundings } from './surroundings.ts';

export class ShapeSet {
  private readonly name: string;
  private readonly surroundings: Surroundings;
  /** As they were read, file by file. */
  readonly files: { shapes: Shape[]; extent: Box; crs?: Crs }[] = [];

  private constructor(name: string, surroundings: Surroundings) {
    this.name = name;
    this.surroundings = surroundings;
  }

  /** With `rowsArePoints`, each row of a table is a shape of its own. */
  static async open(
    { file, where = {} }: ShapeSource,
    surroundings: Surroundings,
    rowsArePoints = false,
  ): Promise<ShapeSet> {
    const set = new ShapeSet(file, surroundings);
    const paths = expandPath(surroundings.pathOf(file), surroundings.read);
    for (const path of paths.filter(
      (each) => paths.length === 1 || !/\.(prj|dbf|shx|cpg|qmd)$/i.test(each),
    )) {
      const { shapes, crs } = await readShapes(path, surroundings.read, rowsArePoints);
      const extent = boxOf(coordinatesIn(shapes));
      set.files.push({ shapes, extent, crs: await surroundings.map.declare(crs, extent, file) });
    }
    for (const [key, wanted] of Object.entries(where)) {
      const all = set.files.flatMap(({ shapes }) => shapes);
      const attribute = attributeCalled(key, all, file);
      const texts = [wanted].flat().map(String);
      for (const each of set.files)
        each.shapes = each.shapes.filter(({ attributes }) => texts.includes(`${attributes.get(attribute)}`));
      if (set.files.some(({ shapes }) => shapes.length > 0)) continue;
      const found = [...new Set(all.map(({ attributes }) => `${attributes.get(attribute) ?? ''}`))].slice(
        0,
        20,
      );
      throw new InputError(
        `${file}: no shape has ${quote(texts[0])} for ${quote(attribute)}. ${suggest(texts[0], found)}`,
      );
    }
    if (!set.files.some(({ shapes }) => shapes.length > 0))
      throw new InputError(`${file}: there are no shapes in it. Write it again.`);
    return set;
  }

  /** Those that lie clear of the mesh, file and all, are refused. */
  placed(): Shape[] {
    const { surroundings, name } = this;
    const shapes = this.files.flatMap(({ shapes: own, extent, crs }) => {
      const transform = surroundings.map.transformFrom(crs, extent, name);
      if (!transform) return own;
      return own.map((shape) => ({
        ...shape,
        paths: shape.paths.map((path) => path.map(([x, y]) => transform.forward(x, y))),
      }));
    });
    const coordinates = coordinatesIn(shapes);
    if (coordinates.some(Number.isNaN)) {
      const [x, y] = this.files[0].extent;
      throw new InputError(
        `${name}: places such as ${formatPoint(x, y)} cannot be projected to the mesh's system. Check the file's.`,
      );
    }
    surroundings.checkCover(undefined, boxOf(coordinates), name, false);
    return shapes;
  }
}

/** The name of an attribute as the shapes spell it. */
export function attributeCalled(wanted: string, shapes: readonly Shape[], file: string): string {
  const names = [...new Set(shapes.flatMap(({ attributes }) => [...attributes.keys()]))];
  const found =
    names.find((name) => name === wanted) ??
    names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  if (found === undefined)
    throw new InputError(`${file}: the shapes have no attribute ${quote(wanted)}. ${suggest(wanted, names)}`);
  return found;
}

/** An attribute that is to be a number. Some programs store numbers as text. */
export function numberIn(value: Attribute | undefined): number {
  return typeof value === 'string' && value.trim() === '' ? Number.NaN : Number(value);
}
