// The controls write their choices into the case's text, so what is downloaded or linked is what was run.
import type { JSONPath } from 'jsonc-parser';
import { type CaseFile, parseCase } from '../case/case-file.ts';
import { type Overrides, override } from '../case/overrides.ts';
import type { CaseText } from './link.ts';
import { withValue } from './text-edits.ts';

/** Checks the syntax and the keys. Formulas and files are checked when the case is set up. */
export function parse({ name, text }: CaseText): CaseFile {
  return parseCase(text, name, () => Promise.reject(new Error('Only a worker reads files.')));
}

/** Leaves comments and layout as they are. */
export function rewritten(source: CaseText, overrides: Overrides): string {
  const file = parse(source);
  let { text } = source;
  const write = (before: unknown, after: unknown, path: JSONPath): void => {
    if (JSON.stringify(before) === JSON.stringify(after)) return;
    if (isRecord(before) && isRecord(after)) {
      for (const key of Object.keys(after)) write(before[key], after[key], [...path, key]);
      return;
    }
    text = withValue(text, path, after);
  };
  write(file.spec, override(file, overrides).spec, []);
  return text;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
