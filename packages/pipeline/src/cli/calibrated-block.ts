import type { MarketCalibration } from '../commands/calibrate/calibrate-market.js';
import { counted, printable } from '../base/text.js';
import { flow } from './fitted-block.js';
import { paragraph, table } from './format.js';

/** A smaller yield is rounding in the quotes. */
const LEAST_YIELD = 5e-5;

const points = (volatility: number): string => (100 * volatility).toFixed(2);
const commented = (text: string): string => text.replace(/^(?=.*\n)/gm, '# ').replace(/ +$/gm, '');

function fitByExpiry({ expiries }: MarketCalibration): string {
  const rows = expiries.map(({ expiry, years, discount, forward, quotes, rmse, meanError }) => [
    expiry,
    years.toFixed(3),
    discount.toFixed(5),
    forward.toPrecision(6),
    String(quotes),
    points(rmse),
    points(meanError),
  ]);
  return table([['expiry', 'years', 'discount', 'forward', 'quotes', 'RMSE', 'mean error'], ...rows], 0, 'right');
}

function droppedQuotes({ dropped }: MarketCalibration): string {
  const causes = Object.entries(dropped).sort(([, a], [, b]) => b - a);
  if (causes.length === 0) return 'No quote was dropped.\n';
  const total = causes.reduce((sum, [, count]) => sum + count, 0);
  return table(
    [['dropped quotes', String(total)], ...causes.map(([cause, count]) => [`  ${cause}`, String(count)])],
    0,
    'right',
  );
}

function block({ market, assumed, dividendYield }: MarketCalibration): string {
  const entries = Object.entries(market).map(([name, value]) => {
    const entry = `  ${flow(name)}: ${flow(value)}`;
    if (Object.hasOwn(assumed, name)) return `${entry} # ASSUMED: ${printable(assumed[name].advice)}\n`;
    return name === 'rate' ? `${entry} # of the longest expiry\n` : `${entry}\n`;
  });
  const dividends =
    `The forwards hold a dividend yield, which this block leaves out. As an asset of an \`economy\`, it takes ` +
    `\`dividendYield: ${dividendYield}\` in place of its \`rate\`, which becomes the \`curve\`.`;
  return `market:\n${entries.join('')}${Math.abs(dividendYield) < LEAST_YIELD ? '' : commented(paragraph(dividends))}`;
}

/** What `longhedge calibrate` prints: a pipeline's `market`, with all else in comments. */
export function describeCalibration(result: MarketCalibration): string {
  const { summary, quotes, rmse } = result;
  const fit = `Calibrated to ${counted(quotes, 'quote')}: RMSE ${points(rmse)} points of implied volatility (model less quote).`;
  return (
    commented([paragraph(summary) + paragraph(fit), fitByExpiry(result), droppedQuotes(result), ''].join('\n')) +
    block(result)
  );
}
