import { fileOf, lines, percentCell, workbook } from '../table/files.fixture.js';
import { readOptions } from './index.js';

const read = (content, options = {}) => readOptions(fileOf(content, 'options.csv'), { spelling: 'flags', ...options });

const STRIKES = [180, 190, 200, 210, 220];
const DAYS = [73, 365];
const DATES = ['2030-03-15', '2031-01-01'];
const KNOWN = { spot: 200, rate: 0.04, dividendYield: 0.01 };
const volatility = (strike, days) => (2000 + 5 * (200 - strike) + days) / 10_000;
const each = (row) => DAYS.flatMap((days, i) => STRIKES.map((strike) => row(strike, days, DATES[i])));
const carry = (days) => ({
  years: expect.closeTo(days / 365, 9),
  discount: expect.closeTo(Math.exp((-0.04 * days) / 365), 4),
  forward: expect.closeTo(200 * Math.exp((0.03 * days) / 365), 2),
});

describe('implied volatilities', () => {
  const EXPECTED = DAYS.map((days) => ({
    ...carry(days),
    quotes: STRIKES.map((strike) => ({
      strike: expect.closeTo(strike, 9),
      volatility: expect.closeTo(volatility(strike, days), 9),
    })),
  }));
  const points = (strike, days) => (100 * volatility(strike, days)).toFixed(2);
  const across = (header, label = String, cell = volatility) =>
    lines(
      header,
      STRIKES.map((strike) => [label(strike), ...DAYS.map((days) => cell(strike, days))].join()),
    );
  const down = (corner, labels, strikes = STRIKES) =>
    lines(
      [corner, ...strikes].join(),
      DAYS.map((days, i) => [labels[i], ...STRIKES.map((strike) => points(strike, days))].join()),
    );
  const long = (header, row) => lines(header, each(row));

  test.each([
    [
      'a long table that states everything',
      long('Spot,Days,Rate (%),Div Yield,Strike,IV', (k, d) => `200,${d},4,1%,${k},${volatility(k, d)}`),
      {},
    ],
    ['years, in points', long('T,K,Implied Vol', (k, d) => `${d / 365},${k},${points(k, d)}`), KNOWN],
    [
      'dates in two columns',
      long(
        'quote_date,expiration,strike,iv',
        (k, d) => `1/1/30,${d === 73 ? '3/15/30' : '1/1/31'},${k},${points(k, d)}%`,
      ),
      KNOWN,
    ],
    [
      'forwards and discount factors',
      long(
        'tenor,fwd,df,strike,vol',
        (k, d) => `${d}D,${200 * Math.exp((0.03 * d) / 365)},${Math.exp((-0.04 * d) / 365)},${k},${points(k, d)}`,
      ),
      { spot: 200 },
    ],
    ['expiries across', across('Strike,73d,1Y'), KNOWN],
    ['expiries across, as days', across('strike \\ days,73,365', String, points), KNOWN],
    ['a grid from R, without a corner', across('73d,12M'), KNOWN],
    ['expiries down, as dates', down('', DATES), { ...KNOWN, date: '2030-01-01' }],
    ['moneyness', down('Tenor', ['73 days', '1 year'], ['90%', '95%', 'ATM', '105%', '110%']), KNOWN],
    ['titles', `Valuation date: 1 Jan 2030\nSpot,200,Rate,4%\nDividend yield = 0.01\n\n${down('Expiry', DATES)}`, {}],
    ['a row of rates', `${across('Strike,73d,1Y')}Rate,0.04,0.04\n`, { spot: 200, dividendYield: 0.01 }],
    [
      'semicolons and decimal commas',
      down('Expiry', ['15.03.2030', '01.01.2031'])
        .replace(/,/g, ';')
        .replace(/\.(?=\d\d\b(?!\.))/g, ','),
      { ...KNOWN, date: '2030-01-01' },
    ],
  ])('%s', async (_, text, options) => {
    expect(await read(text, options)).toMatchObject({ spot: 200, expiries: EXPECTED, dropped: {} });
  });

  test('a workbook with dates and percentages', async () => {
    const rows = STRIKES.map((strike) => [
      percentCell(strike / 200),
      ...DAYS.map((days) => percentCell(volatility(strike, days))),
    ]);
    const bytes = await workbook({ Surface: [['Strike', ...DATES.map((date) => new Date(date))], ...rows] });
    expect((await read(bytes, { ...KNOWN, date: '2030-01-01' })).expiries).toMatchObject(EXPECTED);
  });

  test.each([
    [across('Strike,73d,1Y'), {}, /the spot and rate; give `--spot` and `--rate`.* `--dividend-yield` unless/, KNOWN],
    [down('', DATES), KNOWN, /the date of the quotes; give `--date`/, { date: '2030-01-01' }],
    [
      across('x,73,365'),
      { ...KNOWN, timeUnit: 'days' },
      /give `--expiries across` if "73" is one/,
      { expiries: 'across' },
    ],
    [
      down('Expiry', ['73d', '1y'], [0.9, 0.95, 1, 1.05, 1.1]),
      KNOWN,
      /around 1, too far .* `--strikes of-spot`/,
      { strikes: 'of-spot' },
    ],
    [
      long('date,days,strike,iv', (k, d) => `2030-01-01,${d},${k},${points(k, d)}\n2029-12-31,${d},${k},50`),
      KNOWN,
      /2 dates from 2029-12-31 to 2030-01-01; choose one, as with `--date 2030-01-01`/,
      { date: '2030-01-01' },
    ],
  ])('following the advice gives the right answer (case %#)', async (text, options, message, advice) => {
    await expect(read(text, options)).rejects.toThrow(message);
    expect((await read(text, { ...options, ...advice })).expiries).toMatchObject(EXPECTED);
  });

  test('shares of the forward need no spot', async () => {
    const { expiries } = await read('K/F,1Y,2Y\n0.9,25,24\n1.1,20,21\n', { rate: 0.05 });
    expect(expiries[1].quotes[0]).toEqual({ strike: expect.closeTo(90 * Math.exp(0.1), 9), volatility: 0.24 });
  });

  test.each([
    ['maturity,strike,iv\n3,200,0.2\n12,200,0.2\n', /unit of times to expiry such as "3"; give `--time-unit days` or/],
    ['days,strike,iv\n30,200,2.5\n', /middle volatility is 2.5.* `--volatility-unit points`/],
    [
      'date,expiry,strike,iv\n01/02/2030,03/04/2030,200,0.2\n',
      /:2: "01\/02\/2030" .* ambiguous .* `--date-order day-first` for 2030-02-01/,
    ],
    ['date,expiry,strike,iv\n2030-01-01,Dec 2030,200,0.2\n', /:2: "Dec 2030" in column 2 has no day/],
    ['days,strike,iv\n30,200,0.2\n60,200,abc\n', /:3: "abc" in column 3 is not a number/],
    ['days,strike,iv\n30,200,20%\n60,200,0.2\n', /:3: "0.2" .* plain number among percentages/],
    ['days,strike,iv\n30,200,0.2\n,210,0.2\n', /:3: this option has no expiry/],
    ['days,strike,iv\n30,200,0,2\n', /:2: this row has more cells than the header/],
    ['days,strike,iv\n30,200,0.2\n60,20', /:3: .* cut short/],
    ['contractSymbol,iv\nXYZ300315C00200000,0.2\nXYZ3003,0.2\n', /:3: "XYZ3003" in column 1 is not a contract symbol/],
    ['strike,iv\n200,0.2\n', /:1: no column gives the expiry/],
    ['days,strike,iv\n', /has a header, but no options/],
    ['ticker,days,strike,iv\nAAA,30,200,0.2\nBBB,30,210,0.3\n', /mixes underlyings or dates \(AAA, BBB\)/],
    ['Tenor,25D Put,ATM,25D Call\n1M,10,9,9.5\n', /by delta/],
    ['Strike,1M,3M\n180,21,24\n200,5,9\n220,0.4,2\n', /as prices do; give `--quotes price`/],
    ['Date,1 Mo,1 Yr\n2030-01-02,4.1,4.2\n2030-01-03,4.1,4.3\n', /is a history, with one row for each of 2 dates/],
    ['a,b\n1,2\n', /no header of an option chain .* Its columns are "a", "b"/],
  ])('%j is refused', (text, message) => expect(read(text, KNOWN)).rejects.toThrow(message));

  test('a rate whose unit is unclear is refused', () =>
    expect(read('days,rate,strike,iv\n30,0.25,200,0.2\n', { spot: 200 })).rejects.toThrow(/"rate" reaches 0.25/));
});

