// The Mach 3 step as a case for rhoCentralFoam, on given triangles, each extruded to a prism.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const listed = (items) => `${items.length}\n(\n${items.join('\n')}\n)`;

/** By file: its class and its contents. */
function polyMesh({ points, triangles }) {
  const top = points.length / 2;
  const cells = Array.from({ length: triangles.length / 3 }, (_, cell) => {
    const [a, b, c] = triangles.subarray(3 * cell, 3 * cell + 3);
    const offset = (to, axis) => points[2 * to + axis] - points[2 * a + axis];
    return offset(b, 0) * offset(c, 1) > offset(b, 1) * offset(c, 0) ? [a, b, c] : [a, c, b];
  });
  const sides = cells.flatMap((corners, cell) =>
    corners.map((p, k) => ({ cell, p, q: corners[(k + 1) % 3] })),
  );
  const owners = new Map(sides.map(({ cell, p, q }) => [`${p} ${q}`, cell]));
  const faces = sides.map(({ cell, p, q }) => ({
    cell,
    other: owners.get(`${q} ${p}`),
    x: (points[2 * p] + points[2 * q]) / 2,
    text: `4(${p} ${q} ${q + top} ${p + top})`,
  }));
  const inner = faces
    .filter(({ cell, other }) => other > cell)
    .sort((a, b) => a.cell - b.cell || a.other - b.other);
  const rim = faces.filter(({ other }) => other === undefined);
  const caps = cells.flatMap(([a, b, c], cell) => [
    { cell, text: `3(${c} ${b} ${a})` },
    { cell, text: `3(${a + top} ${b + top} ${c + top})` },
  ]);
  const patches = [
    ['inlet', 'patch', rim.filter(({ x }) => x < 1e-9)],
    ['outlet', 'patch', rim.filter(({ x }) => x > 3 - 1e-9)],
    ['walls', 'wall', rim.filter(({ x }) => x >= 1e-9 && x <= 3 - 1e-9)],
    ['caps', 'empty', caps],
  ];
  const all = [inner, ...patches.map(([, , members]) => members)].flat();
  const boundary = patches.map(
    ([name, type, members]) =>
      `${name} { type ${type}; nFaces ${members.length}; startFace ${all.indexOf(members[0])}; }`,
  );
  const layer = (z) => Array.from({ length: top }, (_, p) => `(${points[2 * p]} ${points[2 * p + 1]} ${z})`);
  return {
    'constant/polyMesh/points': ['vectorField', listed([...layer(0), ...layer(1)])],
    'constant/polyMesh/faces': ['faceList', listed(all.map(({ text }) => text))],
    'constant/polyMesh/owner': ['labelList', listed(all.map(({ cell }) => cell))],
    'constant/polyMesh/neighbour': ['labelList', listed(inner.map(({ other }) => other))],
    'constant/polyMesh/boundary': ['polyBoundaryMesh', listed(boundary)],
  };
}

const field = (kind, dimensions, value, wall) => [
  kind,
  `dimensions [${dimensions} 0 0 0]; internalField uniform ${value};
  boundaryField {
    inlet { type fixedValue; value uniform ${value}; } outlet { type zeroGradient; }
    walls { type ${wall}; } caps { type empty; }
  }`,
];

/**
 * The Kurganov flux, in a gas whose speed of sound is 1 at T = 1. The limiter is minmod: with van Leer's,
 * the temperature turns negative on these triangles before t = 0.02.
 */
export function writeCase(folder, mesh, end, courant) {
  const dictionaries = {
    'constant/thermophysicalProperties': `thermoType {
        type hePsiThermo; mixture pureMixture; transport const; thermo hConst;
        equationOfState perfectGas; specie specie; energy sensibleInternalEnergy;
      }
      mixture { specie { molWeight 11640.3; } thermodynamics { Cp 2.5; Hf 0; } transport { mu 0; Pr 1; } }`,
    'constant/turbulenceProperties': 'simulationType laminar;',
    'system/controlDict': `startFrom startTime; startTime 0; stopAt endTime; endTime ${end}; deltaT 1e-4;
      adjustTimeStep yes; maxCo ${courant}; maxDeltaT 1; writeControl adjustableRunTime; writeInterval ${end};
      runTimeModifiable false;
      functions {
        foot {
          type probes; libs ("libsampling.so"); writeControl writeTime;
          fields (p); probeLocations ((0.595 0.005 0.5));
        }
      }`,
    'system/fvSchemes': `fluxScheme Kurganov; ddtSchemes { default Euler; } gradSchemes { default Gauss linear; }
      divSchemes { default Gauss linear; } laplacianSchemes { default Gauss linear corrected; }
      snGradSchemes { default corrected; }
      interpolationSchemes {
        default linear; reconstruct(rho) Minmod; reconstruct(U) MinmodV; reconstruct(T) Minmod;
      }`,
    'system/fvSolution': 'solvers { "(rho|rhoU|rhoE)" { solver diagonal; } }',
  };
  writeFoamFiles(folder, dictionaries, {
    ...polyMesh(mesh),
    '0/p': field('volScalarField', '1 -1 -2 0', 1, 'zeroGradient'),
    '0/T': field('volScalarField', '0 0 0 1', 1, 'zeroGradient'),
    '0/U': field('volVectorField', '0 1 -1 0', '(3 0 0)', 'slip'),
  });
}

/** By path: the texts of dictionaries, and the class and the text of other files. */
export function writeFoamFiles(folder, dictionaries, others) {
  const files = Object.entries(dictionaries).map(([path, text]) => [path, ['dictionary', text]]);
  for (const [path, [kind, text]] of [...files, ...Object.entries(others)]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    const header = `FoamFile { version 2.0; format ascii; class ${kind}; object ${basename(path)}; }`;
    writeFileSync(join(folder, path), `${header}\n${text}\n`);
  }
}

export function readFootPressure(folder) {
  const series = readFileSync(join(folder, 'postProcessing/foot/0/p'), 'utf8');
  return Number(series.trim().split(/\s+/).at(-1));
}
