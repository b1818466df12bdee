#!/usr/bin/env node
// Starts the command from V8's compiled form of its scripts, which takes a fifth off a small run. The build makes those
// caches, and so does the first run that finds them missing or made by another version of Node.
import { createRequire } from 'node:module';

// Importing these modules would load all that they export, some of it slowly.
const require = createRequire(import.meta.url);
const { readFileSync, renameSync, writeFileSync }: typeof import('node:fs') = require('node:fs');
const { dirname, join }: typeof import('node:path') = require('node:path');
const { Script }: typeof import('node:vm') = require('node:vm');
const { crc32 }: typeof import('node:zlib') = require('node:zlib');

const entry = require.resolve('./command/main.cjs');
const loaded = new Map<string, object>();
/** What is to be cached once a run has ended well, when V8 has compiled the functions that a run needs. */
const pending: (() => void)[] = [];
let tag: number | undefined;

/** V8 compares only the length of the source, and trusts the rest. So a cache starts with a checksum of both. */
function readCache(file: string, source: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(`${file}.cache`);
    return cache.readUInt32LE(0) === crc32(cache.subarray(4), crc32(source)) ? cache.subarray(4) : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(file: string, source: Buffer, data: Buffer): void {
  const head = Buffer.alloc(4);
  head.writeUInt32LE(crc32(data, crc32(source)));
  try {
    writeFileSync(`${file}.${process.pid}`, Buffer.concat([head, data]));
    renameSync(`${file}.${process.pid}`, `${file}.cache`);
  } catch {
    // An installation that cannot be written to only starts more slowly.
  }
}

/** `require`, for the command's own scripts. Each is a function already; see scripts/build.js. */
function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const file = join(dirname(entry), name);
  if (!loaded.has(file)) {
    const source = readFileSync(file);
    const cachedData = readCache(file, source);
    const script = new Script(source.toString(), { filename: file, cachedData });
    const isStale = !cachedData || script.cachedDataRejected;
    if (isStale) tag ??= require('node:v8').cachedDataVersionTag();
    if (isStale) pending.push(() => writeCache(file, source, script.createCachedData()));
    loaded.set(file, {});
    script.runInThisContext()(load, loaded.get(file), file, (specifier: string) => import(specifier));
  }
  return loaded.get(file);
}

process.once('exit', (status) => {
  const { cachedDataVersionTag }: typeof import('node:v8') = pending.length > 0 ? require('node:v8') : {};
  // A run that has changed V8's flags would leave caches that the next start refuses.
  if (status === 0 && process.argv[2] === 'run' && cachedDataVersionTag?.() === tag)
    for (const write of pending) write();
});
load('./main.cjs');
