import { SaxesParser } from 'saxes';
import { Scanner } from './scanner.ts';
import { decodeCharacters } from './text.ts';

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  /** The byte just after the opening tag. */
  at: number;
  /** The start and the end of each run of text in a DataArray that is not blank. */
  texts: [number, number][];
}

export interface XmlDocument {
  root: XmlElement;
  failAt(element: XmlElement, message: string): never;
}

const [OPEN, CLOSE] = ['<'.charCodeAt(0), '>'.charCodeAt(0)];
const MAX_TAG_BYTES = 1_000_000;
const MAX_ELEMENTS = 200_000;

/** Text as it may stand in an attribute. XML has no way to write most control characters. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, '\ufffd');
}

/** The descendants that are reached through the given names. */
export function childrenOf(element: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (parents, name) => parents.flatMap((parent) => parent.children.filter((child) => child.name === name)),
    [element],
  );
}

/**
 * Parses VTK's dialect of XML. The text of arrays bypasses the parser, since it may not fit in a string,
 * and parsing stops at AppendedData, which is not XML.
 */
export function parseXml(bytes: Uint8Array, file: string): XmlDocument {
  const scanner: Scanner = new Scanner(bytes, file);
  const parser = new SaxesParser({ position: false, xmlns: false });
  const document: XmlElement = { name: '', attributes: {}, children: [], at: 0, texts: [] };
  const open = [document];
  let elements = 0;
  let betweenTags = true;
  parser.on('opentag', ({ name, attributes }) => {
    if (++elements > MAX_ELEMENTS) scanner.fail(`the limit is ${MAX_ELEMENTS} XML elements.`);
    const element = { name, attributes, children: [], at: scanner.at, texts: [] };
    open[open.length - 1].children.push(element);
    open.push(element);
    betweenTags = true;
  });
  parser.on('closetag', () => {
    open.pop();
    betweenTags = true;
  });
  parser.on('comment', () => {
    betweenTags = true;
  });
  parser.on('error', ({ message }) => scanner.fail(`this is not well-formed XML: ${message.slice(0, 100)}`));

  scanner.more();
  while (open.length > 1 || elements === 0) {
    const current = open[open.length - 1];
    if (current.name === 'AppendedData') break;
    scanner.section = current === document ? 'the header' : `<${current.name.slice(0, 40)}>`;
    if (betweenTags && current.name === 'DataArray' && scanner.more() && bytes[scanner.at] !== OPEN) {
      const end = bytes.indexOf(OPEN, scanner.at);
      if (end < 0) scanner.failTruncated();
      current.texts.push([scanner.at, end]);
      scanner.at = end;
    }
    const start = scanner.at;
    const end = bytes.indexOf(CLOSE, start) + 1 || scanner.failTruncated();
    if (end - start > MAX_TAG_BYTES) scanner.fail('expected an XML tag.');
    scanner.at = end;
    betweenTags = false;
    parser.write(decodeCharacters(bytes.subarray(start, end)));
  }
  return {
    root: document.children[0],
    failAt(element, message) {
      scanner.at = element.at;
      return scanner.fail(message);
    },
  };
}
