import { stringify } from 'csv-stringify/sync';

export type Row = readonly (string | number | undefined)[];

export type Chunks = Iterable<string> | AsyncIterable<string>;

const ROWS_IN_A_CHUNK = 4096;

/** A spreadsheet would run such text as a formula. An apostrophe keeps it text; numbers never get one. */
const asText = (text: string): string => (/^(\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) ? `'${text}` : text);

/** The text of a CSV file, a few thousand rows at a time. */
export function* csvChunks(rows: Iterable<Row>): Generator<string> {
  const chunk: Row[] = [];
  const flush = (): string => stringify(chunk.splice(0), { cast: { string: asText }, quoted_match: /[\r;\t]/ });
  for (const row of rows) {
    // The caller may fill the same array again for its next row.
    if (chunk.push([...row]) === ROWS_IN_A_CHUNK) yield flush();
  }
  yield flush();
}
