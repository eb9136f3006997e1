import type { Market } from '../market.js';
import type { Plugin } from '../plugin.js';
import { referenceEconomy } from './reference-economy.js';
import { ConformanceError } from './suite.js';

/** A market with all that the plug-in lists under `supports`, if it lists anything. */
export const supportedMarket = ({ supports = [] }: Plugin): Market | undefined =>
  supports.length > 0 ? referenceEconomy(supports) : undefined;

/** What a suite threw in that market, as failures of the check `supports`. */
export function unsupported(plugin: Plugin, error: unknown): unknown {
  if (!(error instanceof ConformanceError)) return error;
  const failures = error.failures.map(({ check, message }) => ({
    check: 'supports',
    message: `in a market with ${plugin.supports?.join(', ')}, it fails ${check}: ${message}`,
  }));
  return new ConformanceError(plugin, failures);
}

/** Runs a suite again in that market, and gives the name of the check if it applied. `run` gives nothing to skip it. */
export function checkSupports(plugin: Plugin, run: (market: Market) => string[] | undefined): string[] {
  const market = supportedMarket(plugin);
  try {
    return market && run(market) ? ['supports'] : [];
  } catch (error) {
    throw unsupported(plugin, error);
  }
}
