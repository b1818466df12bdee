import { joinBytes } from './bytes.ts';
import { escapeXml } from './xml.ts';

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
