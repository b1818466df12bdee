// A worker holds one session, or does one job. Meshing, solving and drawing all happen here.
import '../no-eval.ts';
import type { Case } from '../../case/schema.ts';
import type { Stroke } from '../../run/brush.ts';
import type { Look, News, Order, Point, Subject } from '../protocol.ts';
import { type Download, exportRun } from './downloads.ts';
import { benchmark, converge, crossCheck } from './jobs.ts';
import { Session } from './session.ts';
import { prepareSteering, steer } from './steering.ts';
import { resumeRun, storeRun } from './stored-run.ts';

let session: Session;

const calls = {
  async open(order: Order) {
    session = await Session.open(order);
    return session.describe();
  },
  advance: (seconds: number, notBeyond: number) => session.use(() => session.advance(seconds, notBeyond)),
  step: () => session.use(() => session.step()),
  reset: () => session.use(() => session.reset()),
  measure: (isRunning: boolean) => session.measure(isRunning),
  paint: (look: Look) => session.each(({ picture, run }) => picture.paint(run, look)),
  sample: (subject: Subject, points: Point[]) =>
    session.each(({ picture, run }) => picture.sample(run, subject, points)),
  sampleExact: (field: string, points: Point[]) =>
    session.panes[0].picture.sampleExact(session.run, field, points),
  holdDifferences: (differences: Map<string, Float64Array>[]) => session.holdDifferences(differences),
  download: (kind: Download, trustsExact: boolean) =>
    session.each((pane) => exportRun(pane, kind, { trustsExact, ...session.positions[0] })),
  prepareSteering: () => session.use(() => prepareSteering(session)),
  steer: (name: string, value: number, text: string) => session.use(() => steer(session, name, value, text)),
  revise: (text: string) => session.use(() => session.revise(text, true)),
  brush: (stroke: Stroke, isNew: boolean) => session.use(() => session.brush(stroke, isNew)),
  moments: () => session.use(() => session.moments()),
  seek: (time: number) => session.use(() => session.seek(time)),
  store: (key: string) => session.use(() => storeRun(session, key)),
  resume: (key: string) => session.use(() => resumeRun(session, key)),
  surveyMesh: async (meshes: Case['mesh'][], files: File[]) =>
    (await import('./survey.ts')).surveyMesh(meshes, files),
  crossCheck,
  converge,
  benchmark,
};

export type Calls = typeof calls;
export type Call = { name: keyof Calls; values: unknown[] };
export type Reply = { result: unknown } | { failure: { name: string; message: string } } | { news: News };

async function answer({ name, values }: Call): Promise<void> {
  try {
    const result = await (calls[name] as (...values: unknown[]) => unknown)(...values);
    const transfer =
      name === 'paint' ? (result as { picture: ImageBitmap }[]).map(({ picture }) => picture) : [];
    postMessage({ result } satisfies Reply, { transfer });
  } catch (error) {
    const { name, message } = error as Error;
    const outOfMemory = error instanceof RangeError && /allocat|array (buffer )?length|memory/i.test(message);
    const failure = {
      name,
      message: outOfMemory ? 'There is not enough memory for this. Use a smaller mesh.' : message,
    };
    postMessage({ failure } satisfies Reply);
  }
}

let queue = Promise.resolve();
addEventListener('message', ({ data }: MessageEvent<Call>) => {
  queue = queue.then(() => answer(data));
});
