import { binaryReader, NUMBER_TYPES } from '../io/binary.ts';
import type { Scanner } from '../io/scanner.ts';
import { quote } from '../io/text.ts';

/** The values of a Gmsh file, whether it is text or binary. */
export interface GmshStream {
  scanner: Scanner;
  /** 1, 2, 4 or 4.1. */
  version: number;
  hasElementZero?: boolean;
  int(): number;
  /** A C `size_t`. */
  size(): number;
  /** The number of a node or an element. */
  tag(): number;
  real(): number;
  endRecord(): void;
}

export function textStream(scanner: Scanner, version: number): GmshStream {
  return {
    scanner,
    version,
    int: () => scanner.integer(),
    size: () => scanner.natural(),
    tag: () => scanner.natural(),
    real: () => scanner.value(),
    endRecord: () => scanner.endRecord(),
  };
}

/** Reads the body of $MeshFormat. */
export function openStream(scanner: Scanner): GmshStream {
  const word = scanner.word();
  if (!/^(2(\.[0-2]0*)?|4(\.[01]0*)?)$/.test(word)) {
    scanner.fail(`Gmsh format ${quote(word)} is not supported. Save the mesh with "gmsh -format msh41".`);
  }
  const version = Number(word) < 4 ? 2 : Number(word);
  const binary = scanner.natural() !== 0;
  const dataSize = scanner.natural();
  scanner.line();
  if (!binary) return textStream(scanner, version);

  scanner.binary = true;
  const { int32, uint32, uint64, float32, float64 } = NUMBER_TYPES;
  const littleEndian = scanner.bytes[scanner.at] === 1;
  const int = binaryReader(scanner, int32, littleEndian);
  if (int() !== 1 || (dataSize !== 4 && dataSize !== 8)) {
    scanner.fail('the header of this binary file is damaged. Copy or write the file again.');
  }
  // The data size is that of a real number up to version 4.0, and that of a size_t since.
  const size = binaryReader(scanner, version === 4.1 && dataSize === 4 ? uint32 : uint64, littleEndian);
  const tag = version === 4.1 ? size : int;
  return {
    scanner,
    version,
    int,
    size: () => scanner.checkNatural(size()),
    tag: () => scanner.checkNatural(tag()),
    real: binaryReader(scanner, version === 2 && dataSize === 4 ? float32 : float64, littleEndian),
    endRecord: () => {},
  };
}

/** A count on a line of its own, which is text even in a binary file. */
export function readTextCount(scanner: Scanner): number {
  const count = scanner.natural();
  if (scanner.binary) scanner.line();
  return count;
}
