import { InputError } from '../../errors.ts';
import { gunzip } from './inflate.ts';
import { checkFileSize, MAX_TEXT_BYTES } from './limits.ts';

/** Files that users pass by mistake, by their first bytes. */
const FOREIGN_FILES: [RegExp, string][] = [
  [/^PK.[^ -~]/s, 'a zip archive or a workbook. Unpack it, or save the sheet as CSV'],
  [/^\xd0\xcf.\xe0/s, 'an Excel workbook. Save the sheet as CSV'],
  [/^(\x89HDF|CDF[^ -~])/, 'an HDF5 or NetCDF file, which cannot stand here. Convert it to CSV'],
  [
    /^(II\*\0|MM\0\*)/,
    'a TIFF image, which cannot stand here. It can give values, as in "bed": { "file": … }',
  ],
  [/^\0\0'\n/, 'a shapefile, which cannot stand here. It can be the "outline" of a mesh'],
  [
    /^SQLite format/,
    'a GeoPackage or another database. Convert it with "ogr2ogr -f GeoJSON" or "gdal_translate"',
  ],
  [/^(BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf)/, 'compressed, but not with gzip. Unpack it'],
  [/^version https:\/\/git-lfs/, 'only a Git LFS pointer. Fetch the file with "git lfs pull"'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'UTF-32 text. Save it as UTF-8'],
];

/** Characters 128 to 159 of Windows-1252, which some Node releases decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Without a byte-order mark, UTF-16 shows in the zero that goes with each ASCII character. */
function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length >> 1, 256);
  let little = 0;
  let big = 0;
  for (let i = 0; i < pairs; i++) {
    if (bytes[2 * i] !== 0 && bytes[2 * i + 1] === 0) little++;
    if (bytes[2 * i] === 0 && bytes[2 * i + 1] !== 0) big++;
  }
  if (little > pairs / 2) return 'utf-16le';
  return big > pairs / 2 ? 'utf-16be' : undefined;
}

/** A file's bytes with gzip, UTF-16 and byte-order marks undone. Binary sections pass unchanged. */
export function plainBytes(file: Uint8Array, name: string): Uint8Array {
  checkFileSize(file.length, name);
  let bytes = gunzip(file, name);
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const foreign = FOREIGN_FILES.find(([signature]) => signature.test(start));
  if (foreign) throw new InputError(`${name}: this is ${foreign[1]}.`);
  const encoding = utf16Encoding(bytes);
  if (encoding) {
    checkFileSize(bytes.length, name, MAX_TEXT_BYTES);
    bytes = new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
  }
  while (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  // DOS ends a text file with Ctrl-Z.
  return bytes.at(-1) === 0x1a && bytes.at(-2) === 10 ? bytes.subarray(0, -1) : bytes;
}

/** UTF-8 if the bytes are valid as such, or are but for stray ones; else the Western Windows code page. */
export function decodeCharacters(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    const mended = new TextDecoder().decode(bytes);
    if (/[\u0080-\ufffc]/.test(mended)) return mended;
    const text = new TextDecoder('latin1').decode(bytes);
    return text.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 128]);
  }
}

/** The text of a file, however it was saved, with "\n" at the ends of its lines. */
export function decodeText(file: Uint8Array, name: string): string {
  const bytes = plainBytes(file, name);
  checkFileSize(bytes.length, name, MAX_TEXT_BYTES);
  return decodeCharacters(bytes).replace(/\r{1,2}\n|\r/g, '\n');
}

/** A piece of a file as messages show it: short, and free of control characters. */
export function quote(text: string): string {
  const shown = text.slice(0, 40).replace(/\p{Cc}/gu, '?');
  return `"${shown}${text.length > 40 ? '…' : ''}"`;
}

export function unquote(text: string): string {
  return /^"(.*)"/.exec(text)?.[1] ?? text;
}