describe('chains', () => {
  /** Prices that keep parity: both rights have the same time value. */
  const mid = (right, strike, days) => {
    const gap = 200 * Math.exp((-0.01 * days) / 365) - strike * Math.exp((-0.04 * days) / 365);
    return (Math.hypot(gap, 20) + (right === 'C' ? gap : -gap)) / 2;
  };
  const market = (right, strike, days) =>
    [-0.1, 0.1].map((half) => (mid(right, strike, days) + half).toFixed(5)).join();
  const symbol = (right, strike, date) => `XYZ${date.slice(2).replaceAll('-', '')}${right}00${strike}000`;
  const both = (row) => ['C', 'P'].flatMap((right) => each((...terms) => row(right, ...terms)));
  const EXPECTED = DAYS.map((days, i) => ({
    ...carry(days),
    expiry: DATES[i],
    quotes: STRIKES.map((strike) => {
      const right = strike > 200 ? 'call' : 'put';
      return { strike, right, price: expect.closeTo(mid(right[0].toUpperCase(), strike, days), 4) };
    }),
  }));
  const TODAY = { spot: 200, date: '2030-01-01' };
  const LONG = [
    'expiry,type,strike,bid,ask',
    ...both((right, k, d, date) => `${date},${right},${k},${market(right, k, d)}`),
  ];

  test.each([
    [
      'calls left and puts right, under titles',
      lines(
        'XYZ Index,Last: 200,Change: 1.5',
        '"Date: January 1, 2030 at 4:15 PM EST",Bid: 199,Ask: 201',
        'Expiration Date,Calls,Bid,Ask,Vol,Strike,Puts,Bid,Ask,Vol',
        each(
          (k, d, date) =>
            `${date},${symbol('C', k, date)},${market('C', k, d)},7,${k},${symbol('P', k, date)},${market('P', k, d)},0`,
        ),
      ),
      {},
    ],
    [
      'puts left',
      lines(
        ',Puts,,,Calls',
        'Expiry,Bid,Ask,Strike,Bid.1,Ask.1',
        each((k, d, date) => `${date},${market('P', k, d)},${k},${market('C', k, d)}`),
      ),
      TODAY,
    ],
    [
      'rights in the headers',
      lines(
        'expiry,strike,P_BID,P_ASK,Call Bid,Call Ask',
        each((k, d, date) => `${date},${k},${market('P', k, d)},${market('C', k, d)}`),
      ),
      TODAY,
    ],
    [
      'single prices',
      lines(
        'expiry,strike,call,put',
        each((k, d, date) => `${date},${k},${mid('C', k, d)},${mid('P', k, d)}`),
      ),
      TODAY,
    ],
    ['a row for each option', lines(LONG), TODAY],
    [
      'contract symbols and days',
      lines(
        'contractSymbol,bid,ask,spotPrice,timetoMaturity',
        both((right, k, d, date) => `${symbol(right, k, date)},${market(right, k, d)},200,${d}`),
      ),
      {},
    ],
  ])('%s give forwards by parity', async (_, text, options) => {
    expect(await read(text, options)).toMatchObject({ ...TODAY, expiries: EXPECTED, dropped: { 'in the money': 10 } });
  });

  test('bad quotes are counted by cause, and move no forward', async () => {
    const bad = [
      'C,230,3,2',
      'C,235,0,1',
      'C,240,0.5,2',
      'C,300,0.01,0.012',
      'P,20,30,31',
      'C,210,1,30',
      'C,205,30,30.2',
      'P,205,5,5.2',
    ];
    const rows = [
      ...LONG,
      ...bad.map((row) => `2031-01-01,${row}`),
      '2030-01-03,C,200,1,1.1',
      '2029-12-01,C,200,1,1.1',
    ];
    const { expiries, dropped } = await read(lines(rows), TODAY);
    expect(expiries).toMatchObject(EXPECTED);
    expect(dropped).toEqual({
      'crossed: the bid is above the ask': 1,
      'no bid or no ask': 1,
      'a spread of over half the time value': 1,
      'worth under 0.01% of the forward': 1,
      'dearer than any volatility explains': 1,
      'a second quote of the same option': 1,
      'stale: off the parity of the other strikes': 2,
      'under 5 days to expiry': 1,
      expired: 1,
      'in the money': 10,
    });
  });

  test('an expiry whose discount factor rises is stale, and one without pairs takes the rate before it', async () => {
    const stale = both((right, k, d) =>
      d === 73 ? `2032-01-01,${right},${k},${market(right, k, d)}` : '2033-12-31,C,250,9,9.2',
    );
    const { expiries, warnings } = await read(lines(LONG, stale), TODAY);
    expect(expiries).toMatchObject([...EXPECTED, carry(1460)]);
    expect(warnings).toEqual([expect.stringMatching(/2032-01-01 are left out as stale/)]);
  });

  test('calls alone need the rate and the yield, and old trades are stale', async () => {
    const row = (k, d, date) =>
      `${symbol('C', k, date)},${k === 220 ? '2029-11-30' : '2029-12-31'} 15:00:00+00:00,${market('C', k, d)}`;
    const text = lines('contractSymbol,lastTradeDate,bid,ask', each(row));
    await expect(read(text)).rejects.toThrow(
      /give `--date`, `--spot`, `--rate` and `--dividend-yield`.* latest trade was on 2029-12-31.* calls only/,
    );
    const { expiries, dropped } = await read(text, { ...KNOWN, ...TODAY });
    expect(expiries).toMatchObject(DAYS.map(carry));
    expect(expiries[0].quotes.map(({ strike }) => strike)).toEqual([200, 210]);
    expect(dropped['stale: no trade for over 7 days']).toBe(2);
  });

  test('prices without a right are refused', () =>
    expect(read('days,strike,bid,ask\n30,200,5,6\n', KNOWN)).rejects.toThrow(
      /:2: nothing says whether .* `--right call`/,
    ));
});
