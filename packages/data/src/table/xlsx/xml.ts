import { decode, Parser } from 'saxen';
import { printable } from '../table.js';
import type { Archive } from './archive.js';
import { damaged } from './errors.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names of elements come without their namespace prefix. Attributes come as written: see `attributeOf`. */
export interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** An attribute under any prefix, with its entities decoded. */
export function attributeOf(attributes: Attributes, name: string): string {
  const key = Object.keys(attributes).find((each) => localName(each) === name);
  return decode(attributes[key ?? name] ?? '');
}

function textOf(bytes: Buffer): string {
  const encoding =
    bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

/** Walks through one XML part of an archive, without building its tree. */
export async function visitXml(archive: Archive, path: string, visitor: XmlVisitor): Promise<void> {
  const parser = new Parser();
  parser.on('openTag', (name, attributes) => visitor.open(localName(name), attributes));
  parser.on('closeTag', (name) => visitor.close?.(localName(name)));
  parser.on('text', (text) => visitor.text?.(decode(text)));
  parser.on('cdata', (text) => visitor.text?.(text));
  parser.on('error', () => {
    throw damaged(archive.name, `its part ${printable(path)} is not well-formed XML`);
  });
  parser.parse(textOf(await archive.read(path)));
}
