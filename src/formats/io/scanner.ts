import { InputError } from '../../errors.ts';
import { parseNumber, roundDecimal } from './decimal.ts';
import { decodeCharacters, quote } from './text.ts';

const [LF, CR, SPACE, PLUS, MINUS, POINT, ZERO, LOWER_E, UPPER_E] = Array.from('\n\r +-.0eE', (c) =>
  c.charCodeAt(0),
);
const MAX_WORD_BYTES = 400;
const MAX_LINE_BYTES = 4096;

export interface Syntax {
  /** The characters that start a comment, which runs to the end of its line. */
  comments?: string;
  /** The characters that separate values as blanks do. */
  separators?: string;
  /** Whether line ends count as blanks. If not, a line that ends early is an error. */
  freeForm?: boolean;
}

const [WORD, BLANK, LINE_END, COMMENT] = [0, 1, 2, 3];

/** Reads words and numbers straight from bytes, and knows where it is when something is wrong. */
export class Scanner {
  readonly bytes: Uint8Array;
  readonly file: string;
  at = 0;
  private readonly freeForm: boolean;
  /** What is being read, for messages. */
  section = 'the header';
  /** In a binary file, messages give bytes instead of lines. */
  binary = false;
  private strayRecord = -1;
  private readonly kinds = new Uint8Array(256).fill(BLANK, 0, SPACE + 1);

  constructor(
    bytes: Uint8Array,
    file: string,
    { comments = '', separators = '', freeForm = false }: Syntax = {},
  ) {
    this.bytes = bytes;
    this.file = file;
    this.freeForm = freeForm;
    this.kinds[LF] = this.kinds[CR] = LINE_END;
    for (const character of comments) this.kinds[character.charCodeAt(0)] = COMMENT;
    for (const character of separators) this.kinds[character.charCodeAt(0)] = BLANK;
  }

  fail(message: string): never {
    const place = this.binary ? `byte ${this.at}` : `line ${this.lineAt(this.at)}`;
    const stray =
      this.strayRecord < 0
        ? ''
        : ` Values may be missing or extra near line ${this.lineAt(this.strayRecord)}.`;
    throw new InputError(`${this.file}, ${place}: ${message}${stray}`);
  }

  failTruncated(): never {
    this.at = this.bytes.length;
    return this.fail(
      `the file ends in the middle of ${this.section}. It is truncated: copy or write it again.`,
    );
  }

  /** Moves to the next word on any line, and tells whether there is one. */
  more(): boolean {
    while (this.atLineEnd()) {
      this.toLineEnd();
      if (this.at >= this.bytes.length) return false;
      this.at++;
    }
    return true;
  }

  /** Moves to the next word on this line, and tells whether there is none. */
  atLineEnd(): boolean {
    const { bytes, kinds } = this;
    let at = this.at;
    while (at < bytes.length && kinds[bytes[at]] === BLANK) at++;
    this.at = at;
    return at >= bytes.length || kinds[bytes[at]] !== WORD;
  }

  /** Moves to the first word of the next line that has one. */
  skipLine(): void {
    this.toLineEnd();
    this.more();
  }

  /** Free form lets a record end anywhere, but one that ends inside a line explains a later error. */
  endRecord(): void {
    if (!this.atLineEnd() && this.strayRecord < 0) this.strayRecord = this.at;
  }

  /** The next word on this line if it is a number, else undefined, without moving in that case. */
  optionalNumber(): number | undefined {
    if (this.atLineEnd()) return undefined;
    const start = this.at;
    const value = parseNumber(this.word());
    if (value === undefined) this.at = start;
    return value;
  }

  /** The rest of this line. Stops just after its end, where binary data may start. */
  line(): string {
    const start = this.at;
    this.toLineEnd();
    const text = decodeCharacters(this.bytes.subarray(start, Math.min(this.at, start + MAX_LINE_BYTES)));
    if (this.bytes[this.at] === CR && this.bytes[this.at + 1] === LF) this.at++;
    if (this.at < this.bytes.length) this.at++;
    return text.trim();
  }

