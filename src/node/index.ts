// The library in Node: the browser's API, with files from disk and WebGPU from Dawn.
import { libraryFor } from '../library/library.ts';
import { readFromDisk } from './files.ts';
import { nodePlatform } from './platform.ts';

export * from '../public.ts';
export const { createSimulation, verify } = libraryFor(nodePlatform, readFromDisk);
