// The figures of a run on a GPU, reduced where it stands by shaders/view/figures.wgsl. They have the digits of f32.
import type { Setup } from '../../case/setup.ts';
import { Outline } from '../../engine/compiler/outline.ts';
import { USAGE } from '../../engine/gpu/connection.ts';
import type { GpuEngine } from '../../engine/gpu/gpu.ts';
import { compileGuest } from '../../engine/gpu/pipelines.ts';
import { asFloats } from '../../engine/method.ts';
import type { Field } from '../../equations/equation.ts';
import { reportedWgsl } from '../../equations/records.ts';
import { floatLiteral } from '../../formula/wgsl.ts';
import type { Range } from '../../render/ticks.ts';
import type { Measures } from '../../run/summary.ts';
import { shader } from '../../shaders.ts';

const [SMALLEST_PART, MOST_PARTS, MOST_RESULTS] = [64, 4096, 8];

/** With, by field, the number of cells outside its bounds. */
export type Measure = (time: number) => Promise<Measures & { outside: Record<string, number> }>;

export async function measureOnDevice(
  engine: GpuEngine,
  setup: Setup,
  bounds: Map<string, Range>,
): Promise<Measure> {
  const { connection, program } = engine;
  const { mesh, model } = setup.problem;
  const { text, maxima, sums } = definitions(setup, bounds);
  const names = [...maxima, ...sums];
  const parts = Math.min(MOST_PARTS, Math.ceil(mesh.cellCount / SMALLEST_PART));
  const results = Math.min(MOST_RESULTS, parts);
  const sizes = {
    FIGURES: names.length,
    MAXIMA: maxima.length,
    PARTS: parts,
    RESULTS: results,
    CELL_COUNT: mesh.cellCount,
  };
  const constants = Object.entries(sizes).map(([name, size]) => `const ${name} = ${size}u;`);
  const files = [{ name: '(figures)', text: [...constants, text].join('\n') }, shader('view/figures')];
  const outline = new Outline([...program.files, ...files]);
  const launches = Object.entries({ measurePart: parts, joinParts: results * names.length }).map(
    ([entry, count]) => {
      return { entry, count, guard: 'true', uses: program.storageUsedBy(entry, outline) };
    },
  );
  const copy = connection.buffer('measured', 1, USAGE.uniform);
  const records = connection.buffer('records', 2 * (parts + results) * names.length, USAGE.storage);
  const exact = connection.buffer('exactValues', setup.exact.size * mesh.cellCount, USAGE.storage);
  const dispatches = await compileGuest(engine, launches, files, [
    ['uniform', copy],
    ['storage', records],
    ['read-only-storage', exact],
  ]);
  const area = mesh.areas.reduce((sum, each) => sum + each);

  return async (time) => {
    connection.upload(copy, 0, Uint32Array.of(engine.copy));
    for (const [plane, at] of [...setup.exact.values()].entries())
      connection.upload(exact, plane * mesh.cellCount, new Float32Array(at(time)));
    engine.run(dispatches.map((dispatch) => (encoder) => dispatch(encoder, 0)));
    const slice = { buffer: records, firstWord: 2 * parts * names.length, words: 2 * results * names.length };
    const words = asFloats((await connection.download([slice]))[0]);
    const figure = (name: string): number => {
      const index = names.indexOf(name);
      const starts = Array.from({ length: results }, (_, result) => 2 * (result * names.length + index));
      const found = starts.map((at) => words[at] + words[at + 1]);
      return index < maxima.length ? Math.max(...found) : found.reduce((sum, each) => sum + each);
    };
    const fields = model.fields.map(({ name }) => {
      const errors = setup.exact.has(name) && { l1: figure(`l1 ${name}`), linf: figure(`linf ${name}`) };
      return [name, { min: -figure(`-min ${name}`), max: figure(`max ${name}`), ...errors }];
    });
    const integrals = model.conserved.map((_, i) => {
      const background = area * (model.background?.[i] ?? 0);
      return { net: background + figure(`net ${i}`), gross: Math.abs(background) + figure(`gross ${i}`) };
    });
    const outside = model.fields.map(({ name }) => [name, figure(`outside ${name}`)]);
    return { fields: Object.fromEntries(fields), integrals, outside: Object.fromEntries(outside) };
  };
}

/** `figuresOf`, and the names of the figures that it gives. */
function definitions(
  { problem: { model }, exact }: Setup,
  bounds: Map<string, Range>,
): { text: string; maxima: string[]; sums: string[] } {
  const [maxima, sums] = [new Map<string, string>(), new Map<string, string>()];
  const functions = model.fields.map((field, index) => {
    const { name } = field;
    const value = `value${index}`;
    const [low, high] = (bounds.get(name) as Range).map(floatLiteral);
    maxima.set(`-min ${name}`, `-${value}`).set(`max ${name}`, value);
    sums.set(`outside ${name}`, `f32(${value} < ${low} || ${value} > ${high})`);
    const error = `abs(${value} - exactValues[${[...exact.keys()].indexOf(name)}u * CELL_COUNT + cell])`;
    if (exact.has(name)) {
      maxima.set(`linf ${name}`, error);
      sums.set(`l1 ${name}`, `area * ${error}`);
    }
    return `fn plain${index}(cell: u32) -> f32 { let v = valuesIn(measured, cell); return ${reportedWgsl(model, field, 'measured')}; }
      fn shown${index}(cell: u32) -> f32 { ${shownFrom(field, `plain${index}`)} }`;
  });
  for (const i of model.conserved.keys())
    sums
      .set(`net ${i}`, `area * (u.leading[${i}] + u.remainder[${i}])`)
      .set(`gross ${i}`, `area * abs(u.leading[${i}])`);
  const text = `${functions.join('\n')}
    fn figuresOf(cell: u32) -> Figures {
      let area = 1.0 / inverseArea(cell);
      let u = heldIn(measured, cell);
      ${model.fields.map((_, index) => `let value${index} = shown${index}(cell);`).join(' ')}
      return Figures(${[...maxima.values(), ...sums.values()].map((figure) => `vec2f(${figure}, 0.0)`).join(', ')});
    }`;
  return { text, maxima: [...maxima.keys()], sums: [...sums.keys()] };
}

/** The body of a function that gives a field as `computeField` does. */
function shownFrom({ shown }: Field, plain: string): string {
  if (shown !== 'gradient') return `return ${plain}(cell);`;
  return `var sum = vec2f();
    for (var k = 0u; k < SIDES; k++) {
      let other = neighbourOf(cell, k);
      if (other < STRIDE) { sum += (${plain}(other) - ${plain}(cell)) * vec2f(normalX(cell, k), normalY(cell, k)); }
    }
    return 0.5 * inverseArea(cell) * length(sum);`;
}
