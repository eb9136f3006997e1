import { readFileSync, statSync } from 'node:fs';
import { messageOf } from '../text.js';
import type { Report } from './findings.js';

const MOST_BYTES = 1_000_000;

/** UTF-16 shows by its byte-order mark, or else by the zero byte that goes with a first letter in ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

function read(file: string): string {
  const stats = statSync(file);
  if (stats.isDirectory()) throw new Error('this is a folder; name the YAML file of a pipeline');
  if (stats.size > MOST_BYTES) throw new Error('a pipeline may hold at most 1 MB; is this the right file?');
  if (stats.isCharacterDevice()) throw new Error('this is a device; name the YAML file of a pipeline');
  const bytes = readFileSync(file);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new Error('this is not text in UTF-8 or UTF-16; a pipeline is a YAML file');
  return text.replace(/\r\n?/g, '\n');
}

/** The text of a pipeline file, without byte-order mark and with `\n` for every line end. */
export function readText(file: string, report: Report): string | undefined {
  try {
    return read(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'there is no such file' : `${code ? 'cannot be read: ' : ''}${messageOf(error)}`;
    report({ file }, [], cause);
    return undefined;
  }
}
