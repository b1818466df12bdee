import type { DataArray } from '../../mesh/mesh.ts';
import { MAX_COLUMNS, maxInflatedBytes } from '../io/limits.ts';
import { quote, unquote } from '../io/text.ts';
import type { Draft } from './draft.ts';
import { type GmshStream, readTextCount } from './gmsh-stream.ts';
import { Numbering } from './numbering.ts';

/** One $NodeData or $ElementData section. It may cover only part of the mesh. */
export interface View extends DataArray {
  name: string;
  step: number;
  numbers: Uint32Array;
}

export function readView(stream: GmshStream, ofElements: boolean): View {
  const { scanner } = stream;
  const readTags = (): string[] =>
    Array.from({ length: scanner.claim(readTextCount(scanner), 'tags', 2, 100) }, () => {
      if (!scanner.more()) scanner.failTruncated();
      return scanner.line();
    });
  const name = unquote(readTags()[0] ?? '') || 'data';
  readTags();
  const [step, components, count = Number.NaN] = readTags().map(Number);
  if (!(Number.isInteger(components) && components >= 1 && components <= MAX_COLUMNS)) {
    scanner.fail(`the array ${quote(name)} must have from 1 to ${MAX_COLUMNS} components.`);
  }
  const numbers = new Uint32Array(scanner.claim(count, 'entries', 2 + 2 * components));
  const values = new Float64Array(components * count);
  for (let i = 0; i < count; i++) {
    numbers[i] = scanner.checkNatural(stream.int());
    for (let k = 0; k < components; k++) values[components * i + k] = stream.real();
    stream.endRecord();
  }
  // meshio's format 4.0 counts elements from 0, but their data from 1.
  if (ofElements && stream.hasElementZero && !numbers.includes(0))
    for (let i = 0; i < count; i++) numbers[i]--;
  return { name, step, components, numbers, values };
}

/** Spreads views over the points or the cells of a draft. What a view leaves out is NaN. */
export function attachViews(draft: Draft, views: View[], place: 'point' | 'cell', fileSize: number): void {
  if (views.length === 0) return;
  const numbers = draft[`${place}Numbers`].view();
  const arrays = draft[`${place}Data`];
  const numbering = new Numbering(numbers);
  const firstSteps = new Map<string, number>();
  const series = new Set<string>();
  let allowedBytes = maxInflatedBytes(fileSize);
  for (const { name, step, components, numbers: owners, values } of views) {
    let array = arrays.get(name);
    if (!array) {
      allowedBytes -= 8 * components * numbers.length;
      if (allowedBytes < 0)
        draft.fail(`there are too many nearly empty arrays, such as ${quote(name)}. Remove them.`);
      array = { components, values: new Float64Array(components * numbers.length).fill(Number.NaN) };
      arrays.set(name, array);
      firstSteps.set(name, step);
    } else if (firstSteps.get(name) !== step || array.components !== components) {
      series.add(name);
      continue;
    }
    for (let i = 0; i < owners.length; i++) {
      const index = numbering.indexOf(owners[i]);
      if (index < 0) continue;
      for (let k = 0; k < components; k++) array.values[components * index + k] = values[components * i + k];
    }
  }
  for (const name of series)
    draft.notes.push(`The array ${quote(name)} has several time steps; the first was kept.`);
}
