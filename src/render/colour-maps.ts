import { InputError, suggest } from '../errors.ts';

/**
 * Evenly spaced sRGB stops. viridis and magma are by Nathaniel Smith, Stéfan van der Walt and Eric Firing
 * (CC0); blue-red, water and flood are RdBu, YlGnBu and Blues from Cynthia Brewer's ColorBrewer (Apache 2.0).
 */
const STOPS = {
  viridis:
    '440154 481769 472a7a 433d84 3d4e8a 355e8d 2e6d8e 297b8e 23898e 1f978b 21a585 2eb37c 46c06f 65cb5e 89d548 b0dd2f d8e219 fde725',
  magma:
    '000004 090720 1a1042 311165 4a1079 621980 792282 912b81 aa337d c23b75 d9466b ec5860 f7725c fc8e64 feaa74 fec68a fde2a3 fcfdbf',
  water: 'ffffd9 edf8b1 c7e9b4 7fcdbb 41b6c4 1d91c0 225ea8 253494 081d58',
  flood: '9ecae1 6baed6 4292c6 2171b5 08519c 08306b',
  'blue-red': '053061 2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b 67001f',
  grey: '000000 ffffff',
};

export type ColourMapName = keyof typeof STOPS;

export const COLOUR_MAP_NAMES = Object.keys(STOPS) as ColourMapName[];

/** 256 colours from the lowest value to the highest, as RGBA bytes: ready for a texture or an ImageData. */
export function colourTable(name: ColourMapName): Uint8Array<ArrayBuffer> {
  if (!COLOUR_MAP_NAMES.includes(name)) {
    throw new InputError(`Unknown colour map "${name}". ${suggest(name, COLOUR_MAP_NAMES)}`);
  }
  const stops = STOPS[name].split(' ').map((hex) => Number.parseInt(hex, 16));
  const table = new Uint8Array(4 * 256).fill(255);
  for (let level = 0; level < 256; level++) {
    const position = (level / 255) * (stops.length - 1);
    const k = Math.min(Math.floor(position), stops.length - 2);
    for (let channel = 0; channel < 3; channel++) {
      const from = (stops[k] >> (16 - 8 * channel)) & 255;
      const to = (stops[k + 1] >> (16 - 8 * channel)) & 255;
      table[4 * level + channel] = Math.round(from + (to - from) * (position - k));
    }
  }
  return table;
}

const CATEGORIES = [
  0x1f6fc4, 0xe8710a, 0x1a9a5c, 0xd12f45, 0x8355c9, 0x12a5b8, 0x96602e, 0xe05fb0, 0x9c9a10, 0x4a5361,
];

export const CATEGORY_COUNT = CATEGORIES.length;

/** The colour, as 0xRRGGBB, of the k-th series or boundary. */
export function categoryColour(k: number): number {
  return CATEGORIES[k % CATEGORY_COUNT];
}
