const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
/** Numbers, dates, times and truth values, as a spreadsheet would take them. */
const CONVERTED = new RegExp(
  `^(?:[\\d\\s.,:/%()$€£'-]+(?:e[-+]?\\d+|[ap]m?)?|[\\d\\s./-]*${MONTH}[\\d\\s.,/-]*|true|false)$`,
  'i',
);
/** A spreadsheet shows such a whole number just as it is written. */
const KEPT = /^(?:0|[1-9]\d{0,10})$/;

/** An apostrophe keeps a spreadsheet from turning 00123 into 123, or 1-2 into a date. */
export const asLabel = (text: string): string =>
  CONVERTED.test(text) && !KEPT.test(text) && /\d|^[tf]/i.test(text) ? `'${text}` : text;
