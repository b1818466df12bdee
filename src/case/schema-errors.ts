import type * as z from 'zod';
import { keyed } from '../data/schema.ts';
import { InputError, suggest } from '../errors.ts';
import type { Registry } from './registry.ts';
import { type Case, caseSchema, equationSchema } from './schema.ts';

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  object: 'an object in { }',
  record: 'an object in { }',
  array: 'a list in [ ]',
  string: 'text in quotes',
  boolean: 'true or false',
};

/** Checks a case's shape. The message of its one error opens with the key at fault. */
export function checkCase(candidate: unknown, registry?: Registry): Case {
  const schema = registry
    ? keyed({ ...caseSchema.shape, equation: equationSchema(registry.equations) })
    : caseSchema;
  const result = schema.safeParse(candidate, { reportInput: true });
  if (result.success) return result.data as Case;
  const issue = mostTelling(result.error.issues);
  const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
  throw new InputError(`${formatPath(path) || 'case'}: ${describe(issue)}`);
}

function formatPath(path: readonly PropertyKey[]): string {
  return path
    .map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`))
    .join('');
}

/** A misspelt key also leaves a key missing, and says more. In a union, the branch of the right kind counts. */
function mostTelling(issues: readonly Issue[]): Issue {
  const issue =
    issues.find(({ path }) => path[0] === 'version') ??
    issues.find(({ code }) => code === 'unrecognized_keys') ??
    issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const isWrongKind = ({ code, path }: Issue): boolean => path.length === 0 && code !== 'unrecognized_keys';
  const branch = issue.errors.find((errors) => !errors.some(isWrongKind));
  if (!branch) return issue;
  const inner = mostTelling(branch);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

function describe(issue: Issue): string {
  if (issue.input === undefined) return 'this key is missing. Add it.';
  if (issue.code === 'invalid_type')
    return `expected ${KINDS[issue.expected] ?? issue.message.replace(/^expected |\.$/g, '')}.`;
  if (issue.code === 'invalid_value' && issue.values.length > 1 && issue.path[0] !== 'version') {
    return `${JSON.stringify(issue.input)} is not allowed here. ${suggest(String(issue.input), issue.values.map(String))}`;
  }
  return issue.message;
}
