// Reads and changes the text of a case without checking it, so that the page need not load the schema.
import { applyEdits, type JSONPath, modify, parse } from 'jsonc-parser';
import type { Case } from '../case/schema.ts';

/** For a text that has opened, and so is a case. */
export function specOf(text: string): Case {
  return parse(text, [], { allowTrailingComma: true });
}

/** Sets a key, or with `undefined` removes it. Comments and layout stay as they are. */
export function withValue(text: string, path: JSONPath, value: unknown): string {
  const edits = modify(text, path, value, {}).map((edit) => ({
    ...edit,
    content: spaced(edit.content).replace(/^, /, path.length === 1 ? ',\n  ' : ', '),
  }));
  return applyEdits(text, edits);
}

/** JSON as people write it on one line. */
export function spaced(json: string): string {
  return json.replace(
    /("(?:[^"\\]|\\.)*"|\{\})|[,:{](?! )|\}/g,
    (match, whole) => whole ?? (match === '}' ? ' }' : `${match} `),
  );
}
