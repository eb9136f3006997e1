import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { study } from '../pipeline.fixture.js';
import { csvChunks, type Row } from './csv.js';
import { writeWhole } from './disk.js';

const writeCsv = (path: string, rows: Iterable<Row>) => writeWhole(path, csvChunks(rows));

test('text that a spreadsheet would run stays text, and negative numbers stay numbers', async () => {
  const { file } = study('');
  await writeCsv(file, [['=1+1', '+1', '-x', '@a', '\t=1', ' =1', 'a,"b"\n', 'a;=1', -1.5e-7, undefined]]);
  const text = readFileSync(file, 'utf8');
  expect(parse(text)).toEqual([["'=1+1", "'+1", "'-x", "'@a", "'\t=1", "' =1", 'a,"b"\n', 'a;=1', '-1.5e-7', '']]);
  expect(text).toContain('"a;=1"');
});

test('a long table arrives whole, also from a source that reuses its row', async () => {
  const { file } = study('');
  function* rows() {
    for (const row = [0]; row[0] < 10_000; row[0]++) yield row;
  }
  await writeCsv(file, rows());
  expect(readFileSync(file, 'utf8')).toBe(Array.from({ length: 10_000 }, (_, i) => `${i}\n`).join(''));
});

test('a table that breaks off leaves the old file and nothing else', async () => {
  const { file, folder } = study('old');
  function* rows() {
    for (let i = 0; i < 10_000; i++) yield [i];
    throw new Error('broke off');
  }
  await expect(writeCsv(file, rows())).rejects.toThrow('broke off');
  expect(readFileSync(file, 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['study.yaml']);
});
