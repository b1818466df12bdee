import type { Crs } from './crs.ts';

const GLOBE =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]';

/** A system as WKT, if it was given so or is a transverse Mercator projection of WGS 84, as "local" is. */
export function wktOf({ definition }: Crs): string | undefined {
  if (/^[A-Z_]+\[/.test(definition)) return definition;
  const local =
    /^\+proj=tmerc \+lon_0=(\S+) \+lat_0=(\S+) \+k=(\S+) \+x_0=(\S+) \+y_0=(\S+) \+datum=WGS84$/.exec(
      definition,
    );
  if (!local) return undefined;
  const names = ['Central_Meridian', 'Latitude_Of_Origin', 'Scale_Factor', 'False_Easting', 'False_Northing'];
  const parameters = names.map((name, i) => `PARAMETER["${name}",${Number(local[i + 1])}]`);
  return `PROJCS["Local",${GLOBE},PROJECTION["Transverse_Mercator"],${parameters.join()},UNIT["Meter",1]]`;
}

/** A GeoTIFF names its system by a code or by WKT. */
export function canWriteCrs(crs: Crs): boolean {
  return crs.epsg !== undefined || wktOf(crs) !== undefined;
}
