import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { InputError, type InputFile } from '@longhedge/core';
import { messageOf, printable } from '../base/text.js';
import { missingFile, resolvePath } from '../base/paths.js';

const MOST_MEGABYTES = 500;

/** A file that a run reads, with the SHA-256 of its content. */
export interface KnownFile extends InputFile {
  readonly digest: string;
  /** For a stored policy that the run starts from: the name of its copy in the run's folder. */
  readonly copy?: string;
}

/** Gives the bytes of a path as a pipeline wrote it, or rejects with an `InputError`. */
export type FileSource = (path: string) => Promise<Uint8Array>;

export function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** The files on this machine, as seen from `directory`. */
export function diskSource(directory: string): FileSource {
  return async (path) => {
    const whole = resolvePath(directory, path);
    try {
      const stats = await stat(whole);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'this is a folder' : 'this is not an ordinary file');
      if (stats.size > MOST_MEGABYTES * 1e6) throw new Error(`the limit for a data file is ${MOST_MEGABYTES} MB`);
      return await readFile(whole);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      const missing = ['ENOENT', 'ENOTDIR', 'ERR_INVALID_ARG_VALUE'].includes(code);
      const cause = missing ? `: ${missingFile(path, whole)}` : ` cannot be read: ${messageOf(error)}`;
      throw new InputError(printable(path) + cause);
    }
  };
}

/** Reads each file once, so that all the runs of a plan see the same content. */
export function fileReader(source: FileSource): (path: string) => Promise<KnownFile> {
  const known = new Map<string, Promise<KnownFile>>();
  return (name) => {
    const file = known.get(name) ?? source(name).then((bytes) => ({ name, bytes, digest: digestOf(bytes) }));
    known.set(name, file);
    return file;
  };
}
