import type { Expression } from '../formula/expression.ts';
import type { Reading, SpatialField } from './reading.ts';
import type { DataSource } from './schema.ts';
import type { Surroundings } from './surroundings.ts';

/** A file that a case names, with the keys that bear on how it is read. */
export interface DataFile {
  bytes: Uint8Array;
  path: string;
  /** As the case gives it. */
  name: string;
  source: DataSource;
  surroundings: Surroundings;
}

/** A file that has been read, and can serve any number of keys. */
export interface Opened {
  /** For messages. */
  description: string;
  /** Those that go with it. */
  keys: readonly (keyof DataSource)[];
  /** For data with dates: the first, in seconds since 1970. */
  firstDate?: number;
  /** What is left to do once the date of t = 0 and the mesh's coordinate system are known. */
  prepare?(): Promise<void>;
  read(reading: Reading): Expression;
  /** For a time series: its rows, in the run's time. */
  rows?(): { times: Float64Array; values: Float64Array };
}

export function inSpace(field: SpatialField, reading: Reading): Expression {
  return {
    kind: 'data',
    varies: 'space',
    at(scope) {
      reading.asked++;
      return field(scope);
    },
  };
}