  /** The rest of this line as a name. It may hold a comment's character, unless that stands between blanks. */
  name(): string {
    const start = this.at;
    const text = this.line().replace(/^=\s*/, '');
    this.at = start;
    this.toLineEnd();
    return (
      /^"(.+?)"/.exec(text)?.[1] ??
      text
        .replace(/(^|\s)(%|#(\s|$)).*/, '')
        .replace(/\s+/g, ' ')
        .trim()
    );
  }

  word(): string {
    this.toValue();
    const start = this.at;
    const end = Math.min(this.bytes.length, start + MAX_WORD_BYTES + 1);
    let word = '';
    let ascii = true;
    for (; this.at < end && this.kinds[this.bytes[this.at]] === WORD; this.at++) {
      word += String.fromCharCode(this.bytes[this.at]);
      ascii &&= this.bytes[this.at] < 128;
    }
    return ascii ? word : decodeCharacters(this.bytes.subarray(start, this.at));
  }

  /** The next word on any line, or "" at the end of the file, without moving. */
  peek(): string {
    const start = this.at;
    const word = this.more() ? this.word() : '';
    this.at = start;
    return word;
  }

  /** Any number, nan and inf included. Strings are made only for unusual ones. */
  value(): number {
    this.toValue();
    const { bytes } = this;
    const negative = bytes[this.at] === MINUS;
    const start = negative ? this.at + 1 : this.at;
    let at = start;
    let point = -1;
    // The digits that fit in one double exactly, and the rest.
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) {
        if (bytes[at] !== POINT || point >= 0) break;
        point = at;
      } else if (head < 1e14) head = 10 * head + digit;
      else {
        tail = 10 * tail + digit;
        tailDigits++;
      }
    }
    if (at - start === (point < 0 ? 0 : 1)) return this.unusualValue();
    let decimals = point < 0 ? 0 : at - point - 1;
    if (bytes[at] === LOWER_E || bytes[at] === UPPER_E) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      const first = at;
      let exponent = 0;
      while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) exponent = 10 * exponent + bytes[at++] - ZERO;
      decimals -= at > first ? sign * exponent : Number.NaN;
    }
    const size = decimals === 0 && tailDigits === 0 ? head : roundDecimal(head, tail, tailDigits, decimals);
    if (Number.isNaN(size) || (at < bytes.length && this.kinds[bytes[at]] === WORD))
      return this.unusualValue();
    this.at = at;
    return negative ? -size : size;
  }

  number(): number {
    const value = this.value();
    if (!Number.isFinite(value)) this.fail(`${value} in ${this.section} is not a finite number.`);
    return value;
  }

  integer(): number {
    const value = this.value();
    if (!Number.isInteger(value))
      this.fail(`expected a whole number in ${this.section}, but found ${value}.`);
    return value;
  }

  /** A count or the number of a node or an element. */
  natural(): number {
    return this.checkNatural(this.value());
  }

  checkNatural(value: number): number {
    if (value >>> 0 !== value) {
      this.fail(`expected a whole number from 0 to 4294967295 in ${this.section}, but found ${value}.`);
    }
    return value;
  }

  /** Checks a header's count against a limit, and against what the rest of the file can hold. */
  claim(count: number, what: string, bytesEach: number, limit: number = Infinity): number {
    this.checkNatural(count);
    const left = this.bytes.length - this.at;
    if (count * bytesEach > left + 1) {
      this.fail(
        `the header announces ${count} ${what}, but the file ends ${left} bytes later. It is truncated, or the count is wrong.`,
      );
    }
    if (count > limit) this.fail(`${count} ${what} are more than the limit of ${limit}. Use a coarser mesh.`);
    return count;
  }

  private lineAt(position: number): number {
    const { bytes } = this;
    const end = Math.min(position, bytes.length - 1);
    let line = 1;
    for (let i = 0; i < end; i++) if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    return line;
  }

  private toLineEnd(): void {
    while (this.at < this.bytes.length && this.kinds[this.bytes[this.at]] !== LINE_END) this.at++;
  }

  private toValue(): void {
    if (!this.atLineEnd()) return;
    const lineEnd = this.at;
    if (!this.more()) this.failTruncated();
    if (this.freeForm) return;
    this.at = lineEnd;
    this.fail(`a value is missing from this line of ${this.section}.`);
  }

  private unusualValue(): number {
    const word = this.word();
    const value = parseNumber(word);
    if (value !== undefined) return value;
    if (this.at === this.bytes.length && /^[-+.\d]/.test(word)) this.failTruncated();
    let hint = '';
    if (/^[-+]?\d+,\d/.test(word)) hint = ' Write decimals with a point, and separate values with spaces.';
    else if (/^[$a-z]{3}/i.test(word)) hint = ' Check the count in its header.';
    return this.fail(`expected a number in ${this.section}, but found ${quote(word)}.${hint}`);
  }
}
