// Seeded random WGSL programs. Floats stay small multiples of 1/4, so every device computes them exactly.

import { seededRandom } from '../../src/mesh/random.ts';

export const STRIDE = 64;

const HEADER = `
struct Pair { weight: f32, place: vec2f, tag: u32 }
alias Row = array<f32, WIDTH>;
const WIDTH = 2 + 3;
const STRIDE = ${STRIDE}u;
@group(0) @binding(0) var<storage, read> links: array<u32>;
@group(0) @binding(1) var<storage, read> floats: array<f32>;
@group(0) @binding(2) var<storage, read> pairs: array<Pair>;
@group(0) @binding(3) var<storage, read> triples: array<vec3f>;
@group(0) @binding(4) var<storage, read_write> rows: array<Row>;
@group(0) @binding(5) var<storage, read_write> results: array<f32>;
@group(0) @binding(6) var<storage, read_write> monitor: array<atomic<u32>, 4>;
fn tame(x: f32) -> f32 { return clamp(floor(x * 4), -64, 64) / 4; }
fn nudge(place: ptr<function, vec3f>, by: f32) { if (by < 0) { return; } (*place).y = by; }
`;

const LOCALS = `var a = x; var b = floats[cell]; var n = links[cell]; var s = i32(b);
  var v = triples[cell]; var list = array(1.0, x, b); var flag = x > b;`;

