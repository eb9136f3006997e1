import { yaml } from '../base/commonjs.js';
import { describeReturns, type MarketFit } from '../fit/fit-file.js';
import { isRecord, printable } from '../base/text.js';

/** A longer entry does not push the other entries' comments to the right. */
const WIDEST_ALIGNED = 44;

/** YAML on one line. What is not plainly a word is quoted, and `printable` writes escapes that YAML reads back. */
export function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (isRecord(value)) {
    const entries = Object.entries(value).map(([key, child]) => `${flow(key)}: ${flow(child)}`);
    return `{ ${entries.join(', ')} }`;
  }
  if (typeof value === 'string' && /^\w[\w-]*$/.test(value)) return yaml.stringify(value).trim();
  return printable(JSON.stringify(value));
}

export function roughly(error: unknown): unknown {
  if (Array.isArray(error)) return error.map(roughly);
  if (isRecord(error)) return Object.fromEntries(Object.entries(error).map(([key, each]) => [key, roughly(each)]));
  return typeof error === 'number' ? Number(error.toPrecision(2)) : 'none';
}

function commentOn(
  name: string,
  { assumed, standardErrors }: Pick<MarketFit, 'assumed' | 'standardErrors'>,
): string | undefined {
  if (Object.hasOwn(assumed, name)) return `ASSUMED, not fitted: ${assumed[name].advice}`;
  if (!Object.hasOwn(standardErrors, name)) return undefined;
  const error = standardErrors[name];
  if (error === null) return 'on a bound, so no standard error';
  return `standard error${typeof error === 'number' ? '' : 's'} ${flow(roughly(error))}`;
}

export interface Row {
  readonly entry: string;
  readonly comment?: string;
}

/** A row for each key of a fitted block, with its standard error or what was assumed. */
export function rowsOf(block: object, fit: Pick<MarketFit, 'assumed' | 'standardErrors'>, indent: string): Row[] {
  return Object.entries(block).map(([name, value]) => ({
    entry: `${indent}${flow(name)}: ${flow(value)}`,
    comment: commentOn(name, fit),
  }));
}

/** A pipeline's `market` under lines of comment. */
export function printMarket(header: readonly string[], rows: readonly Row[]): string {
  const width = Math.max(...rows.map(({ entry }) => (entry.length > WIDEST_ALIGNED ? 0 : entry.length)));
  return [
    ...header.map((line) => `# ${printable(line)}`),
    'market:',
    ...rows.map(({ entry, comment }) => (comment ? `${entry.padEnd(width)} # ${printable(comment)}` : entry)),
    '',
  ].join('\n');
}

export const describeLikelihood = (fit: MarketFit): string =>
  `${describeReturns(fit)}: log-likelihood ${fit.logLikelihood.toFixed(3)}, AIC ${fit.aic.toFixed(3)}`;

/** What `longhedge fit` prints: a pipeline's `market`, with all else in comments. */
export function describeFit(fit: MarketFit): string {
  const warnings = fit.warnings.map((warning) => `Warning: ${warning}`);
  return printMarket([fit.summary, `Fitted to ${describeLikelihood(fit)}`, ...warnings], rowsOf(fit.market, fit, '  '));
}
