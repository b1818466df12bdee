import { erf, erfc } from './error-function.ts';

export interface Operation {
  /** The value in f64. The number of its parameters is the operation's arity. */
  value: (...args: number[]) => number;
  /** A formula in the arguments a, b, c and their derivatives da, db, dc. */
  derivative: string;
  /** A WGSL operator, a built-in function, or a function of shaders/math.wgsl. */
  wgsl: string;
}

type Row = [value: Operation['value'], derivative: string, wgsl: string];

const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);
const clamp = (a: number, b: number, c: number): number => Math.min(Math.max(a, b), c);

/** Math.hypot is several times slower, and needed only where the squares leave the range of f64. */
function hypot(a: number, b: number): number {
  const squares = a * a + b * b;
  return squares > 1e-290 && squares < 1e290 ? Math.sqrt(squares) : Math.hypot(a, b);
}

function smoothstep(from: number, to: number, at: number): number {
  const s = clamp((at - from) / (to - from), 0, 1);
  return s * s * (3 - 2 * s);
}

const OPERATORS: Record<string, Row> = {
  '+': [(a, b) => a + b, 'da + db', '+'],
  '-': [(a, b) => a - b, 'da - db', '-'],
  '*': [(a, b) => a * b, 'da * b + a * db', '*'],
  '/': [(a, b) => a / b, 'da / b - a * db / b^2', '/'],
  '%': [modulo, 'da - floor(a / b) * db', 'modulo'],
  '^': [Math.pow, 'b * a^(b - 1) * da + (a == 0 ? 0 : a^b * log(a)) * db', 'power'],
  negate: [(a) => -a, '-da', '-'],
  '<': [(a, b) => +(a < b), '0', '<'],
  '<=': [(a, b) => +(a <= b), '0', '<='],
  '>': [(a, b) => +(a > b), '0', '>'],
  '>=': [(a, b) => +(a >= b), '0', '>='],
  '==': [(a, b) => +(a === b), '0', '=='],
  '!=': [(a, b) => +(a !== b), '0', '!='],
  // WGSL's & and | need no branch, unlike its && and ||.
  '&&': [(a, b) => +(a !== 0 && b !== 0), '0', '&'],
  '||': [(a, b) => +(a !== 0 || b !== 0), '0', '|'],
  '!': [(a) => +(a === 0), '0', '!'],
  '?:': [(a, b, c) => (a !== 0 ? b : c), 'a ? db : dc', 'select'],
};

const FUNCTIONS: Record<string, Row> = {
  sin: [Math.sin, 'cos(a) * da', 'sine'],
  cos: [Math.cos, '-sin(a) * da', 'cosine'],
  tan: [Math.tan, 'da / cos(a)^2', 'tangent'],
  asin: [Math.asin, 'da / sqrt(1 - a^2)', 'arcsine'],
  acos: [Math.acos, '-da / sqrt(1 - a^2)', 'arccosine'],
  atan: [Math.atan, 'da / (1 + a^2)', 'arctangent'],
  atan2: [Math.atan2, '(b * da - a * db) / (a^2 + b^2)', 'arctangent2'],
  sinh: [Math.sinh, 'cosh(a) * da', 'hyperbolicSine'],
  cosh: [Math.cosh, 'sinh(a) * da', 'hyperbolicCosine'],
  tanh: [Math.tanh, 'sech(a)^2 * da', 'hyperbolicTangent'],
  sech: [(a) => 1 / Math.cosh(a), '-sech(a) * tanh(a) * da', 'hyperbolicSecant'],
  exp: [Math.exp, 'exp(a) * da', 'exponential'],
  log: [Math.log, 'da / a', 'logarithm'],
  log2: [Math.log2, 'da / (a * log(2))', 'logarithm2'],
  log10: [Math.log10, 'da / (a * log(10))', 'logarithm10'],
  sqrt: [Math.sqrt, 'da / (2 * sqrt(a))', 'sqrt'],
  cbrt: [Math.cbrt, 'da / (3 * cbrt(a)^2)', 'cubeRoot'],
  hypot: [hypot, 'a == 0 && b == 0 ? 0 : (a * da + b * db) / hypot(a, b)', 'hypotenuse'],
  erf: [erf, '2 / sqrt(pi) * exp(-a^2) * da', 'errorFunction'],
  erfc: [erfc, '-2 / sqrt(pi) * exp(-a^2) * da', 'errorFunctionComplement'],
  abs: [Math.abs, 'sign(a) * da', 'abs'],
  sign: [Math.sign, '0', 'sign'],
  floor: [Math.floor, '0', 'floor'],
  ceil: [Math.ceil, '0', 'ceil'],
  trunc: [Math.trunc, '0', 'trunc'],
  round: [(a) => Math.sign(a) * Math.round(Math.abs(a)), '0', 'roundHalfAway'],
  min: [Math.min, 'a < b ? da : db', 'min'],
  max: [Math.max, 'a > b ? da : db', 'max'],
  clamp: [clamp, 'max(a, b) > c ? dc : a < b ? db : da', 'clampBetween'],
  step: [(a, b) => +(a <= b), '0', '<='],
  smoothstep: [
    smoothstep,
    '6 * max(0, (c - a) * (b - c)) * ((dc - da) * (b - a) - (c - a) * (db - da)) / (b - a)^4',
    'smoothUnitStep',
  ],
};

/** Other spellings of operations. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ['ln', 'log'],
  ['pow', '^'],
  ['mod', '%'],
]);

/** These take two arguments or more, and are applied pair by pair. */
export const VARIADIC: readonly string[] = ['min', 'max', 'hypot'];

/** What a user may call by name. */
export const FUNCTION_NAMES: readonly string[] = [...Object.keys(FUNCTIONS), ...ALIASES.keys()];

const OPERATIONS = new Map<string, Operation>(
  Object.entries({ ...OPERATORS, ...FUNCTIONS }).map(([name, [value, derivative, wgsl]]) => [
    name,
    { value, derivative, wgsl },
  ]),
);

export function operation(name: string): Operation {
  const found = OPERATIONS.get(name);
  if (!found) throw new Error(`Formulas have no operation "${name}".`);
  return found;
}
