// What may stand at a place in a case, from its schema and its equation.
import type { JSONPath } from 'jsonc-parser';
import * as z from 'zod';
import { METHODS, methodsOf } from '../../case/method.ts';
import { type Case, caseSchema } from '../../case/schema.ts';
import type { Equation } from '../../equations/equation.ts';
import { equations } from '../../equations/registry.ts';
import { schemes } from '../../methods/muscl/schemes/registry.ts';

type Schema = z.core.JSONSchema.BaseSchema;

export interface Offer {
  name: string;
  description?: string;
}

const ROOT = z.toJSONSchema(caseSchema, { io: 'input' }) as Schema;

/** A schema, and all that it lets one choose from. Of several equations, only the case's own counts. */
function branchesOf(schema: Schema, type?: string): Schema[] {
  const others = [...(schema.anyOf ?? []), ...(schema.oneOf ?? []), ...(schema.allOf ?? [])];
  const named = schema.$ref ? ROOT.$defs?.[schema.$ref.split('/').at(-1) as string] : undefined;
  const own = (schema.properties?.type as Schema | undefined)?.const;
  if (type !== undefined && own !== undefined && own !== type) return [];
  return [
    schema,
    ...[...others, ...(named ? [named] : [])].flatMap((each) => branchesOf(each as Schema, type)),
  ];
}

function schemasAt(path: JSONPath, type?: string): Schema[] {
  return path.reduce(
    (schemas: Schema[], step) => {
      const inner = schemas.map((schema) =>
        typeof step === 'number'
          ? (schema.prefixItems?.[step] ?? schema.items)
          : schema.properties && Object.hasOwn(schema.properties, step)
            ? schema.properties[step]
            : schema.additionalProperties,
      );
      return inner.flatMap((schema) =>
        typeof schema === 'object' ? branchesOf(schema as Schema, type) : [],
      );
    },
    [ROOT],
  );
}

export function keysOfEquation(
  options?: Case['equation'],
  method?: string,
): Pick<Equation, 'initial' | 'boundaries'> | undefined {
  const listed = equations.find(({ type }) => type === options?.type) as Equation | undefined;
  try {
    return listed && { ...listed, ...listed.keysFor?.(options ?? {}, method) };
  } catch {
    // Its options are half typed.
    return listed;
  }
}

const plainly = (names: readonly string[]): Offer[] => names.map((name) => ({ name }));

/** The keys that the object at this path may have. */
export function keysAt(path: JSONPath, spec: Partial<Case>): Offer[] {
  const [section, name] = path;
  const own = keysOfEquation(spec.equation, spec.method);
  if (path.length === 1 && (section === 'initial' || section === 'exact'))
    return plainly(Object.keys(own?.initial ?? {}));
  if (path.length === 1 && section === 'sliders') return plainly(Object.keys(spec.constants ?? {}));
  if (path.length === 2 && section === 'boundaries') {
    const type = spec.boundaries?.[name]?.type ?? '';
    return plainly([
      'type',
      ...(type === 'periodic'
        ? ['with']
        : own && Object.hasOwn(own.boundaries, type)
          ? own.boundaries[type]
          : []),
    ]);
  }
  const keys = schemasAt(path, spec.equation?.type).flatMap(({ properties = {} }) => Object.keys(properties));
  return [...new Set(keys)].map((key) => ({ name: key, description: helpAt([...path, key], spec) }));
}

/** The words that the value at this path is one of, if it is such a value. */
export function wordsAt(path: JSONPath, spec: Partial<Case>): Offer[] {
  const key = path.join('.');
  if (key === 'scheme') return [...schemes];
  if (key === 'method') {
    const listed = equations.find(({ type }) => type === spec.equation?.type);
    return methodsOf(listed ?? {}).map((name) => ({ name, description: METHODS[name] }));
  }
  if (key === 'equation.type') return equations.map(({ type, description }) => ({ name: type, description }));
  if (path.length === 3 && path[0] === 'boundaries' && path[2] === 'type')
    return plainly([
      ...Object.keys(keysOfEquation(spec.equation, spec.method)?.boundaries ?? {}),
      'periodic',
    ]);
  return plainly(
    schemasAt(path, spec.equation?.type)
      .flatMap((schema) => schema.enum ?? [])
      .filter((word) => typeof word === 'string'),
  );
}

/** Whether a number may stand at this path, and so a formula too. */
export function takesFormula(path: JSONPath, spec: Partial<Case>): boolean {
  return schemasAt(path, spec.equation?.type).some(({ type }) => [type].flat().includes('number'));
}

export function helpAt(path: JSONPath, spec: Partial<Case>): string | undefined {
  return schemasAt(path, spec.equation?.type).find(({ description }) => description)?.description;
}
