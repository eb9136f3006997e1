import type { Grid, ReducedClaim } from '@longhedge/core';
import { basesOf, type Base, type Contract } from './contract.js';
import { Field, type RunOff } from './run-off.js';
import { hasStrike, strikeBase } from './states.js';

/** Whether every base is a known multiple of the strike's. The fund must be the index too, and lapses static. */
export function isReducible(contract: Contract): boolean {
  const { ratchets, level } = strikeBase(contract);
  const isLikeStrike = (base: Base): boolean => base.ratchets && base.growth === 0 && base.level === level;
  return hasStrike(contract) && contract.lastAge === undefined && (!ratchets || basesOf(contract).every(isLikeStrike));
}

/** In x = log(base / account). A ratchet leaves the shortfall as it was, so x after it still gives the date's benefits. */
export function reducedContract(contract: Contract, runOff: () => RunOff, spot: number): ReducedClaim {
  const { level, growth } = strikeBase(contract);
  let places: Map<number, number> | undefined;
  let placesPerYear = 0;
  const placeOf = (date: number, { stepsPerYear }: Grid): number | undefined => {
    if (!places || placesPerYear !== stepsPerYear) {
      const { dates } = runOff();
      [places, placesPerYear] = [new Map(), stepsPerYear];
      for (let at = 0; at < dates.length; at += Field.Size) {
        places.set(Math.round((dates[at + Field.Month] * stepsPerYear) / 12), at);
      }
    }
    return places.get(date);
  };
  return {
    state: 'strike',
    initial: Math.log(level),
    advance(x, logReturn, date, grid) {
      const moved = x - logReturn + (contract.fee + contract.otherFee + growth) / grid.stepsPerYear;
      const at = placeOf(date, grid);
      return at !== undefined && runOff().dates[at + Field.Ratchet] ? Math.max(moved, 0) : moved;
    },
    cashFlow(x, date, grid) {
      const at = placeOf(date, grid);
      if (at === undefined) return 0;
      const read = (field: Field): number => runOff().dates[at + field];
      const perBase = Math.exp(x - (growth * date) / grid.stepsPerYear) / level;
      const benefits =
        read(Field.DeathWeight) * Math.max(read(Field.DeathBase) * perBase - 1, 0) +
        read(Field.MaturityWeight) * Math.max(read(Field.MaturityBase) * perBase - 1, 0);
      return (read(Field.FeeFactor) * (benefits - read(Field.FeeWeight) - read(Field.ChargeWeight))) / spot;
    },
  };
}
