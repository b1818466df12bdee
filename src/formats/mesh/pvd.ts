import { InputError } from '../../errors.ts';
import { joinBytes } from '../io/bytes.ts';
import { parseNumber } from '../io/decimal.ts';
import { siblingPath } from '../io/files.ts';
import { plainBytes, quote } from '../io/text.ts';
import { childrenOf, escapeXml, parseXml } from '../io/xml.ts';

export interface Frame {
  time: number;
  file: string;
}

/** ParaView's index of a time series. Files are named relative to the index. */
export function writePvd(frames: readonly Frame[]): Uint8Array {
  return joinBytes([
    '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n',
    ...frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escapeXml(file)}"/>\n`),
    '</Collection>\n</VTKFile>\n',
  ]);
}

/** The frames of a PVD index in order of time, with paths that are ready to be read. */
export function readPvd(bytes: Uint8Array, name: string): { time: number; parts: string[] }[] {
  const { root, failAt } = parseXml(plainBytes(bytes, name), name);
  const frames = childrenOf(root, 'Collection', 'DataSet').map((element) => {
    const { timestep = '0', part = '', group = '', file } = element.attributes;
    const time = parseNumber(timestep.trim()) ?? Number.NaN;
    if (!Number.isFinite(time)) failAt(element, `the timestep ${quote(timestep)} is not a number.`);
    if (!file) failAt(element, 'this DataSet names no file. Add file="…".');
    return { time, part: `${group} ${part}`, file: siblingPath(name, file) };
  });
  if (frames.length === 0)
    throw new InputError(`${name}: expected a PVD Collection with at least one DataSet.`);
  frames.sort((a, b) => a.time - b.time);
  const byTime = new Map<number, Map<string, string>>();
  for (const { time, part, file } of frames) {
    const parts = byTime.get(time) ?? new Map<string, string>();
    if (parts.has(part)) {
      throw new InputError(
        `${name}: the time ${time} has more than one file. Give each DataSet its own timestep, or its own part.`,
      );
    }
    byTime.set(time, parts.set(part, file));
  }
  return [...byTime].map(([time, parts]) => ({ time, parts: [...parts.values()] }));
}
