import { fileOf, partsOf, percentCell, workbook, zipOf } from '../files.fixture.js';
import { readNumbers } from '../numbers.js';
import { readTable } from '../read-table.js';

const DAY = new Date('2020-03-17');
const cellsIn = async (bytes, options) => (await readTable(fileOf(bytes), options)).rows.map(({ cells }) => cells);
const firstCell = async (cell, options) =>
  (await cellsIn(zipOf(partsOf(`<row>${cell}<c><v>1</v></c></row>`, options))))[0][0];

test.each([
  ['<c t="d"><v>2020-03-17</v></c>', DAY],
  ['<c t="d"><v>2020-03-17T00:00:00.000+09:00</v></c>', DAY],
  ['<c t="d"><v>09:30:00</v></c>', new Date('1899-12-30T09:30Z')],
  ['<c t="d"><v>2020-02-30</v></c>', '2020-02-30'],
  ['<c t="e"><f>NA()</f><v>#N/A</v></c>', '#N/A'],
  ['<c t="b"><v>1</v></c>', 'true'],
  ['<c><f>1+1</f><v>2</v></c>', 2],
  ['<c><f>1+1</f><v/></c>', 'formula with no saved result'],
  ['<c t="str"><f>""</f><v></v></c>', ''],
  ['<c s="0"/>', ''],
  ['<c t="str"><v>１２</v></c>', '12'],
  ['<c t="inlineStr"><is>\n<r><t>S&amp;P</t></r><r><t> 500_x000D_</t></r></is></c>', 'S&P 500'],
  ['<c t="inlineStr"><is><t><![CDATA[a<b]]></t></is></c>', 'a<b'],
  ['<c t="s"><v>1</v></c>', '終値'],
])('the cell %s', async (cell, value) => {
  const strings = '<si/><si><t>終値</t><rPh><t>オワリネ</t></rPh></si>';
  expect(await firstCell(cell, { strings })).toEqual(value);
});

test.each([
  ...[14, 31, 'DD.MM.YYYY', '[$-409]mmm\\-yy;@', 'yyyy"年"m"月"', 'yyyy-mm-dd hh:mm:ss.000'].map((code) => [code, DAY]),
  ...[4, 'General', '#,##0.00 USD', '0" days"', '[Red]0.00', '0.00E+00', '[$SEK] General'].map((code) => [code, 43907]),
])('the format %s', async (code, value) => {
  expect(await firstCell('<c s="1"><v>43907</v></c>', { formats: [code] })).toEqual(value);
});

test.each([
  ['1', 42445],
  ['true', 42445],
  ['false', 43907],
])('date1904="%s"', async (flag, serial) => {
  const options = { formats: [14], properties: `date1904="${flag}"` };
  expect(await firstCell(`<c s="1"><v>${serial}</v></c>`, options)).toEqual(DAY);
});

test('rows of errors below a table are left out', async () => {
  const errors = '<row><c t="e"><v>#N/A</v></c></row>';
  expect(await cellsIn(zipOf(partsOf(`${errors}<row><c><v>1</v></c></row>${errors}`)))).toEqual([['#N/A'], [1]]);
});

describe('other writers', () => {
  const parts = partsOf('<row r="2"><c r="B2" s="1"><v>43907</v></c><c><v>5</v></c></row>', { formats: [14] });
  const edited = (edit) => zipOf(parts.map(([name, xml]) => [name, edit(xml)]));
  const root =
    '<Relationships><Relationship Id="a" Type="x/officeDocument" Target="book/workbook.xml"/></Relationships>';

  test.each([
    ['namespace prefixes', edited((xml) => xml.replace(/<(\/?)/g, '<$1x:').replace(' r:id', ' rel:id'))],
    [
      'strict OOXML',
      edited((xml) =>
        xml.replaceAll('schemas.openxmlformats.org/officeDocument/2006', 'purl.oclc.org/ooxml/officeDocument'),
      ),
    ],
    ['absolute targets in another case', edited((xml) => xml.replaceAll('Target="', 'Target="/XL/'))],
    ['UTF-16', edited((xml) => Buffer.from(`\uFEFF${xml}`, 'utf16le'))],
    [
      'indented XML with a byte-order mark',
      edited((xml) => `\uFEFF<?xml version="1.0"?>\n${xml.replaceAll('><', '>\n <')}`),
    ],
    ['Windows separators', zipOf(parts.map(([name, xml]) => [name.replaceAll('/', '\\'), xml]))],
    [
      'another folder',
      zipOf([['_rels/.rels', root], ...parts.map(([name, xml]) => [name.replace('xl', 'book'), xml])]),
    ],
    ['text after the archive', Buffer.concat([zipOf(parts), Buffer.from('<html></html>')])],
  ])('%s', async (_, bytes) => expect(await cellsIn(bytes)).toEqual([['', DAY, 5]]));

  test('a sheet without cells is passed over, and refused by name', async () => {
    const bytes = edited((xml) =>
      xml
        .replace('<sheets>', '<sheets><sheet name="Plot" r:id="p"/>')
        .replace('<Relationships>', '<Relationships><Relationship Id="p" Type="x/dialogsheet" Target="p.xml"/>'),
    );
    for (const sheet of [undefined, 2]) expect(await cellsIn(bytes, { sheet })).toEqual([['', DAY, 5]]);
    await expect(cellsIn(bytes, { sheet: 'plot' })).rejects.toThrow(/no cells on the sheet "Plot".*"Data"/);
  });

  test('a method of compression that is not supported is not called damage', async () => {
    const bytes = zipOf(parts);
    bytes.writeUInt16LE(9, bytes.indexOf('PK\x01\x02', 0, 'latin1') + 10);
    await expect(cellsIn(bytes)).rejects.toThrow(/may be valid, but longhedge cannot read it/);
  });
});

describe('percent formats', () => {
  const numbersIn = async (bytes) => {
    const table = await readTable(fileOf(bytes));
    const { values, percent } = readNumbers(table, table.rows, 0);
    return [...values, percent];
  };

  test.each([
    [9, [0.9, true]],
    ['0.0%;[Red]\\-0.0%', [0.9, true]],
    ['0.000"%"', [0.009, false]],
    ['0.000\\%', [0.009, false]],
  ])('%s', async (code, expected) => {
    expect(await numbersIn(zipOf(partsOf('<row><c s="1"><v>0.009</v></c></row>', { formats: [code] })))).toEqual(
      expected,
    );
  });

  test('a plain number among them is refused, unless it is zero', async () => {
    const column = (value) => workbook({ Data: [[percentCell(0.05)], [value]] });
    expect(await numbersIn(await column(0))).toEqual([5, 0, true]);
    await expect(numbersIn(await column(0.5))).rejects.toThrow(/row 2: "0.5" .* plain number among percentages/);
  });
});
