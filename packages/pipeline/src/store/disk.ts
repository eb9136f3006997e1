import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { lstat, open, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { PipelineError } from '../base/mistakes.js';
import type { Chunks } from './csv.js';
import { messageOf } from '../base/text.js';

export type Content = Chunks | Uint8Array;

const TEMPORARY = /^\.longhedge-[\da-f]{16}\.tmp$/;
/** A longer text would not fit into a string. */
const MOST_TEXT_BYTES = 500e6;

const CAUSES: Readonly<Record<string, string>> = {
  EEXIST: 'a file of that name is in the way',
  ENOTDIR: 'a part of that path is a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than this system allows',
};

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;
export const causeOf = (error: unknown): string => CAUSES[codeOf(error) ?? ''] ?? messageOf(error);

/** Puts an error of the file system into words. */
export async function writing<T>(path: string, write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    const advice = 'what was saved before is whole, so mend that and run the same command again';
    throw new Error(`cannot write ${path}: ${causeOf(error)}; ${advice}`, { cause: error });
  }
}

export const temporaryIn = (folder: string): string => join(folder, `.longhedge-${randomBytes(8).toString('hex')}.tmp`);

/** Takes away what a killed command was writing. The caller holds the lock. */
export async function removeTemporaries(folder: string): Promise<void> {
  for (const name of (await readdir(folder)).filter((each) => TEMPORARY.test(each))) {
    await writing(folder, () => rm(join(folder, name), { recursive: true, force: true }));
  }
}

/**
 * Writes files that appear whole or not at all, and none before all are on the disk and `ready` has run. A symbolic
 * link in a file's place is replaced, where write-file-atomic would follow it.
 */
export async function writeAll(files: ReadonlyMap<string, Content>, ready?: () => Promise<void>): Promise<void> {
  const staged = new Map<string, string>();
  try {
    for (const [path, content] of files) {
      const temporary = temporaryIn(dirname(path));
      staged.set(path, temporary);
      await writing(path, async () => {
        const handle = await open(temporary, 'wx');
        await writeFile(handle, content)
          .then(() => handle.sync())
          .finally(() => handle.close());
      });
    }
    await ready?.();
    for (const [path, temporary] of staged) await writing(path, () => rename(temporary, path));
  } catch (error) {
    await Promise.allSettled([...staged.values()].map((temporary) => rm(temporary, { force: true })));
    throw error;
  }
}

export function writeWhole(path: string, content: Content, ready?: () => Promise<void>): Promise<void> {
  return writeAll(new Map([[path, content]]), ready);
}

export const remove = (path: string): Promise<void> => writing(path, () => rm(path, { force: true }));

export function refuse(file: string, message: string): never {
  throw new PipelineError([{ file, message }]);
}

/** Undefined when nothing is at `path`. Refuses anything but a plain `kind`: a link could lead anywhere. */
export async function inspect(path: string, kind: 'file' | 'folder'): Promise<Stats | undefined> {
  const stats = await lstat(path).catch((error) =>
    codeOf(error) === 'ENOENT' ? undefined : refuse(path, `cannot be read: ${causeOf(error)}`),
  );
  if (!stats || (kind === 'file' ? stats.isFile() : stats.isDirectory())) return stats;
  const found = stats.isSymbolicLink() ? 'a symbolic link' : `not an ordinary ${kind}`;
  return refuse(path, `is ${found}, and the results need its name for a ${kind}; move it away, or give another --out`);
}

export async function readIfThere(path: string): Promise<string | undefined> {
  const stats = await inspect(path, 'file');
  if (stats && stats.size > MOST_TEXT_BYTES) refuse(path, 'is too large to read; move it away, or give another --out');
  return stats && readFile(path, 'utf8').catch((error) => refuse(path, `cannot be read: ${causeOf(error)}`));
}
