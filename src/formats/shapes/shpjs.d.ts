declare module 'shpjs' {
  export function parseShp(shp: Uint8Array): object[];
  export function parseDbf(dbf: Uint8Array, encoding?: string): Record<string, unknown>[];
}
