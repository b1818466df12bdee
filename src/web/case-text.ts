// The controls write their choices into the case's text, so what is downloaded or linked is what was run.
import { applyEdits, type JSONPath, modify } from 'jsonc-parser';
import { type CaseFile, parseCase } from '../case/case-file.ts';
import { type Overrides, override } from '../case/overrides.ts';
import { stem } from './format.ts';
import type { CaseText } from './link.ts';
import type { MeshOutline } from './worker/jobs.ts';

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
    const gap = path.length === 1 ? ',\n  ' : ', ';
    const edits = modify(text, path, after, {}).map((edit) => ({
      ...edit,
      content: edit.content.replace(/^,/, gap),
    }));
    text = applyEdits(text, edits);
  };
  write(file.spec, override(file, overrides).spec, []);
  return text;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A case to start from, for a mesh that comes without one. */
export function starterCase({ name, box: [x0, y0, x1, y1], boundaries }: MeshOutline): CaseText {
  const quoted = JSON.stringify;
  const rounded = (value: number): number => Number(value.toPrecision(10));
  const conditions = boundaries.map((boundary) => `    ${quoted(boundary)}: { "type": "open", "u": 0 }`);
  const text = `{
  "version": 2,
  "title": ${quoted(name)},
  "description": "A bump makes one turn about the middle of your mesh. Edit the case to make it yours.",
  "constants": {
    "xc": ${rounded((x0 + x1) / 2)},
    "yc": ${rounded((y0 + y1) / 2)},
    "radius": ${rounded(Math.min(x1 - x0, y1 - y0) / 5)}
  },
  "mesh": ${quoted(name)},
  "equation": { "type": "advection", "velocity": ["yc - y", "x - xc"] },
  "initial": { "u": "exp(-4 * (hypot(x - xc - radius, y - yc) / radius)^2)" },
  "boundaries": {
${conditions.join(',\n')}
  },
  "time": { "end": "2 * pi" }
}
`;
  return { name: `${stem(name)}.jsonc`, text };
}
