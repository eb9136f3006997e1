/** The keys that every reader of tables takes. */
export const TABLE_PROPERTIES = {
  sheet: { description: 'The sheet of a workbook, by name or by number from 1.', type: ['string', 'integer'] },
  decimal: { description: 'The decimal mark, where the numbers do not show it.', enum: ['point', 'comma'] },
} as const;

export const DATE_ORDER = {
  description: 'How to read a date such as 01/02/03, where the file does not show it.',
  enum: ['day-first', 'month-first', 'year-first'],
} as const;
