import type { CaseData, Wanted } from '../data/case-data.ts';
import { dataSource, shapeFile } from '../data/schema.ts';
import type { Setting } from '../data/surroundings.ts';
import type { CaseFile } from './case-file.ts';

/** The keys under which a file gives shapes, and not values. */
const SHAPE_KEYS =
  /^(mesh\.(outline|holes|breaklines|boundaries)|sections\.|equation\.(sources|levees|culverts)\[\d+\]\.(within|line)$)/;

/** Reads the files that some parts of a case name, if any. Only then are the readers loaded. `parts` are by their keys. */
export async function loadData(
  { path, readFile }: CaseFile,
  setting: Omit<Setting, 'path' | 'readFile'>,
  parts: Record<string, unknown>,
  points: Wanted['shapes'] = new Map(),
): Promise<CaseData | undefined> {
  const wanted: Wanted = { values: new Map(), shapes: new Map(points) };
  for (const [where, part] of Object.entries(parts)) gather(part, where, wanted);
  if (wanted.values.size + wanted.shapes.size === 0) return undefined;
  const { CaseData } = await import('../data/case-data.ts');
  return CaseData.open(wanted, { ...setting, path, readFile });
}

function gather(part: unknown, where: string, wanted: Wanted): void {
  if (typeof part !== 'object' || part === null) return;
  // A whole section is never data, whatever its keys are called.
  if (!Array.isArray(part) && where.includes('.')) {
    const [shapes, values] = SHAPE_KEYS.test(where)
      ? [shapeFile.safeParse(part).data]
      : [undefined, dataSource.safeParse(part).data];
    if (shapes) return void wanted.shapes.set(where, shapes);
    if (values) return void wanted.values.set(where, values);
  }
  for (const [key, inner] of Object.entries(part))
    gather(inner, Array.isArray(part) ? `${where}[${key}]` : `${where}.${key}`, wanted);
}
