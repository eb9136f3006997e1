import type { PathRisk } from '@longhedge/core';
import { pairedTailGap } from './risk.js';

const TAIL_LEVEL = 0.99;
/** Fewer paths leave the far tail to chance. */
const LEAST_PATHS = 1000;
/** The net exposure is 1 − offset times the claim's own. */
const MOST_NET_EXPOSURE = 1.05;
/** A hedge that removes more is no bet, whatever its tail. */
const LEAST_VARIANCE_REMOVED = 0.8;
const ADVICE =
  'A loss that rewards gains buys risk for its premium: set riskPremium to false in the train step, or take mse, ' +
  'or tighten the limits';

const shown = (value: number): string => String(Number(value.toPrecision(3)));

/** A warning when a hedge is a bet: it adds to the claim's exposure, or has a worse far tail than no hedge. */
export function betDoubt(
  errors: Float64Array,
  unhedged: Float64Array,
  alongPath?: PathRisk,
): { message: string; isBet: boolean } | undefined {
  if (errors.length < LEAST_PATHS) return undefined;
  const net = Math.abs(1 - (alongPath?.effectiveness?.offset ?? 1));
  const tail = pairedTailGap(errors, unhedged, TAIL_LEVEL);
  const worseTail =
    tail.own - tail.other > 3 * tail.standardError + 1e-9 * Math.abs(tail.other) &&
    `its CVaR 99 is ${shown(tail.own)}, against ${shown(tail.other)} with no hedge`;
  if (worseTail && (alongPath?.effectiveness?.varianceRemoved ?? 0) > LEAST_VARIANCE_REMOVED) {
    return {
      isBet: false,
      message: `the hedge follows the liability, but ${worseTail}. It gives up the risk premium and pays the costs: check the drift, or trade less`,
    };
  }
  const findings = [
    net > MOST_NET_EXPOSURE && `it leaves ${shown(net)} times the claim's own exposure to the market`,
    worseTail,
  ].filter(Boolean);
  return findings.length > 0
    ? { isBet: true, message: `this is a bet, and not a hedge: ${findings.join(', and ')}. ${ADVICE}` }
    : undefined;
}
