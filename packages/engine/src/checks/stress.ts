import {
  demandPaths,
  InputError,
  type Claim,
  type Market,
  type Policy,
  type Problem,
  type Stress,
} from '@longhedge/core';
import { checkRanges, marketsAcross, pointsAcross, type Ranges } from '../plugins/ranges.js';
import { at, type Assembler } from '../plugins/assemble.js';
import { dealTurns, withoutWeight, type Spread } from '../plugins/training-markets.js';

function lacking(policy: Policy | undefined, own: readonly string[] = [], stressed: readonly string[] = []): string[] {
  const withheld = policy?.kind === 'network' ? (policy.without ?? []) : [];
  return own.filter((name) => !withheld.includes(name) && !stressed.includes(name));
}

function checkMarket(market: Market, own: Market, policy?: Policy): void {
  const missing = own.observe || policy?.kind !== 'network' ? [] : lacking(policy, own.states, market.states);
  if (missing.length > 0) {
    const cause = `the policy sees ${missing.join(' and ')}, which this market lacks and the run's cannot work out`;
    throw new InputError(`${cause} from prices; withhold it with policy.without`, { key: 'market' });
  }
  checkAssets(market, own);
}

function checkAssets(market: Market, own: Market): void {
  if ((market.assets ?? 1) !== (own.assets ?? 1)) {
    throw new InputError(`this market must have as many assets as the run's, ${own.assets ?? 1}`, { key: 'market' });
  }
  const [names, ownNames] = [market, own].map(({ assetNames = [] }) => assetNames.join(', '));
  if (names && ownNames && names !== ownNames) {
    throw new InputError(`this market must have the run's assets in their order, ${ownNames}`, { key: 'market' });
  }
}

function checkClaim(claim: Claim, own: Claim, policy?: Policy): void {
  const refuse = (cause: string): never => {
    throw new InputError(`${cause}; for another contract, add a run to the matrix`, { key: 'claim' });
  };
  if (claim.years !== own.years)
    refuse(`the policy is made for a term of ${own.years} years, and this has ${claim.years}`);
  if (claim.notional !== own.notional) {
    refuse("the policy is made for the run's account, which a step can move only through its market's spot");
  }
  const names = ({ states = [] }: Claim): string[] => states.map(({ name }) => name);
  const missing = lacking(policy, names(own), names(claim));
  if (missing.length > 0) refuse(`the policy sees ${missing.join(' and ')}, which this claim lacks`);
}

/** The stressed problem. Throws, with keys that start at the step, when the run's policy could not follow it. */
export function checkStress(assembler: Assembler, stress: Stress, own: Problem, policy?: Policy): Problem {
  if (stress.market) checkMarket(assembler.create('market', stress.market, ['market']), own.market, policy);
  let problem: Problem;
  try {
    problem = assembler.problem(stress);
  } catch (error) {
    const { message, key = [] } = error as Partial<InputError> & Error;
    const isInClaim = stress.claim && key[0] === 'claim';
    throw new InputError(message, { key: isInClaim ? key : stress.market ? 'market' : 'claim' });
  }
  if (stress.claim) checkClaim(problem.claim, own.claim, policy);
  return problem;
}

/** The run's problem with another day's market and claim, which no policy trades in. Its keys start at the step. */
export function checkAnotherDay(assembler: Assembler, stress: Stress, own: Problem): Problem {
  const market = stress.market ? assembler.create('market', stress.market, ['market']) : own.market;
  checkAssets(market, own.market);
  const claim = stress.claim ? assembler.create('claim', stress.claim, ['claim'], { market }) : own.claim;
  return { ...own, market, claim };
}

/** Throws, with keys that start at the ranges, when the market cannot be spread over them. */
function problemsAcross(assembler: Assembler, ranges: Ranges = {}): Problem[] {
  checkRanges(assembler, ranges);
  return marketsAcross(assembler, ranges).map((market, index) => {
    try {
      return assembler.problem({ market });
    } catch (error) {
      const point = pointsAcross(ranges)[index].map(([name, value]) => `${name} ${Number(value.toPrecision(4))}`);
      throw new InputError(`at ${point.join(' and ')}: ${(error as Error).message}`);
    }
  });
}

/** The problems that a training takes in place of the run's `own`. Throws with keys that start at the step. */
export function trainingProblems(assembler: Assembler, spread: Spread, own: Problem, policy: Policy): Problem[] {
  const { ranges, markets } = spread;
  if (!markets) return at(['ranges'], () => problemsAcross(assembler, ranges));
  at(['markets'], () => dealTurns(markets));
  return Object.entries(markets).map(([name, block]) => {
    try {
      const problem = checkStress(assembler, { market: withoutWeight(block) }, own, policy);
      demandPaths(problem.market, 'train', 'validate');
      return problem;
    } catch (error) {
      if (!InputError.is(error)) throw error;
      throw new InputError(error.message, { key: ['markets', name, ...error.key.slice(1)] });
    }
  });
}
