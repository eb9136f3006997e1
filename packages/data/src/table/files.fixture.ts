import { crc32, deflateRawSync } from 'node:zlib';
import writeExcelFile from 'write-excel-file/node';

export const fileOf = (content, name = 'prices.csv') => ({
  name,
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
});

export const lines = (...rows) => `${rows.flat().join('\n')}\n`;

/** A cell of a workbook that holds a fraction and shows it as a percentage. */
export const percentCell = (value) => ({ value, format: '0.00%' });

export function workbook(sheets) {
  const toCell = (value) =>
    value instanceof Date ? { value, format: 'yyyy-mm-dd' } : value?.format ? value : { value };
  const book = Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(toCell)) }));
  return writeExcelFile(book).toBuffer();
}

/** A zip archive of `[name, content]`. A third item takes the place of the deflated content. */
export function zipOf(entries) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [name, content, data = deflateRawSync(content)] of entries) {
    const [local, central] = [
      ['PK\x03\x04', 30],
      ['PK\x01\x02', 46],
    ].map(([mark, size], shift) => {
      const header = Buffer.from(mark.padEnd(size, '\0') + name);
      header.writeUInt16LE(8, 8 + 2 * shift);
      header.writeUInt32LE(crc32(content), 14 + 2 * shift);
      header.writeUInt32LE(data.length, 18 + 2 * shift);
      header.writeUInt32LE(content.length, 22 + 2 * shift);
      header.writeUInt16LE(name.length, 26 + 2 * shift);
      return header;
    });
    central.writeUInt32LE(offset, 42);
    bodies.push(local, data);
    directory.push(central);
    offset += local.length + data.length;
  }
  const end = Buffer.from('PK\x05\x06'.padEnd(22, '\0'));
  end.writeUInt16LE(entries.length, 10);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...bodies, ...directory, end]);
}

const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** The parts of a workbook with one sheet, whose rows are given as XML. Style `i + 1` has the format `formats[i]`. */
export function partsOf(rows, { properties = '', formats = [], strings = '' } = {}) {
  const link = (type, target) => `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const codes = formats.map((code, i) => (code.length ? `<numFmt numFmtId="${164 + i}" formatCode='${code}'/>` : ''));
  const styles = formats.map((code, i) => `<xf numFmtId="${code.length ? 164 + i : code}"/>`);
  return [
    ['xl/worksheets/sheet1.xml', `<worksheet><sheetData>${rows}</sheetData></worksheet>`],
    [
      'xl/workbook.xml',
      `<workbook xmlns:r="${RELATIONS}"><workbookPr ${properties}/><sheets><sheet name="Data" r:id="worksheet"/></sheets></workbook>`,
    ],
    [
      'xl/_rels/workbook.xml.rels',
      `<Relationships>${link('worksheet', 'worksheets/sheet1.xml')}${link('styles', 'styles.xml')}${link('sharedStrings', 'sharedStrings.xml')}</Relationships>`,
    ],
    [
      'xl/styles.xml',
      `<styleSheet><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
    ],
    ['xl/sharedStrings.xml', `<sst>${strings}</sst>`],
  ];
}
