import { deflateRawSync } from 'node:zlib';
import { fileOf, partsOf, zipOf } from './files.fixture.js';
import { decodeText } from './decode.js';
import { readTable } from './read-table.js';

test.each([
  [[0x35, 0x80, 0xe9], '5€é'],
  [[0xc4, 0xe0, 0xf2, 0xe0], 'Дата'],
  [[0x93, 0xfa, 0x95, 0x74], '日付'],
  [[0x31, 0, 0x32, 0], '12'],
])('the bytes %j', (bytes, text) => expect(decodeText(fileOf(Uint8Array.from(bytes)))).toBe(text));

test('rows keep their lines and may be ragged', async () => {
  const { rows, place } = await readTable(fileOf('Title\r\n\r\n"a;b"; 1,5\r;;\nc;2;="3"\n'));
  expect(rows.map(({ line, cells }) => [place(line), ...cells])).toEqual([
    ['prices.csv:1', 'Title'],
    ['prices.csv:3', 'a;b', '1,5'],
    ['prices.csv:5', 'c', '2', '3'],
  ]);
});

test.each([
  [' \n', /is empty/],
  ['<!DOCTYPE html><html>', /web page/],
  ['{"prices": []}', /JSON/],
  ['%PDF-1.7', /PDF/],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls/],
  ['PK\x03\x04', /damaged/],
  [zipOf([['a.csv', '1,2']]), /unpack it/],
  [
    zipOf(partsOf('<row><c r="XFD1"><v>1</v></c></row>' + '<row><c><v>1</v></c></row>'.repeat(4000))),
    /more than can be read/,
  ],
  [zipOf(partsOf('<row r="1e308"></row>')), /damaged/],
  ['a,1\nb,"2\nc,3', /:2: a quotation mark is never closed/],
])('refusal %#', (content, message) => expect(readTable(fileOf(content))).rejects.toThrow(message));

test('a workbook that unpacks without end is refused, whatever sizes it declares', async () => {
  const block = deflateRawSync(Buffer.alloc(1e6), { finishFlush: 2 });
  const bomb = zipOf([['xl/workbook.xml', '', Buffer.concat(Array(5000).fill(block))]]);
  await expect(readTable(fileOf(bomb))).rejects.toThrow(/more than can be read/);
}, 30_000);
