// Runs each built-in case on a coarse mesh, and draws it for the gallery.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { builtInCases, openCase } from '../src/case/built-in.ts';
import { override, sizeOf } from '../src/case/overrides.ts';
import { setUp } from '../src/case/setup.ts';
import { boundingBox, cellLocator } from '../src/mesh/locate.ts';
import { simdBackend } from '../src/methods/kernel-backend.ts';
import { groundColour } from '../src/render/cells.ts';
import { colourTable } from '../src/render/colour-maps.ts';
import { hillshade } from '../src/render/terrain.ts';
import { finiteRange, widened } from '../src/render/ticks.ts';
import { mappedField } from '../src/run/fields.ts';
import { Run } from '../src/run/run.ts';

const [WIDTH, HEIGHT] = [240, 150];
/** The most segments across a mesh, and how far through its run a case is drawn. */
const [SIZE, SHARE, MOST_STEPS] = [40, 0.55, 900];
/** A strip is stretched to fill the picture. */
const STRIP = 14;

async function thumbnail(name: string): Promise<Uint8Array> {
  const file = await openCase(name, () => Promise.reject(new Error('A built-in case has its own files.')));
  const { mesh: spec } = file.spec;
  const isLong = typeof spec !== 'string' && Array.isArray(spec.n);
  const setup = await setUp(!isLong && (sizeOf(file.spec) ?? 0) > SIZE ? override(file, { n: SIZE }) : file);
  const run = await Run.start(setup, () => simdBackend(setup.problem, {}));
  await run.advance({ to: SHARE * setup.schedule.end, steps: MOST_STEPS });
  const { mesh, model } = setup.problem;
  const fields = await run.fields();
  run.dispose();
  const values = mappedField(model, model.fields[0], fields);
  const bed = model.wetDepth === undefined ? undefined : fields.get('bed');
  const [ground, table] = [bed && hillshade(mesh, bed), colourTable(bed ? 'flood' : 'viridis')];
  const [[low, high], [x0, y0, x1, y1], locate] = [
    widened(finiteRange(values)),
    boundingBox(mesh),
    cellLocator(mesh),
  ];
  const across = Math.max((x1 - x0) / WIDTH, (y1 - y0) / HEIGHT);
  const down = x1 - x0 > STRIP * (y1 - y0) ? (y1 - y0) / HEIGHT : across;
  const data = new Uint8Array(4 * WIDTH * HEIGHT);
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    const [i, j] = [(pixel % WIDTH) + 0.5 - WIDTH / 2, Math.floor(pixel / WIDTH) + 0.5 - HEIGHT / 2];
    const cell = locate((x0 + x1) / 2 + i * across, (y0 + y1) / 2 - j * down);
    if (cell < 0) continue;
    const level = Math.min(255, Math.floor((256 * (values[cell] - low)) / (high - low)));
    data.set(
      ground && Number.isNaN(level)
        ? [...groundColour(ground[cell]), 255]
        : table.subarray(4 * level, 4 * level + 4),
      4 * pixel,
    );
  }
  return encode({ width: WIDTH, height: HEIGHT, data });
}

/** A thumbnail is kept in `cache` until its case or the `recipe` changes. */
export async function writeThumbnails(folder: string, cache: string, recipe: string): Promise<void> {
  for (const each of [folder, cache]) mkdirSync(each, { recursive: true });
  for (const [name, text] of builtInCases) {
    const cached = `${cache}/${createHash('sha256').update(recipe).update(text).digest('hex')}.png`;
    if (!existsSync(cached)) writeFileSync(cached, await thumbnail(name));
    copyFileSync(cached, `${folder}/${name}.png`);
  }
}
