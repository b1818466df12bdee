// The driven cavity at Re = 1000 to t = 30, beside OpenFOAM's icoFoam, on one core each.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSimulation } from '../dist/node/index.js';
import { cavityError, centrelineExtremes } from './cavity-extremes.js';
import { writeFoamFiles } from './step-openfoam.js';
import { atLeast, builtInCase, isInstalled, Missing, scratch, timed, trislope } from './tools.js';

const [END, FOAM_SIZE] = [30, 128];
/** Ours takes the first of these that is no less accurate. */
const SIZES = [96, 112, 128, 144, 160, 192];

/** Central differences, the lid crossing a cell each step, and the tolerances of OpenFOAM's own tutorial with its multigrid. */
function writeCavity(folder, n) {
  const dictionaries = {
    'constant/transportProperties': 'nu 0.001;',
    'system/blockMeshDict': `vertices ((0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 1) (1 0 1) (1 1 1) (0 1 1));
      blocks (hex (0 1 2 3 4 5 6 7) (${n} ${n} 1) simpleGrading (1 1 1));
      boundary (
        lid { type wall; faces ((3 7 6 2)); }
        walls { type wall; faces ((0 4 7 3) (2 6 5 1) (1 5 4 0)); }
        caps { type empty; faces ((0 3 2 1) (4 5 6 7)); }
      );`,
    'system/controlDict': `startFrom startTime; startTime 0; stopAt endTime; endTime ${END}; deltaT ${1 / n};
      writeControl runTime; writeInterval ${END}; runTimeModifiable false;`,
    'system/fvSchemes': `ddtSchemes { default Euler; } gradSchemes { default Gauss linear; }
      divSchemes { default Gauss linear; } laplacianSchemes { default Gauss linear orthogonal; }
      interpolationSchemes { default linear; } snGradSchemes { default orthogonal; }`,
    'system/fvSolution': `solvers {
        p { solver GAMG; smoother DICGaussSeidel; tolerance 1e-6; relTol 0.05; }
        pFinal { $p; relTol 0; }
        U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-5; relTol 0; }
      }
      PISO { nCorrectors 2; nNonOrthogonalCorrectors 0; pRefCell 0; pRefValue 0; }`,
  };
  const field = (dimensions, start, lid, walls) =>
    `dimensions [0 ${dimensions} 0 0 0 0]; internalField uniform ${start};
    boundaryField { lid { type ${lid}; } walls { type ${walls}; } caps { type empty; } }`;
  writeFoamFiles(folder, dictionaries, {
    '0/p': ['volScalarField', field('2 -2', 0, 'zeroGradient', 'zeroGradient')],
    '0/U': ['volVectorField', field('1 -1', '(0 0 0)', 'fixedValue; value uniform (1 0 0)', 'noSlip')],
  });
}

function foamError(folder, n) {
  const vectors = readFileSync(join(folder, `${END}/U`), 'utf8').matchAll(/^\((\S+) (\S+) \S+\)$/gm);
  const cells = [...vectors].map(([, vx, vy], i) => [
    ((i % n) + 0.5) / n,
    (Math.floor(i / n) + 0.5) / n,
    +vx,
    +vy,
  ]);
  return cavityError(centrelineExtremes(cells, n));
}

async function ourError(n) {
  const simulation = await createSimulation({
    ...builtInCase('cavity'),
    mesh: { generate: 'rectangles', n },
  });
  await simulation.advance({ to: END });
  const [vx, vy] = [await simulation.field('vx'), await simulation.field('vy')];
  const { points, cells } = simulation.mesh;
  simulation.dispose();
  const middle = (corners, axis) => corners.reduce((sum, point) => sum + points[2 * point + axis] / 4, 0);
  return cavityError(
    centrelineExtremes(
      cells.map((corners, cell) => [middle(corners, 0), middle(corners, 1), vx[cell], vy[cell]]),
      n,
    ),
  );
}

export async function cavity() {
  if (!isInstalled('icoFoam')) throw new Missing('OpenFOAM');
  const folder = join(scratch, 'cavity');
  writeCavity(folder, FOAM_SIZE);
  timed(['blockMesh', '-case', folder]);
  const foam = timed(['icoFoam', '-case', folder]);
  const goal = foamError(folder, FOAM_SIZE);
  const describe = ({ seconds }, error, n) =>
    `${seconds.toFixed(1)} s (${(100 * error).toFixed(2)} % off, n = ${n})`;
  for (const n of SIZES) {
    const error = await ourError(n);
    if (error > goal) continue;
    const ours = timed(
      trislope('run', 'cavity', '--n', n, '--end', END, '--backend', 'simd', '--threads', 1),
    );
    const detail = `${describe(foam, goal, FOAM_SIZE)} against ${describe(ours, error, n)}`;
    return [
      {
        name: "icoFoam's time ÷ ours, on the cavity",
        value: foam.seconds / ours.seconds,
        target: atLeast(3),
        detail,
      },
    ];
  }
  throw new Error(`No mesh up to n = ${SIZES.at(-1)} is as accurate as icoFoam's.`);
}
