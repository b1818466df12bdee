// A link carries a case after its #, which a browser never sends to the server. It is a stored format:
//   #case=NAME         a built-in case
//   #v1=LENGTH.DATA    LENGTH bytes of JSON, {"name", "text"}, compressed with zlib, in base64url
// Either may be followed by &KEY=VALUE pairs for the view, which view.ts reads.
import { zlibSync } from 'fflate';
import { builtInCases } from '../case/built-in-texts.ts';
import { InputError, suggest } from '../errors.ts';
import { unzlib } from '../formats/io/inflate.ts';
import type { Source } from './protocol.ts';

export type CaseText = Pick<Source, 'name' | 'text'>;

const MOST_BYTES = 2 ** 20;

export function builtIn(name: string): CaseText {
  const text = builtInCases.get(name);
  if (text !== undefined) return { name: `${name}.jsonc`, text };
  throw new InputError(`There is no built-in case "${name}". ${suggest(name, [...builtInCases.keys()])}`);
}

/** The name of the built-in case that this is, if it is unchanged. */
export function builtInName({ name, text }: CaseText): string | undefined {
  return [...builtInCases].find(([key, original]) => name === `${key}.jsonc` && text === original)?.[0];
}

export function toLink({ name, text }: CaseText): string {
  const unchanged = builtInName({ name, text });
  if (unchanged) return `#case=${unchanged}`;
  const bytes = new TextEncoder().encode(JSON.stringify({ name, text }));
  if (bytes.length > MOST_BYTES)
    throw new InputError('This case is too long for a link. Download it instead.');
  const base64 = btoa(
    Array.from(zlibSync(bytes, { level: 9 }), (byte) => String.fromCharCode(byte)).join(''),
  );
  return `#v1=${bytes.length}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** A link may come from anyone, and downloads are named after its case. */
function caseFileName(name: string): string {
  const plain = name.replace(/[\p{Cc}\p{Cf}/\\:]/gu, '').slice(-120);
  return /.\.jsonc?$/i.test(plain) ? plain : `${plain.replaceAll('.', '-') || 'case'}.jsonc`;
}

/** Nothing, if the link carries no case. */
export function fromLink(hash: string): CaseText | undefined {
  const [, kind, content] = /^#(case|v\d+)=([^&]*)/.exec(hash) ?? [];
  if (!kind) return undefined;
  if (kind === 'case') return builtIn(content);
  if (kind !== 'v1') throw new InputError('This link was made by a newer Trislope. Open it in one.');
  const [length, data] = content.split('.');
  if (Number(length) > MOST_BYTES)
    throw new InputError('This link holds more than the 1 MB that a link may.');
  try {
    const packed = Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
      character.charCodeAt(0),
    );
    const { name, text } = JSON.parse(new TextDecoder().decode(unzlib(packed, Number(length) || 0, 'link')));
    if (typeof name === 'string' && typeof text === 'string') return { name: caseFileName(name), text };
  } catch {
    // However it is damaged, the advice is the same.
  }
  throw new InputError('This link is damaged or cut short. Copy the whole of it again.');
}
