import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '@longhedge/core';
import { digestOf, diskSource, type FileSource } from '../../inputs/files.js';
import { copyName } from '../../store/input-copies.js';
import { messageOf } from '../../base/text.js';

const withParents = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...withParents(dirname(folder))];

/**
 * The input files of the run in `folder`. A file that is no longer in its place under `directory` is looked for among
 * the run's copies, then in the working folder and in those above the run. It must have its digest of `digests`.
 */
export function storedInputs(
  folder: string,
  directory: string,
  digests: Readonly<Record<string, string>>,
  copiesFirst = false,
): FileSource {
  const inPlace: FileSource = (name) =>
    diskSource(directory)(name).catch(async (error) => {
      if (!Object.hasOwn(digests, name)) throw error;
      const places = [resolve(), ...withParents(resolve(folder))].flatMap((each) => [
        [each, name],
        [each, basename(name)],
      ]);
      for (const [place, path] of [[folder, copyName(digests[name])], ...places]) {
        const bytes = await diskSource(place)(path).catch(() => undefined);
        if (bytes && digestOf(bytes) === digests[name]) return bytes;
      }
      const advice = `put the file that the policy was trained on at ${join(folder, basename(name))}`;
      throw new InputError(`${messageOf(error)}; ${advice}`);
    });
  return async (name) => {
    const isCopied = copiesFirst && Object.hasOwn(digests, name);
    const copy = isCopied ? await diskSource(folder)(copyName(digests[name])).catch(() => undefined) : undefined;
    return copy && digestOf(copy) === digests[name] ? copy : inPlace(name);
  };
}
