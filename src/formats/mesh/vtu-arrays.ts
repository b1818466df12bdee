import { List } from '../../lists.ts';
import type { DataArray } from '../../mesh/mesh.ts';
import { decodeNumbers, NUMBER_TYPES, numberType, viewOf } from '../io/binary.ts';
import { findText, joinBytes } from '../io/bytes.ts';
import { unzlib } from '../io/inflate.ts';
import { MAX_COLUMNS, maxInflatedBytes, megabytes } from '../io/limits.ts';
import { Scanner } from '../io/scanner.ts';
import { quote } from '../io/text.ts';
import { childrenOf, type XmlDocument, type XmlElement } from '../io/xml.ts';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const SEXTETS = Int8Array.from({ length: 256 }, (_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));
const PADDING = '='.charCodeAt(0);

/** VTK encodes a header and its data apart, so padding may stand in the middle. Stops at any foreign byte. */
function decodeBase64(text: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((3 * text.length) / 4));
  let length = 0;
  let bits = 0;
  let pending = 0;
  for (let i = 0; i < text.length; i++) {
    const sextet = SEXTETS[text[i]];
    if (sextet >= 0) {
      bits = (bits << 6) | sextet;
      pending += 6;
      if (pending < 8) continue;
      pending -= 8;
      bytes[length++] = bits >> pending;
    } else if (text[i] === PADDING) pending = 0;
    else if (text[i] > 32) break;
  }
  return bytes.subarray(0, length);
}

/** Decodes the DataArray elements of one file. */
export class ArrayDecoder {
  private readonly bytes: Uint8Array;
  private readonly file: string;
  private readonly xml: XmlDocument;
  private readonly littleEndian: boolean;
  private readonly appended: XmlElement | undefined;
  /** By offset into the appended data: the next offset in use. */
  private readonly nextOffsets = new Map<number, number>();
  private allowedBytes: number;

  constructor(bytes: Uint8Array, file: string, xml: XmlDocument) {
    this.bytes = bytes;
    this.file = file;
    this.xml = xml;
    this.littleEndian = xml.root.attributes.byte_order !== 'BigEndian';
    this.allowedBytes = maxInflatedBytes(bytes.length);
    [this.appended] = childrenOf(xml.root, 'AppendedData');
    const elements = [xml.root];
    for (const element of elements) for (const child of element.children) elements.push(child);
    const offsets = Float64Array.from(elements, ({ attributes }) => Number(attributes.offset ?? 0)).sort();
    for (let i = 1; i < offsets.length; i++)
      if (offsets[i] > offsets[i - 1]) this.nextOffsets.set(offsets[i - 1], offsets[i]);
  }

  /** Undefined for an array of strings or bits. `tuples` is how many are needed, if that is known. */
  decode(element: XmlElement, tuples: number = Infinity): DataArray | undefined {
    const { type: typeName = '', format = 'ascii', NumberOfComponents } = element.attributes;
    const type = numberType(typeName.toLowerCase());
    if (!type) return undefined;
    const components = Number(NumberOfComponents || 1);
    if (!(Number.isInteger(components) && components >= 1 && components <= MAX_COLUMNS)) {
      this.fail(element, `must have from 1 to ${MAX_COLUMNS} components.`);
    }
    const encoding = format.toLowerCase();
    if (encoding === 'ascii') return { components, values: this.parse(element) };
    if (encoding !== 'binary' && encoding !== 'appended')
      this.fail(element, `has the unknown format ${quote(format)}.`);
    const stored =
      encoding === 'binary'
        ? decodeBase64(joinBytes(element.texts.map(([start, end]) => this.bytes.subarray(start, end))))
        : this.appendedBytes(element);
    return {
      components,
      values: decodeNumbers(
        this.unpack(element, stored, tuples * components * type.size),
        type,
        this.littleEndian,
      ),
    };
  }

  fail(element: XmlElement, problem: string): never {
    return this.xml.failAt(element, `the array ${quote(element.attributes.Name ?? '')} ${problem}`);
  }

  private parse(element: XmlElement): Float64Array {
    const values = new List(Float64Array);
    for (const [start, end] of element.texts) {
      const scanner = new Scanner(this.bytes.subarray(0, end), this.file, { freeForm: true });
      scanner.at = start;
      scanner.section = `the array ${quote(element.attributes.Name ?? '')}`;
      while (scanner.more()) values.push(scanner.value());
    }
    return values.view();
  }

  private appendedBytes(element: XmlElement): Uint8Array {
    const offset = Number(element.attributes.offset);
    const start = this.appended ? findText(this.bytes, '_', this.appended.at) + 1 : 0;
    if (start === 0 || !Number.isInteger(offset) || offset < 0)
      this.fail(element, 'points to appended data that is not there.');
    if (this.appended?.attributes.encoding === 'raw') return this.bytes.subarray(start + offset);
    return decodeBase64(
      this.bytes.subarray(start + offset, start + (this.nextOffsets.get(offset) ?? Infinity)),
    );
  }

  /** Plain data follows its size. Compressed data follows the number of blocks, two inflated sizes, and each stored size. */
  private unpack(element: XmlElement, stored: Uint8Array, neededBytes: number): Uint8Array {
    const { header_type: headerType, compressor } = this.xml.root.attributes;
    const word = headerType?.endsWith('64') ? NUMBER_TYPES.uint64 : NUMBER_TYPES.uint32;
    const take = (start: number, length: number): Uint8Array => {
      if (start + length <= stored.length) return stored.subarray(start, start + length);
      return this.fail(
        element,
        'announces more data than the file holds. It is truncated or damaged: copy or write it again.',
      );
    };
    const header = (index: number): number =>
      word.get(viewOf(take(index * word.size, word.size)), 0, this.littleEndian);
    const allow = (size: number): void => {
      this.allowedBytes -= size;
      if (this.allowedBytes >= 0) return;
      const limit = megabytes(maxInflatedBytes(this.bytes.length));
      this.fail(
        element,
        `inflates the file past its limit of ${limit}. If it is sound, store it uncompressed.`,
      );
    };
    if (stored.length === 0 && element.attributes.offset === undefined) return stored;
    if (!compressor) {
      // Some writers overstate the size, which VTK lets pass.
      const data = take(word.size, Math.min(header(0), neededBytes));
      allow(data.length);
      return data;
    }
    if (compressor !== 'vtkZLibDataCompressor') {
      this.fail(
        element,
        `is compressed with ${quote(compressor)}. Save the file with zlib or without compression.`,
      );
    }
    const blocks = header(0);
    if (blocks === 0) return new Uint8Array();
    const [blockSize, lastSize] = [header(1), header(2) || header(1)];
    let at = take(0, (3 + blocks) * word.size).length;
    allow((blocks - 1) * blockSize + lastSize);
    const data = new Uint8Array((blocks - 1) * blockSize + lastSize);
    const place = `${this.file}, array ${quote(element.attributes.Name ?? '')}`;
    for (let block = 0; block < blocks; block++) {
      const compressed = take(at, header(3 + block));
      data.set(unzlib(compressed, block === blocks - 1 ? lastSize : blockSize, place), block * blockSize);
      at += compressed.length;
    }
    return data;
  }
}
