import type { CaseData } from '../data/case-data.ts';
import type { Georeference } from '../data/georeference.ts';
import type { DataSource, Numeric, Quantity, Shapes, VectorQuantity } from '../data/schema.ts';
import type { Formulas } from '../equations/equation.ts';
import { InputError } from '../errors.ts';
import type { Forcing } from '../forcing/forcing.ts';
import type { Shape } from '../formats/shapes/shape.ts';
import { dependences } from '../formula/algebra.ts';
import { atStart, dialExpression, dialsIn } from '../formula/dials.ts';
import type { Expression, Variable } from '../formula/expression.ts';
import { parseFormula } from '../formula/parse.ts';
import type { Point } from '../mesh/mesher/outline.ts';
import { constantsIn } from './constants-in.ts';
import type { Case } from './schema.ts';
import type { Slider } from './sliders.ts';

export const SPACE: Record<string, Variable> = { x: 'x', y: 'y' };
const SPACE_AND_TIME: Record<string, Variable> = { ...SPACE, t: 't' };

const MAX_CHAIN = 100;

/** The case's constants, each parsed when it is first used, so that their order does not matter. */
class Constants extends Map<string, Expression> {
  private readonly open: string[] = [];
  private readonly parse: (name: string) => Expression;

  constructor(names: string[], parse: (name: string) => Expression) {
    super(names.map((name) => [name, undefined as never]));
    this.parse = parse;
  }

  override get(name: string): Expression | undefined {
    if (!this.has(name) || super.get(name)) return super.get(name);
    if (this.open.includes(name) || this.open.length > MAX_CHAIN) {
      const chain = [...this.open.slice(Math.max(this.open.indexOf(name), this.open.length - 5)), name].join(
        ' → ',
      );
      throw new InputError(`constants.${name}: this depends on itself, or on too long a chain (${chain}).`);
    }
    this.open.push(name);
    this.set(name, this.parse(name));
    this.open.pop();
    return super.get(name);
  }
}

export class CaseFormulas implements Formulas {
  /** By key: what has been read of the equation, the boundaries and the initial values. */
  readonly given = new Map<string, Expression>();
  private readonly data?: CaseData;
  private readonly forcing?: Forcing;
  private readonly map?: Georeference;
  private readonly sources: NonNullable<Case['constants']>;
  private readonly constants: Constants;
  /** Set for a run that is steered, with the constants as they follow from the sliders. */
  private steering?: { sliders: Slider[]; constants: Constants; values: number[]; turns: number };

  /** Without `data`, it serves for fixed numbers only. */
  constructor(
    { constants = {} }: Pick<Case, 'constants'>,
    data?: CaseData,
    map?: Georeference,
    forcing?: Forcing,
  ) {
    this.sources = constants;
    this.map = map;
    this.data = data;
    this.forcing = forcing;
    for (const name of Object.keys(constants)) {
      if (!/^[A-Za-z_]\w*$/.test(name) || ['x', 'y', 't', 'pi'].includes(name)) {
        throw new InputError(
          `constants.${name}: a name is made of letters, digits and _, and is not x, y, t or pi.`,
        );
      }
    }
    this.constants = new Constants(Object.keys(constants), (name) =>
      this.expression(constants[name], `constants.${name}`),
    );
  }

  /** From now on, formulas follow these sliders wherever they can, and each slider learns where it is used. */
  steerBy(sliders: Slider[]): void {
    const constants: Constants = new Constants(Object.keys(this.sources), (name) => {
      const [slider, source] = [sliders.find((each) => each.name === name), this.sources[name]];
      if (slider) return dialExpression(slider);
      if (typeof source === 'object') return this.constants.get(name) as Expression;
      return parseFormula(source, {
        where: `constants.${name}`,
        variables: SPACE_AND_TIME,
        names: constants,
      });
    });
    this.steering = { sliders, constants, values: sliders.map(({ value }) => value), turns: 0 };
  }

  get revision(): number {
    const { steering } = this;
    if (steering?.sliders.some(({ value }, index) => value !== steering.values[index])) {
      steering.values = steering.sliders.map(({ value }) => value);
      steering.turns++;
    }
    return (this.data?.frames.revision ?? 0) + (this.forcing?.revision ?? 0) + (steering?.turns ?? 0);
  }

  get hasFrames(): boolean {
    return (this.data?.frames.series.length ?? 0) > 0;
  }

