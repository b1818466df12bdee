// A worker holds one session, or does one job. Meshing, solving and drawing all happen here.
import '../no-eval.ts';
import type { Look, News, Order, Point, Subject } from '../protocol.ts';
import { type Download, exportRun } from './downloads.ts';
import { benchmark, converge, crossCheck, outlineOfMesh } from './jobs.ts';
import { Session } from './session.ts';

let session: Session;

const calls = {
  async open(order: Order) {
    session = await Session.open(order);
    return session.describe();
  },
  advance: (seconds: number, notBeyond: number) => session.use(() => session.advance(seconds, notBeyond)),
  step: () => session.use(() => session.step()),
  reset: () => session.each((pane) => pane.reset()),
  measure: (isRunning: boolean) => session.each((pane) => pane.measure(isRunning)),
  paint: (look: Look) => session.each((pane) => pane.paint(look)),
  sample: (subject: Subject, points: Point[]) => session.each((pane) => pane.sample(subject, points)),
  sampleExact: (field: string, points: Point[]) => session.panes[0].sampleExact(field, points),
  holdDifferences: (differences: Map<string, Float64Array>[]) => session.holdDifferences(differences),
  download: (kind: Download) => session.each((pane) => exportRun(pane, kind)),
  crossCheck,
  converge,
  benchmark,
  outlineOfMesh,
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
