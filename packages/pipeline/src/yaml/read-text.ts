import { closeSync, constants, openSync, readSync, statSync } from 'node:fs';
import { messageOf } from '../base/text.js';
import type { Report } from './findings.js';

const MOST_BYTES = 1_000_000;
const MOST_PIPE_SECONDS = 10;

/** UTF-16 shows by its byte-order mark, or else by the zero byte that goes with a first letter in ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Undefined when a pipe has nothing yet. */
function readSome(descriptor: number, into: Uint8Array): number | undefined {
  try {
    return readSync(descriptor, into);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw error;
  }
}

/** A pipe tells no size, and may never end. */
function readBytes(file: string, isPipe: boolean): Uint8Array {
  const bytes = new Uint8Array(MOST_BYTES + 1);
  const deadline = performance.now() + 1000 * MOST_PIPE_SECONDS;
  const descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    for (let length = 0; length <= MOST_BYTES;) {
      const count = readSome(descriptor, bytes.subarray(length));
      // A pipe that its writer has yet to open reads as an empty one.
      if (count === 0 && (length > 0 || !isPipe)) return bytes.subarray(0, length);
      if (isPipe && performance.now() > deadline) {
        throw new Error(`this pipe gave no whole pipeline within the limit of ${MOST_PIPE_SECONDS} seconds`);
      }
      if (count) length += count;
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  } finally {
    closeSync(descriptor);
  }
  throw new Error('the limit for a pipeline is 1 MB; is this the right file?');
}

function read(file: string): string {
  const stats = statSync(file);
  if (stats.isDirectory()) throw new Error('this is a folder; name the YAML file of a pipeline');
  if (stats.isCharacterDevice()) throw new Error('this is a device; name the YAML file of a pipeline');
  const bytes = readBytes(file, !stats.isFile());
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