export function generateProgram(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (...choices) => choices[below(choices.length)];
  const oneOf = (depth, leaves, branches) =>
    depth <= 0 || below(5) === 0 ? pick(...leaves) : pick(...branches)();
  let counters = [];
  let helpers = 0;

  const plane = () => pick('0u', '1u', '2u', ...counters.map((counter) => `(${counter} % 3u)`));
  const anyCell = (d) =>
    pick('cell', 'cell', '7', `links[${plane()} * STRIDE + cell]`, `${unsigned(d - 1)} % STRIDE`);
  const float = (d) =>
    oneOf(
      d,
      ['a', 'b', 'x', 'v.y', 'list[1]', `(b + ${below(9) / 4})`, `(a * ${below(3)})`],
      [
        () =>
          `tame(${float(d - 1)} ${pick('+', '-', '*')} ${float(d - 1)} ${pick('+', '-')} ${float(d - 1)})`,
        () =>
          `${pick('abs', 'floor', 'ceil', 'trunc', 'round', 'fract', 'sign', '-')}(${float(d - 1)})`.replace(
            /^-.*/,
            '($&)',
          ),
        () => `${pick('min', 'max', 'step')}(${float(d - 1)}, ${float(d - 1)})`,
        () => `select(${float(d - 1)}, ${pick('0', float(d - 1))}, ${bool(d - 1)})`,
        () => `tame(${pick('mix', 'fma')}(${float(d - 1)}, ${float(d - 1)}, ${float(d - 1)}))`,
        () => `tame(dot(${vector(d - 1)}, ${vector(d - 1)}))`,
        () => `(${vector(d - 1)}.zx).${pick('x', 'y')}`,
        () => `${pick('list', 'v')}[${unsigned(d - 1)} % 3]`,
        () => `floats[${plane()} * STRIDE + ${anyCell(d)}]`,
        () => `pairs[${anyCell(d)}].${pick('weight', 'place.y', 'place.yx[1]')}`,
        () => `rows[cell][${below(5)}]`,
        () => `f32(${pick(`${unsigned(d - 1)} & 15u`, `${signed(d - 1)} >> 28u`, bool(d - 1))})`,
        () => (helpers > 0 ? `helper${below(helpers)}(cell, ${float(d - 1)})` : 'x'),
      ],
    );
  const vector = (d) =>
    oneOf(
      d,
      ['v', 'v.zyx', 'vec3f(a)'],
      [
        () => `vec3(${float(d - 1)}, pairs[${anyCell(d)}].place)`,
        () => `triples[${anyCell(d)}]`,
        () => `select(${vector(d - 1)}, vec3f(), ${vector(d - 1)} < ${vector(d - 1)})`,
        () => `clamp(${vector(d - 1)} - ${float(d - 1)}, vec3(-8.0), vec3(8))`,
      ],
    );
  const unsigned = (d) =>
    oneOf(
      d,
      ['n', 'cell', '(cell / 8u)', 'links[3]', ...counters],
      [
        () =>
          `(${unsigned(d - 1)} ${pick('+', '-', '*', '/', '%', '&', '|', '^')} ${pick(unsigned(d - 1), '4u', '0x9e3779b9u')})`,
        () => `(${unsigned(d - 1)} ${pick('<<', '>>')} ${pick('3u', `(${unsigned(d - 1)} & 31u)`)})`,
        () => `${pick('min', 'max')}(${unsigned(d - 1)}, ~${unsigned(d - 1)})`,
        () => `${pick('u32', 'bitcast<u32>')}(${pick(`abs(${float(d - 1)}) + 1`, signed(d - 1))})`,
      ],
    );
  const signed = (d) =>
    oneOf(
      d,
      ['s', 'i32(n)'],
      [
        () => `(${signed(d - 1)} ${pick('+', '-', '*', '/')} ${pick(signed(d - 1), '-3')})`,
        () => `i32(${float(d - 1)})`,
        () => `${pick('abs', 'sign')}(${signed(d - 1)})`,
      ],
    );
  const comparison = (operand, d) =>
    `(${operand(d - 1)} ${pick('<', '<=', '>', '>=', '==', '!=')} ${operand(d - 1)})`;
  const bool = (d) =>
    oneOf(
      d,
      ['flag', '(cell == 5)', '(links[1] > 20)', '(a < b)', '(WIDTH > 4)'],
      [
        () => comparison(float, d),
        () => comparison(pick(unsigned, signed), d),
        () => `(${bool(d - 1)} ${pick('&&', '||', '&', '|', '!=')} !${bool(d - 1)})`,
        () => `${pick('any', 'all')}(${vector(d - 1)} >= ${vector(d - 1)})`,
      ],
    );

  const loop = (d, context) => {
    const k = `k${counters.length}`;
    const limit = pick('3u', '(links[2] & 3u)', '(links[cell] & 3u)');
    counters = [...counters, k];
    const body = block(d - 1, { ...context, inLoop: true });
    counters = counters.slice(0, -1);
    return pick(
      `for (var ${k} = 0u; ${k} < ${limit}; ${k}++) ${body}`,
      `{ var ${k} = 0u; while (${k} < ${limit}) { ${k} += 1; ${body} } }`,
      `{ var ${k} = 0u; loop { if ${k} >= ${limit} { break; } ${k}++; ${body} } }`,
    );
  };
  const statement = (d, context) =>
    pick(
      () => `${pick('a', 'b', 'v.x', `list[${unsigned(1)} % 3]`)} = ${float(2)};`,
      () => `v = ${vector(2)};`,
      () => `n ${pick('=', '+=', '^=')} ${unsigned(2)};`,
      () => `s -= ${signed(2)};`,
      () => `flag = ${bool(2)};`,
      () => `nudge(&v, ${float(1)});`,
      () => (context.isKernel ? `rows[cell] = Row(${float(1)}, a, rows[cell][0], b, v.z);` : 'a = b;'),
      () => (context.isKernel ? `results[STRIDE * 7 + (cell * 5) % STRIDE] = ${float(1)};` : 'b = x;'),
      () =>
        context.isKernel
          ? `${pick('atomicAdd(&monitor[0]', 'atomicMax(&monitor[2]')}, ${unsigned(1)});`
          : 'n++;',
      () => `if ${bool(2)} { ${pick(context.exit, ...(context.inLoop ? ['break;', 'continue;'] : []))} }`,
      ...(d > 0
        ? [
            () => `if ${bool(2)} ${block(d - 1, context)}`,
            () =>
              `if ${bool(1)} ${block(d - 1, context)} else if ${bool(1)} ${block(d - 1, context)} else ${block(d - 1, context)}`,
            () => loop(d, context),
            () => loop(d, context),
          ]
        : []),
    )();
  const statements = (count, d, context) =>
    Array.from({ length: count }, () => statement(d, context)).join('\n');
  const block = (d, context) => `{\n${statements(1 + below(3), d, context)}\n}`;

  const functions = [];
  for (; helpers < 2; helpers++) {
    const body = statements(2, 1, { exit: 'return v.x;' });
    functions.unshift(
      `fn helper${helpers}(cell: u32, x: f32) -> f32 { ${LOCALS}\n${body}\nreturn ${float(1)}; }`,
    );
  }
  const outputs = [
    'a',
    'b',
    'f32(n & 0xffff)',
    'f32(s >> 12)',
    'v.x + v.y + v.z',
    'list[0] + list[2]',
    'f32(flag)',
  ];
  const kernel = `fn kernel(cell: u32) { let x = floats[STRIDE + cell]; ${LOCALS}
    ${statements(6, 2, { isKernel: true, exit: 'return;' })}
    ${outputs.map((output, index) => `results[${index} * STRIDE + cell] = ${output};`).join('\n')} }`;

  const quarters = (length) => Float32Array.from({ length }, () => (below(65) - 32) / 4);
  const buffers = {
    links: Uint32Array.from({ length: 3 * STRIDE }, () => below(STRIDE)),
    floats: quarters(3 * STRIDE),
    pairs: quarters(6 * STRIDE),
    triples: quarters(4 * STRIDE),
    rows: quarters(5 * STRIDE),
    results: quarters(8 * STRIDE),
    monitor: new Uint32Array(4),
  };
  return { text: [HEADER, kernel, ...functions].join('\n'), buffers, count: STRIDE - below(8) };
}
