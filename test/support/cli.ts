import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { packageFile } from '../../src/node/package.ts';

const built = new Set();

/** Brings parts of dist/ (`node`, `browser`, `web`, `types`, `schema`) up to date. */
export function build(...parts) {
  const needed = parts.filter((part) => !built.has(part));
  if (needed.length > 0)
    execFileSync(process.execPath, [packageFile('scripts/build.js'), ...needed], { stdio: 'pipe' });
  for (const part of needed) built.add(part);
}

/** The script behind the `trislope` command, built. */
export function commandFile() {
  build('node');
  return packageFile('dist/node/trislope.js');
}

/** Starts the command. `finished` gives its exit status, its output and, after `--json`, that output parsed. */
export function startTrislope(args, options = {}) {
  const child = spawn(process.execPath, [commandFile(), ...args.map(String)], options);
  const text = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (chunk) => {
      text[stream] += chunk;
    });
  }
  const finished = new Promise((resolve) =>
    child.on('close', (status, signal) => resolve({ status, signal })),
  ).then((exit) => ({
    ...exit,
    ...text,
    json: args.includes('--json') && !exit.signal ? JSON.parse(text.stdout) : undefined,
  }));
  return { child, finished };
}

/** Runs the command to its end: `await trislope(['run', 'bump', '--json'], { cwd })`. */
export function trislope(args, options = {}) {
  return startTrislope(args, options).finished;
}

/** A folder that lasts for the current test, holding `files`: text, bytes, or objects to save as JSON. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'trislope-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content, null, 2));
  }
  return folder;
}
