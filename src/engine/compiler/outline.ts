// What WGSL files declare and what their functions use, as the parser sees it.

import type * as Ast from 'wgsl_reflect';
import { InputError } from '../../errors.ts';
import type { ShaderFile } from '../../shaders.ts';
import { Declarations, ShaderError } from './parse.ts';

/** The names from outside a function that it uses, and those of them that it assigns to. */
interface Uses {
  named: Set<string>;
  assigned: Set<string>;
}

/** The declarations of several files, as one module. No name may be declared twice. */
export class Outline {
  private readonly homes = new Map<string, ShaderFile>();

  constructor(files: readonly ShaderFile[]) {
    for (const file of files) {
      for (const name of inFile(file, () => Declarations.of(file.text).names)) {
        const other = this.homes.get(name);
        if (other)
          throw new InputError(`${file.name}: "${name}" is declared in ${other.name} as well. Rename one.`);
        this.homes.set(name, file);
      }
    }
  }

  get names(): string[] {
    return [...this.homes.keys()];
  }

  fileOf(name: string): ShaderFile | undefined {
    return this.homes.get(name);
  }

  get(name: string): Ast.Statement | undefined {
    const file = this.homes.get(name);
    return file && inFile(file, () => Declarations.of(file.text).get(name));
  }

  /** The types of a function's parameters and of its result, as in `(u32, Values) -> State`. */
  signatureOf(name: string): string | undefined {
    const declared = this.functionNamed(name);
    const types = declared?.args.map(({ type }) => typeName(type)).join(', ');
    return declared && `(${types})${declared.returnType ? ` -> ${typeName(declared.returnType)}` : ''}`;
  }

  /** The value of a constant that is written as a number. */
  literalOf(name: string): number | undefined {
    const value = (this.get(name) as Ast.Const | undefined)?.value;
    return value?.astNodeType === 'number' ? Number.parseFloat((value as Ast.StringExpr).value) : undefined;
  }

  /** Every name that a function uses, itself or through those that it calls. */
  namesReachedFrom(entry: string): Set<string> {
    const reached = new Set([entry]);
    for (const name of reached) for (const used of this.usesOf(name).named) reached.add(used);
    return reached;
  }

  namesAssignedFrom(entry: string): Set<string> {
    return new Set([...this.namesReachedFrom(entry)].flatMap((name) => [...this.usesOf(name).assigned]));
  }

  private functionNamed(name: string): Ast.Function | undefined {
    const declared = this.get(name);
    return declared?.astNodeType === 'function' ? (declared as Ast.Function) : undefined;
  }

  private usesOf(name: string): Uses {
    const declared = this.functionNamed(name);
    if (!declared) return NOTHING;
    if (!knownUses.has(declared)) knownUses.set(declared, findUses(declared));
    return knownUses.get(declared) as Uses;
  }
}

const NOTHING: Uses = { named: new Set(), assigned: new Set() };
const knownUses = new WeakMap<Ast.Function, Uses>();

function inFile<Result>({ name }: ShaderFile, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof ShaderError)) throw error;
    throw new InputError(`${name}${error.line ? `:${error.line}` : ''}: ${error.message}`);
  }
}

function typeName(type: Ast.Type): string {
  const { name, format } = type as Ast.TemplateType;
  if (!format) return name;
  return /^vec\d$/.test(name) ? name + format.name[0] : `${name}<${typeName(format)}>`;
}

/** The members of a node of the syntax tree that hold statements or expressions. */
const BRANCHES =
  'body condition elseif else init increment continuing cases variable value left right args postfix index'.split(
    ' ',
  );

function findUses({ args, body }: Ast.Function): Uses {
  const uses: Uses = { named: new Set(), assigned: new Set() };
  const locals = args.map(({ name }) => name);
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    const outerLocals = locals.length;
    const { astNodeType: kind, name, variable } = node as Ast.Var & Ast.Assign;
    if (Array.isArray(node)) node.forEach(visit);
    else
      for (const branch of kind === 'for' ? ['init', ...BRANCHES] : BRANCHES)
        visit((node as Record<string, unknown>)[branch]);
    if (Array.isArray(node) || kind === 'for') locals.length = outerLocals;
    if (kind === 'let' || kind === 'var' || kind === 'const') locals.push(name);
    if ((kind === 'varExpr' || kind === 'callExpr' || kind === 'call') && !locals.includes(name))
      uses.named.add(name);
    const target = (variable as Ast.VariableExpr | undefined)?.name;
    if (target && !locals.includes(target)) uses.assigned.add(target);
  };
  visit(body);
  return uses;
}
