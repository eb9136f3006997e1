import { digestOf } from './files.js';

/** Of the files in a run's folder. */
export const VERSION = 1;

const checksumOf = (content: object): string => digestOf(JSON.stringify({ ...content, version: undefined }));

/** Serialises with a checksum, so that damage is detected on reading. */
export function seal(content: object): string {
  const head = { version: VERSION, checksum: checksumOf(content) };
  return `${JSON.stringify({ ...head, ...content, ...head })}\n`;
}

/** The content of a sealed file; undefined when its checksum does not match. */
export function unseal({ version, checksum, ...content }: Readonly<Record<string, unknown>> = {}): object | undefined {
  return version === VERSION && checksum === checksumOf(content) ? content : undefined;
}
