import { matchHoldings, nextFuture, readHoldings } from '../index.js';

const MARKET = { date: '2024-03-01', spot: 5000, discount: () => 1 };
const instrument = (label, terms, rest = {}) => ({ label, mark: (own) => ({ ...terms, ...own, price: 1 }), ...rest });
const INSTRUMENTS = [
  instrument('future', { years: 0.25 }, { symbol: 'ES', multiplier: 50 }),
  instrument('put 0.9', { strike: 4500, years: 1 }, { symbol: 'SPX', right: 'put', multiplier: 100 }),
  instrument('swap 5y', { strike: 0.04, years: 5 }),
];

async function read(text) {
  const file = await readHoldings({ name: 'held.csv', bytes: new TextEncoder().encode(text) });
  const { holdings, warnings } = matchHoldings(file, { market: MARKET, instruments: INSTRUMENTS });
  const positions = holdings.positions.map(({ instrument, units, strike, expiry }) => [
    instrument,
    units,
    strike,
    expiry,
  ]);
  return { cash: holdings.cash, positions, warnings };
}

const HELD = {
  cash: 1234567.5,
  positions: [
    [0, -60000, undefined, '2024-03-15'],
    [1, 2500, 4400, '2024-12-20'],
  ],
  warnings: [],
};

test.each([
  [
    'typed by a person',
    'date,instrument,quantity,strike,expiry\n2024-03-01,future,-1200,,2024-03-15\n' +
      '2024-03-01,Put 0.9,25,4400,2024-12-20\n2024-03-01,cash,1234567.5,,\n',
  ],
  [
    "a statement with a title, exchanges' symbols and a total",
    '"Positions as of March 1, 2024"\n\nSymbol,Description,Qty,Market Value\n/ESH24,E-mini,"(1,200)",$0.00\n' +
      'SPX   241220P04400000,Put,25,"$250,000.00"\nCash & Cash Investments,,,"$1,234,567.50"\n' +
      'Account Total,,,"$1,484,567.50"\n',
  ],
  [
    'long and short columns, with semicolons and decimal commas',
    'As of;Contract;Long;Short;Put/Call;Strike;Expiry;Value\n01.03.2024;ESH4;0;1200;;;;\n' +
      '01.03.2024;SPX;25;0;P;4400,00;20.12.2024;\n01.03.2024;USD;;;;;;1.234.567,50\n',
  ],
  [
    'a side, and dates with the month first',
    'Date\tTicker\tSide\tLots\tStrike\tExpiration\n3/1/2024\tES\tShort\t1200\t0\t3/15/2024\n' +
      '3/1/2024\tSPX\tLong\t25\t4400\t12/20/2024\n3/1/2024\tCash\t\t1234567.5\t\t\n',
  ],
])('%s', async (_, text) => expect(await read(text)).toEqual(HELD));

test("a swap's fixed rate may be a percentage, and what the file leaves out is said", async () => {
  const { cash, positions, warnings } = await read(
    'instrument,quantity,fixed rate,maturity\nswap 5y,3,4.05%,2029-02-28\n',
  );
  expect([cash, positions]).toEqual([0, [[2, 3, expect.closeTo(0.0405, 12), '2029-02-28']]]);
  expect(warnings).toEqual([expect.stringMatching(/has no date/), expect.stringMatching(/no row named cash/)]);
});

test.each([
  ['Action', 'Sell', 'future'],
  ['Richtung', 'Verkauf', 'future'],
  ['Any header', 'Sell to Open', 'future'],
  ['Pay/Receive', 'P', 'swap 5y'],
  ['Leg', 'Receive floating', 'swap 5y'],
  ['Description', 'USD 5y payer swap', 'swap 5y'],
])('under "%s", "%s" makes a position short', async (header, cell, name) => {
  const { positions } = await read(`instrument,quantity,${header}\n${name},2,${cell}\n`);
  expect(positions[0][1]).toBe(name === 'future' ? -100 : -2);
});

test('a short holding period makes no position short', async () => {
  expect((await read('instrument,quantity,Holding period\nfuture,2,Short\n')).positions[0][1]).toBe(100);
});

test('the next listed future has more than the given days left', () => {
  expect(nextFuture('ES', '2024-03-07', 7)).toMatchObject({ name: 'ESH4', expiry: '2024-03-15' });
  expect(nextFuture('ES', '2024-03-08', 7)).toMatchObject({ name: 'ESM4', expiry: '2024-06-21' });
  expect(nextFuture('ES', '2029-12-20', 7)).toMatchObject({ name: 'ESH0', expiry: '2030-03-15' });
});

test.each([
  ['instrument,quantity,type\nSPX,1,Call\n', /held.csv:2: "SPX" is a call, and the hedge has no call/],
  ['symbol,quantity,description\nSPX,1,SPX 12/20/2024 5000.00 C\n', /held.csv:2: "SPX" is a call/],
  ['instrument,quantity,side,leg\nswap 5y,1,long,pay\n', /held.csv:2: its cells say both/],
  ['price,volume\n1,2\n', /held.csv:1: holdings need a header/],
  ['instrument,quantity\nfuture,1\nNQH4,2\n', /held.csv:3: "NQH4" is no instrument of the hedge/],
  ['instrument,quantity\nESZ3,1\n', /held.csv:2: "ESZ3" expired on 2023-12-15/],
  ['date,instrument,quantity\n2024-02-29,future,1\n', /held.csv:2: .* stale/],
  ['instrument,quantity\nfuture,many\n', /held.csv:2: "many" under "quantity" is not a number/],
  ['instrument,quantity\nfuture,1,200\n', /held.csv:2: it has 3 cells/],
  ['instrument,quantity,multiplier\nfuture,1,5\n', /held.csv:2: .* multiplier 5, and the pipeline gives 50/],
  ['instrument,quantity,strike\nSPX,1,4400\n', /held.csv:2: .* needs its strike and its expiry/],
  ['instrument,quantity,strike,expiry\nswap 5y,1,4.05,2029-02-28\n', /held.csv:2: .* with a percent sign/],
  ['instrument,quantity,expiry\nfuture,1,06/07/2024\n', /held.csv:2: .* may be 2024-07-06 or 2024-06-07/],
  ['instrument,quantity,currency\nfuture,1,USD\ncash,5,EUR\n', /held.csv:3: this is in EUR/],
  ['instrument,quantity,side\nfuture,-1,long\n', /held.csv:2: the position is long, but its quantity is negative/],
])('%j is refused', async (text, message) => expect(read(text)).rejects.toThrow(message));
