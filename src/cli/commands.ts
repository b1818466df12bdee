// Every command and flag. A command's code is loaded only when it runs, which keeps start-up short.
import { Command, Option } from 'commander';
import { description, version } from '../../package.json';
import { listOf, nonEmpty, positive, wholeFrom } from './flags.ts';

export const program = new Command('trislope')
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: () => {} })
  .addHelpText(
    'after',
    '\nTry "trislope run three-bodies". "trislope help COMMAND" lists a command\'s flags.',
  );

const CASE = 'a case file, or the name of a built-in case';
const JSON_FLAG = ['--json', 'print one JSON object, and nothing else on stdout'] as const;
const OVERWRITE_FLAG = ['--overwrite', 'replace what an earlier command left in --out'] as const;

/** A command that solves a case. */
function solving(name: string, summary: string, backends: string): Command {
  return program
    .command(name)
    .description(summary)
    .argument('<case>', CASE, nonEmpty)
    .option('--backend <name>', backends)
    .option('--threads <count>', 'threads for simd (default: as many as help)', wholeFrom(1, 1024))
    .option('--method <name>', 'a method from "trislope list"', nonEmpty)
    .option('--end <time>', 'the time to stop at: a number or a formula', nonEmpty)
    .option(...JSON_FLAG);
}

function withMeshFlags(command: Command): Command {
  return command
    .option('--n <size>', 'the size of a generated mesh', wholeFrom(1))
    .option('--refine <times>', 'split every triangle into four, so many times', wholeFrom(0));
}

/** A command that solves a case once. */
function solvingOnce(name: string, summary: string, backends: string): Command {
  return withMeshFlags(solving(name, summary, backends))
    .option('--mesh <file>', "a mesh file in place of the case's mesh", nonEmpty)
    .option('--scheme <name>', 'a scheme from "trislope list"');
}

function withOutputFlags(command: Command): Command {
  return command
    .option('--out <folder>', 'where results go (default: a new folder under results/)', nonEmpty)
    .option('--no-output', 'write no files')
    .option(...OVERWRITE_FLAG);
}

const ANY_BACKEND = 'auto (default), gpu, simd or reference';

withOutputFlags(solvingOnce('run', 'solve a case', ANY_BACKEND))
  .option('--steps <count>', 'stop when so many steps have been taken in all', wholeFrom(0))
  .addOption(new Option('--resume', 'carry on from the last checkpoint').conflicts(['overwrite', 'output']))
  .action(async (source, flags) => (await import('./run.ts')).runCommand(source, flags));

solvingOnce(
  'verify',
  'solve on a fast back end and on the reference, and compare',
  'auto (default), gpu or simd',
)
  .option('--steps <count>', 'compare only so many steps', wholeFrom(1))
  .option('--tolerance <value>', 'the largest relative L1 difference that passes', positive)
  .option(
    '--out <folder>',
    'where to draw the difference (default: under results/, if the check fails)',
    nonEmpty,
  )
  .option('--no-output', 'draw nothing')
  .option(...OVERWRITE_FLAG)
  .action(async (source, flags) => (await import('./verify.ts')).verifyCommand(source, flags));

withOutputFlags(solving('converge', 'errors and orders over a series of meshes and schemes', ANY_BACKEND))
  .option('--n <sizes>', 'sizes of the generated mesh, such as 20,40,80', listOf(wholeFrom(1)))
  .option('--refine <times>', 'refinements of one mesh, such as 0,1,2', listOf(wholeFrom(0)))
  .option('--mesh <files>', 'mesh files, between commas', listOf(nonEmpty))
  .option('--scheme <names>', 'schemes, between commas', listOf(nonEmpty))
  .option('--field <name>', 'the field to measure (default: the first that has an exact solution)')
  .action(async (source, flags) => (await import('./converge.ts')).convergeCommand(source, flags));

withMeshFlags(
  program.command('mesh').description('counts, area, boundary names and quality; convert and draw'),
)
  .argument('<file>', `a mesh file, ${CASE}`, nonEmpty)
  .option('--polygons', 'keep quadrilaterals, other convex cells and hanging nodes as they are')
  .option('--project <name>', 'from degrees to metres: utm, utm:33n, local or a PROJ string', nonEmpty)
  .option(
    '--out <path>',
    'NAME.msh or NAME.vtu, each with a picture; NAME.png; or a folder for all three',
    nonEmpty,
  )
  .option(...OVERWRITE_FLAG)
  .option(...JSON_FLAG)
  .action(async (source, flags) => (await import('./mesh.ts')).meshCommand(source, flags));

withOutputFlags(program.command('bench').description('throughput of each back end, and error against time'))
  .argument('[case]', `${CASE} (default: bump, with several schemes and sizes)`, nonEmpty)
  .option('--backend <names>', 'gpu, simd or reference, between commas (default: all)', listOf(nonEmpty))
  .option('--scheme <names>', 'schemes, between commas', listOf(nonEmpty))
  .option('--n <sizes>', 'sizes of the generated mesh, such as 64,160,512', listOf(wholeFrom(1)))
  .option('--threads <count>', 'threads for simd (default: as many as help)', wholeFrom(1, 1024))
  .option('--seconds <time>', 'how long to run each measurement (default: 0.6)', positive)
  .option(...JSON_FLAG)
  .action(async (source, flags) => (await import('./bench.ts')).benchCommand(source, flags));

program
  .command('serve')
  .description('the browser workbench')
  .option(
    '--port <number>',
    'the port; 0 takes any (default: the first free one from 8080)',
    wholeFrom(0, 65535),
  )
  .option('--host <address>', 'the address to listen on', nonEmpty, '127.0.0.1')
  .option('--open', 'opens the page in your browser')
  .option(...JSON_FLAG)
  .action(async (flags) => (await import('./serve.ts')).serveCommand(flags));

program
  .command('list')
  .description('cases, equations, schemes and back ends')
  .option(...JSON_FLAG)
  .action(async (flags) => (await import('./list.ts')).listCommand(flags));
