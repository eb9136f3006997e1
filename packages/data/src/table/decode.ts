import { InputError, type InputFile } from '@longhedge/core';

const SAMPLE_BYTES = 65_536;

/** Streaming avoids a shortcut in some versions of Node that reads windows-1252 as Latin-1 and loses the euro sign. */
function decode(bytes: Uint8Array, encoding: string, fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decode(bytes, encoding, true);
  } catch {
    return undefined;
  }
}

/** Without a byte-order mark, UTF-16 shows in the zero byte that goes with each digit. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.max(zeros[0], zeros[1]) < sample.length / 4 || Math.min(zeros[0], zeros[1]) > sample.length / 8) {
    return undefined;
  }
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Code pages with the words that a table of prices or of ages is bound to have in them. */
const CODE_PAGES = [
  ['shift_jis', /日付|終値|年月日|基準[日価]|年齢|\d年\d+月/],
  ['gbk', /日期|收盘|时间|年龄|\d年\d+月/],
  ['big5', /日期|收盤|年齡|\d年\d+月/],
  ['euc-kr', /날짜|일자|종가|연령/],
  ['windows-1251', /дата|цена|закр|возраст|руб/i],
  ['windows-1253', /ημερομην|κλείσιμο|τιμή/i],
  ['windows-1250', /zamknięci|najwyższ|\d\s?(zł|Kč)|závěr|paź/i],
  ['windows-1254', /kapanış|açılış/i],
] as const;

function decodeCodePage(bytes: Uint8Array): string {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const known = CODE_PAGES.find(([encoding, words]) => {
    try {
      return words.test(decode(sample, encoding));
    } catch {
      return false; // A build of Node without full ICU lacks the encoding.
    }
  });
  return decode(bytes, known?.[0] ?? 'windows-1252');
}

/** The text of a file in UTF-8, UTF-16 or a Windows code page, without its byte-order mark. Line ends stay as they are. */
export function decodeText(file: InputFile): string {
  const { bytes } = file;
  if (bytes.length > 500e6) throw new InputError(`${file.name} is over 500 MB, which is too large to read`);
  const marked = markedEncoding(bytes);
  const text = marked ? decode(bytes, marked) : (decodeStrictly(bytes, 'utf-8') ?? decodeCodePage(bytes));
  if (text.slice(0, SAMPLE_BYTES).includes('\0')) {
    throw new InputError(`${file.name} is not text in UTF-8, UTF-16 or a Windows code page; save it as CSV in UTF-8`);
  }
  return text.replace(/^\uFEFF+/, '');
}

/** Whether a file starts with `<` in any encoding, after a byte-order mark and blanks. */
export function isMarkup({ bytes }: InputFile): boolean {
  const skipped = [0, 9, 10, 13, 32, 0xbb, 0xbf, 0xef, 0xfe, 0xff];
  return bytes.find((byte) => !skipped.includes(byte)) === 0x3c;
}
