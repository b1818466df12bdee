// The folder of one run. Its checkpoint says what belongs there, so a kill at any moment loses nothing.
import { appendFileSync, copyFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Setup } from '../case/setup.ts';
import { type Frame, writePvd } from '../formats/mesh/pvd.ts';
import { changing, namesIn, readFromDisk, streamAtomically, writeAtomically } from '../node/files.ts';
import { type Checkpoint, encodeCheckpoint } from '../run/checkpoint.ts';
import { frameOf } from '../run/frame.ts';
import type { Identity } from '../run/identity.ts';
import { pictureNames, picturesOf } from '../run/pictures.ts';
import type { Run } from '../run/run.ts';
import { SERIES_FILES, TimeSeries } from '../run/series.ts';
import type { Summary } from '../run/summary.ts';
import { caseTitle } from './cases.ts';
import { figure, toJson } from './terminal.ts';

export const CHECKPOINT = 'checkpoint.bin';
const EARLIER_CHECKPOINT = 'before-blow-up.bin';
const SUMMARY = 'summary.json';
const INDEX = 'frames.pvd';
const UGRID = 'results.nc';
const FRAME = /^frame-\d{5,}\.vtu$/;

/** Whatever the case says, a checkpoint is saved this often, as long as that takes a small share of the time. */
const CHECKPOINT_MS = 60_000;
const CHECKPOINT_SHARE = 0.02;

/** The files in a folder that this run would write, or that an earlier one wrote. */
export function resultsIn(folder: string, { problem, raster }: Setup): string[] {
  // A bed.tif in the folder may well be the user's own.
  const mapped = (name: string): boolean =>
    /^(max[A-Z]|arrival$)/.test(name) || raster?.fields.some((field) => field.name === name) === true;
  const fields = [...problem.model.fields.map(({ name }) => name), ...earlierFields(folder)];
  const maps = [
    ...pictureNames([...fields, ...problem.model.conserved]),
    ...fields.filter(mapped).map((name) => `${name}.tif`),
  ];
  const known = [CHECKPOINT, EARLIER_CHECKPOINT, SUMMARY, INDEX, UGRID, ...SERIES_FILES, ...maps];
  return namesIn(folder).filter((name) => known.includes(name) || FRAME.test(name));
}

function earlierFields(folder: string): string[] {
  try {
    return Object.keys(JSON.parse(readFileSync(join(folder, SUMMARY), 'utf8')).fields);
  } catch {
    return [];
  }
}

export class Results {
  readonly folder: string;
  private readonly run: Run;
  private readonly identity: Identity;
  private readonly frames: Frame[];
  private readonly series: TimeSeries;
  /** Frames that the user has deleted, which the index leaves out. */
  private missing = new Set<Frame>();
  private writtenRows = 0;
  private hasCheckpointed = false;
  private nextCheckpointMs = performance.now() + CHECKPOINT_MS;

  private constructor(folder: string, run: Run, identity: Identity, saved?: Checkpoint) {
    this.folder = folder;
    this.run = run;
    this.identity = identity;
    this.frames = saved?.frames ?? [];
    this.series = new TimeSeries(run.setup, saved?.series);
    run.onSample = (sample) => this.series.add(sample);
  }

  /** Puts the folder back as it was at the checkpoint; without one, clears it of results. */
  static async open(folder: string, run: Run, identity: Identity, saved?: Checkpoint): Promise<Results> {
    const results = new Results(folder, run, identity, saved);
    if (!saved) await results.checkpoint();
    const present = new Set(resultsIn(folder, run.setup));
    const kept = new Set([
      CHECKPOINT,
      ...(saved ? [EARLIER_CHECKPOINT] : []),
      ...results.frames.map(({ file }) => file),
    ]);
    for (const name of present)
      if (!kept.has(name)) changing(results.path(name), () => rmSync(results.path(name)));
    results.missing = new Set(results.frames.filter(({ file }) => !present.has(file)));
    if (results.frames.length > 0) results.writeIndex();
    await results.record(run.due);
    return results;
  }

