import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { stringify } from 'csv-stringify/sync';

export type Row = readonly (string | number | undefined)[];

const ROWS_IN_A_CHUNK = 4096;

/** A spreadsheet would run such text as a formula. An apostrophe keeps it text; numbers never get one. */
const asText = (text: string): string => (/^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) ? `'${text}` : text);

function* chunksOf(rows: Iterable<Row>): Generator<string> {
  const chunk: Row[] = [];
  const flush = (): string => stringify(chunk.splice(0), { cast: { string: asText }, quoted_match: /[\r;\t]/ });
  for (const row of rows) {
    // The caller may fill the same array again for its next row.
    if (chunk.push([...row]) === ROWS_IN_A_CHUNK) yield flush();
  }
  yield flush();
}

/** Streams rows into a file, which appears whole or not at all. */
export async function writeCsv(path: string, rows: Iterable<Row>): Promise<void> {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    await pipeline(chunksOf(rows), createWriteStream(temporary));
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}
