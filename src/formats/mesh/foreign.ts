// Mesh formats that are not read, and what converts them.

const MESHIO = 'Convert it with "meshio convert FILE mesh.vtu"';
const GMSH = 'Convert it with "gmsh FILE -0 -o mesh.msh"';
export const POLY_MESH =
  'an OpenFOAM polyMesh. Convert it with "foamToVTK", and take the front patch of a case that is one cell thick';

/** By a mark in the first lines, once these are trimmed and their blanks are single spaces. */
const BY_CONTENT: [RegExp, string][] = [
  [/^\n*solid\b.*\n+facet /i, `an STL surface. ${MESHIO}`],
  [/^\*(heading|node|part)\b/im, `an Abaqus input file. ${MESHIO}`],
  [
    /^\n*\((0 "|[12] |10 \()/,
    `a Fluent mesh. Convert it with "fluentMeshToFoam" and "foamToVTK", or export it as CGNS and use "gmsh FILE -0 -o mesh.msh"`,
  ],
  [/^FoamFile\b/m, POLY_MESH],
  [/^(BEGIN BULK|GRID\*?[ ,]+\d)/m, `a Nastran mesh. ${MESHIO}`],
  [/^\n*-1\n\d{2,4}\n/, `an I-DEAS universal file. ${GMSH}`],
  [/^(VARIABLES ?=|ZONE )/m, `a Tecplot file. ${MESHIO}`],
  [/^(ply\n|OFF\n)|^v \S+ \S+ \S+$/m, `a surface in the PLY, OFF or OBJ format. ${MESHIO}`],
  [
    /^\n*0\nSECTION\n/,
    'a DXF drawing. Convert it with "ogr2ogr outline.geojson FILE", and give that as the "outline" of a mesh',
  ],
  [/^DHI_DFS_/, 'a DHI data file. Export its mesh as a .mesh file, with MIKE Zero or mikeio'],
  [/^\n*\{.*"(features|coordinates)"/s, 'GeoJSON, which holds shapes. Give it as the "outline" of a mesh'],
  [/^(Point|Line|SetFactory) ?\(/m, 'a Gmsh geometry: mesh it with "gmsh -2"'],
];

/** What a file is and how to convert it, if it is in such a format. */
export function foreignFormat(head: string, bytes: Uint8Array): string | undefined {
  // A binary STL file has a title of 80 bytes, a count, and 50 bytes for each facet.
  const facets = bytes.length > 84 ? new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true) : 0;
  if (facets > 0 && bytes.length === 84 + 50 * facets) return BY_CONTENT[0][1];
  return BY_CONTENT.find(([mark]) => mark.test(head))?.[1];
}