  /** Writes what is due, unless it has been written for this time already. */
  async record({ frame, sample }: { frame: boolean; sample: boolean }): Promise<void> {
    const { run, series } = this;
    if (frame && this.frames.at(-1)?.time !== run.time) await this.writeFrame();
    if (sample && series.rows.at(-1)?.[0] !== run.time) series.add(await run.sample());
    this.appendRows();
  }

  get checkpointIsDue(): boolean {
    return this.run.due.checkpoint || performance.now() > this.nextCheckpointMs;
  }

  async checkpoint(step?: Summary['step']): Promise<void> {
    const began = performance.now();
    const { identity, frames } = this;
    const series = Float64Array.from(this.series.rows.flat());
    const parts = encodeCheckpoint({ identity, snapshot: await this.run.snapshot(), frames, series, step });
    writeAtomically(this.path(CHECKPOINT), ...parts);
    this.hasCheckpointed = true;
    this.nextCheckpointMs = began + Math.max(CHECKPOINT_MS, (performance.now() - began) / CHECKPOINT_SHARE);
  }

  /** The last finite state of an unstable run may be past saving, so the checkpoint before it is kept too. */
  keepEarlierCheckpoint(): void {
    const copy = this.path(EARLIER_CHECKPOINT);
    // A run resumed from a blow-up has nothing better to offer until it saves a checkpoint of its own.
    if (this.hasCheckpointed || !existsSync(copy))
      changing(copy, () => copyFileSync(this.path(CHECKPOINT), copy));
  }

  /** Saves all that shows where the run stands. Gives the path of the first picture. */
  async close(summary: Summary): Promise<string> {
    await this.checkpoint(summary.step);
    // A frame and a row that are off the schedule come after the checkpoint, so that resuming takes them back.
    await this.record({ frame: true, sample: true });
    const { setup, time } = this.run;
    const { file, problem, raster } = setup;
    const fields = await this.run.fields();
    const maps = [
      picturesOf(setup, fields, this.series, caseTitle(file), figure(time, 4)),
      raster ? (await import('../run/rasters.ts')).rastersOf(setup, raster, fields) : [],
    ];
    for (const files of maps) for (const [name, bytes] of files) writeAtomically(this.path(name), bytes);
    if (file.spec.output?.ugrid) await this.writeUgrid(fields);
    writeAtomically(this.path(SUMMARY), toJson(summary));
    return this.path(`${problem.model.fields[0].name}.png`);
  }

  /** From the frames on disk, so that a resumed run's file has them all. */
  private async writeUgrid(last: Map<string, Float64Array>): Promise<void> {
    const [{ ugridOf }, { readVtu }] = await Promise.all([
      import('../run/ugrid-results.ts'),
      import('../formats/mesh/vtu.ts'),
    ]);
    const { setup } = this.run;
    const frames = this.frames.filter(({ file }) => existsSync(this.path(file)));
    const frameAt = async (index: number): Promise<Map<string, Float64Array>> => {
      const path = this.path(frames[index].file);
      const { cellData } = await readVtu(await readFromDisk(path), path, readFromDisk);
      return new Map([...cellData].map(([name, { values }]) => [name, values]));
    };
    await streamAtomically(
      this.path(UGRID),
      ugridOf(
        setup,
        caseTitle(setup.file),
        last,
        frames.map(({ time }) => time),
        frameAt,
      ),
    );
  }

  private async writeFrame(): Promise<void> {
    const { time } = this.run;
    const file = `frame-${String(this.frames.length).padStart(5, '0')}.vtu`;
    writeAtomically(this.path(file), await frameOf(this.run));
    this.frames.push({ time, file });
    this.writeIndex();
  }

  private writeIndex(): void {
    writeAtomically(this.path(INDEX), writePvd(this.frames.filter((frame) => !this.missing.has(frame))));
  }

  private appendRows(): void {
    if (this.writtenRows === this.series.rows.length) return;
    for (const [name, text] of this.series.csv(this.writtenRows))
      changing(this.path(name), () => appendFileSync(this.path(name), text));
    this.writtenRows = this.series.rows.length;
  }

  private path(name: string): string {
    return join(this.folder, name);
  }
}
