import { createSchedule } from '@longhedge/core';
import { underlying } from './index.js';
import { create, quote } from './instruments.fixture.js';

const schedule = createSchedule(2, 1, [2]);
const instrument = create(underlying, {}, { spot: 100 }, schedule);
const histories = [
  [100, 1, 110, 2, 90],
  [100, 3, 70, 4, 75],
];

test('it is quoted on trading dates only, and needs no pricing measure', () => {
  expect(quote(instrument, schedule, histories)).toEqual([
    { begin: [100, 110], end: [110, 90], delta: [1, 1] },
    { begin: [100, 70], end: [70, 75], delta: [1, 1] },
  ]);
});

test('the delta may be left out', () => {
  const [first] = quote(instrument, schedule, histories, { fields: ['begin', 'end'] });
  expect(first).toEqual({ begin: [100, 110], end: [110, 90] });
});

test('it never expires, and its reduced form is the growth itself', () => {
  expect([0, 1].map(instrument.expires)).toEqual([false, false]);
  const { begin, delta, end } = instrument.reduced(1);
  expect([begin, delta, end(1.3)]).toEqual([1, 1, 1.3]);
});
