import { builtInCases, openCase } from '../case/built-in.ts';
import { METHODS, methodsOf } from '../case/method.ts';
import { openAdapter } from '../engine/gpu/device.ts';
import { equations as allEquations } from '../equations/registry.ts';
import { RunError } from '../errors.ts';
import { schemes as allSchemes } from '../methods/muscl/schemes/registry.ts';
import { readFromDisk } from '../node/files.ts';
import { packageFile } from '../node/package.ts';
import { nodeGpu } from '../node/webgpu.ts';
import { print, printJson, table } from './terminal.ts';

export async function listCommand({ json }: { json?: boolean }): Promise<void> {
  const cases = await Promise.all(
    [...builtInCases.keys()].map(async (name) => {
      const { equation, title = name, description = '' } = (await openCase(name, readFromDisk)).spec;
      return { name, equation: equation.type, title, description };
    }),
  );
  cases.sort((a, b) => rankOf(a.equation) - rankOf(b.equation));
  const equations = allEquations.map(({ type, description }) => ({ name: type, description }));
  const methods = Object.entries(METHODS).map(([name, description]) => ({
    name,
    description,
    equations: allEquations.filter((equation) => methodsOf(equation).includes(name)).map(({ type }) => type),
  }));
  const schemes = allSchemes.map(({ name, keepsBounds, description }) => ({
    name,
    keepsBounds,
    description,
  }));
  const backends = [
    { name: 'gpu', ...(await findGpu()) },
    { name: 'simd', available: true, description: 'the same shaders as WebAssembly SIMD, on threads' },
    { name: 'reference', available: true, description: 'plain f64, to check the others against' },
  ];
  if (json) return printJson({ cases, equations, methods, schemes, backends });

  const section = (heading: string, rows: string[][]): string =>
    `${heading}\n${table(
      rows.map((row) => ['', ...row]),
      4,
    )}`;
  const described = ({ name, description }: { name: string; description: string }): string[] => [
    name,
    description,
  ];
  print(
    section(
      `Cases (their files, to copy and edit, are in ${packageFile('cases')})`,
      cases.map(({ name, equation, title }) => [name, equation, title]),
    ),
    section('Equations', equations.map(described)),
    section(
      'Methods',
      methods.flatMap(({ name, description, equations: types }) => [
        [name, description],
        ['', `for ${types.join(', ')}`],
      ]),
    ),
    section(
      'Schemes (* keeps bounds)',
      schemes.map(({ name, keepsBounds, description }) => [keepsBounds ? `${name} *` : name, description]),
    ),
    section('Back ends (auto takes a hardware GPU, else simd)', backends.map(described)),
  );
}

function rankOf(equation: string): number {
  return allEquations.findIndex(({ type }) => type === equation);
}

async function findGpu(): Promise<{ available: boolean; description: string }> {
  try {
    const { name, software } = await openAdapter(await nodeGpu());
    return { available: true, description: `WebGPU on ${name}${software ? ', a software adapter' : ''}` };
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return { available: false, description: error.message };
  }
}
