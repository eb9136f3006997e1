import { seal, unseal, VERSION } from '../inputs/seal.js';
import { isRecord } from '../base/text.js';
import { readIfThere, refuse } from './disk.js';

export { seal, unseal };

/** What a stored file holds, or undefined when that is no JSON object. Refuses a newer version. */
export function parseStored(
  path: string,
  text: string,
  advice = 'upgrade longhedge, or give another --out',
): Readonly<Record<string, unknown>> | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\ufeff/, ''));
    // JSON that is nested too deeply to serialise was not written by longhedge.
    JSON.stringify(value);
  } catch {
    return undefined;
  }
  if (!isRecord(value)) return undefined;
  const { version } = value;
  if (Number.isInteger(version) && (version as number) > VERSION) {
    refuse(path, `has version ${version}, and this longhedge reads version ${VERSION}; ${advice}`);
  }
  return value;
}

/** The content that was sealed, or undefined when there is no file. `loss` says what deleting the file leads to. */
export async function readSealed<T>(
  path: string,
  isSound: (content: unknown) => content is T,
  loss: string,
): Promise<T | undefined> {
  const text = await readIfThere(path);
  if (text === undefined) return undefined;
  const content = unseal(parseStored(path, text));
  if (content && isSound(content)) return content;
  return refuse(path, `is damaged, or is not longhedge's; delete or move it and run the same command again, ${loss}`);
}
