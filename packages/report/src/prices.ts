import type { PriceResult } from '@longhedge/core';
import { stepHeading } from './comparison.js';
import { fixed, formatAlone, formatCount, formatNumber, moneyNotation, standardError } from './format.js';
import { type Content, markup, type Section, table } from './html.js';
import { fingerprint } from './plain.js';
import { byGroup, groupBy, type Outcome } from './runs.js';

type Priced = Outcome<PriceResult>;

/** Names runs that share a result: by their group where they are all of it. */
function sharedName(sharers: readonly Priced[], all: readonly Priced[]): Content {
  if (sharers.length > 1 && sharers.length === all.length) return 'All priced runs';
  const names = byGroup(sharers).flatMap((members) => {
    const { group, groupKey } = members[0];
    const whole = group && all.filter((other) => other.groupKey === groupKey).length === members.length;
    return whole ? [group] : members.map(({ fullName }) => fullName);
  });
  return names.map((name) => markup`<div>${name}</div>`);
}

function row(sharers: readonly Priced[], all: readonly Priced[]): Content[] {
  const { claim, standardError: error, paths, instruments } = sharers[0].result;
  const money = moneyNotation([claim, error]);
  const lines = (text: (quote: PriceResult['instruments'][number]) => string): Content =>
    instruments.map((quote) => markup`<div>${text(quote)}</div>`);
  return [
    sharedName(sharers, all),
    [formatNumber(claim, money), standardError(error, money)],
    formatCount(paths),
    lines(({ label }) => label),
    lines(({ price }) => formatAlone(price)),
    lines(({ delta }) => formatNumber(delta, fixed(4))),
  ];
}

/** Today's prices. Runs with equal prices share a row. */
export function pricesSection(steps: readonly (readonly Priced[])[]): Section | undefined {
  if (steps.length === 0) return undefined;
  const tables = steps.map((outcomes) => {
    const rows = groupBy(outcomes, ({ result }) => fingerprint(result)).map((sharers) => row(sharers, outcomes));
    const columns = ['Runs', 'Claim price', 'Paths', 'Instrument', 'Price', 'Delta'];
    return [stepHeading(outcomes[0].step, steps), table('figures', columns, [{ rows }])];
  });
  return {
    title: 'Prices',
    body: markup`<p>The claim’s price is its market-consistent value today: the mean of its discounted cash flows under
      the pricing measure, by simulation, with the standard error beneath. An instrument’s delta is the change in its
      price for a change of one in the underlying’s. A run’s capital may be another estimate of the same
      price, and then differs from it by noise.</p>${tables}`,
  };
}