  /** Finds mistakes in constants that nothing uses. */
  checkConstants(): void {
    for (const name of this.constants.keys()) this.constants.get(name);
  }

  expression(
    source: Quantity,
    where: string,
    variables = SPACE_AND_TIME,
    isSteerable = 't' in variables,
  ): Expression {
    const plain =
      typeof source === 'object'
        ? this.fromData(source, where)
        : parseFormula(source, { where, variables, names: this.constants });
    const allowed = Object.values(variables).map(
      (name) => ({ x: 'space', y: 'space', t: 'time', state: 'state' })[name],
    );
    const stray = dependences(plain).find((dependence) => !allowed.includes(dependence));
    if (stray)
      throw new InputError(`${where}: this may not vary in ${stray}, but it uses something that does.`);
    const [section] = where.split('.');
    const expression =
      (section !== 'constants' && this.steered(source, where, variables, isSteerable)) || plain;
    if (!['equation', 'boundaries', 'initial'].includes(section)) return expression;
    this.given.set(where, expression);
    return section === 'initial' ? expression : (this.forcing?.add(expression, where) ?? expression);
  }

  /** A formula that follows the sliders, if it is to. */
  private steered(
    source: Quantity,
    where: string,
    variables: Record<string, Variable>,
    isSteerable: boolean,
  ): Expression | undefined {
    if (!this.steering) return undefined;
    if (!isSteerable || typeof source === 'object') {
      this.fix(source);
      return undefined;
    }
    const parsed = parseFormula(source, {
      where,
      variables: { ...variables, t: 't' },
      names: this.steering.constants,
    });
    const [section] = where.split('.');
    const expression = section === 'initial' ? atStart(parsed) : parsed;
    const sliders = dialsIn(expression) as Slider[];
    for (const { uses } of section === 'exact' ? [] : sliders)
      uses.add(section === 'initial' ? 'start' : 'steps');
    return sliders.length > 0 || section === 'initial' ? expression : undefined;
  }

  private fix(source: Quantity): void {
    const used = constantsIn(source, { constants: this.sources });
    for (const { name, uses } of this.steering?.sliders ?? [])
      if (Object.hasOwn(used, name)) uses.add('set-up');
  }

  reliesOn(expression: Expression): void {
    for (const { uses } of dialsIn(expression) as Slider[]) uses.add('set-up');
  }

  vector(source: VectorQuantity, where: string): [Expression, Expression] {
    if (!Array.isArray(source)) return [this.fromData(source, where, 0), this.fromData(source, where, 1)];
    return [this.expression(source[0], `${where}[0]`), this.expression(source[1], `${where}[1]`)];
  }

  number(source: Numeric, where: string): number {
    return (this.expression(source, where, {}) as { value: number }).value;
  }

  positive(source: Numeric, where: string): number {
    const value = this.number(source, where);
    if (value <= 0) throw new InputError(`${where}: this must be above zero, not ${value}.`);
    return value;
  }

  whole(source: Numeric, where: string, least: number): number {
    const value = this.number(source, where);
    if (Math.abs(value - Math.round(value)) > 1e-9 || value < least) {
      throw new InputError(`${where}: this must be a whole number from ${least}, not ${value}.`);
    }
    return Math.round(value);
  }

  /** On a mesh that lies on a map, places that can only be longitudes and latitudes are taken as such. */
  places(given: [Numeric, Numeric][], whereOf: (index: number) => string): Point[] {
    const places = given.map(
      ([x, y], i): Point => [this.number(x, `${whereOf(i)}[0]`), this.number(y, `${whereOf(i)}[1]`)],
    );
    const degrees = this.map?.fromDegrees(places);
    return degrees ? places.map((place) => degrees.forward(...place)) : places;
  }

  shapes(source: Shapes, where: string): Shape[] {
    if (!Array.isArray(source)) return (this.data as CaseData).shapes(where);
    if (source.length < 2) throw new InputError(`${where}: give two points or more.`);
    return [
      {
        kind: 'line',
        paths: [this.places(source, (i) => `${where}[${i}]`)],
        attributes: new Map(),
        label: where,
      },
    ];
  }

  private fromData(source: DataSource, where: string, axis?: 0 | 1): Expression {
    const [polygon] = source.polygon ? this.shapes(source.polygon, `${where}.polygon`) : [];
    if (this.data) return this.data.expression(source, where, axis, polygon);
    throw new InputError(`${where}: this is data, but it is used where a fixed number is needed.`);
  }
}
