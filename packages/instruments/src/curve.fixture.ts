import { createSchedule } from '@longhedge/core';
import { create, quote } from './instruments.fixture.js';

export const SCHEDULE = createSchedule(1, 4, [8]);
export const PRICES = [100, 97, 104, 99, 92, 95, 101, 108, 110];

/** Certain forwards that rise from −1%, plus `rise`. */
export const discountWith = (rise) => (time) => Math.exp((0.01 - rise) * time - 0.002 * time ** 2);

/** Quotes on one path of an asset that yields 3%. */
export function quoteOnCurve(plugin, parameters, { rise = 0, prices = PRICES } = {}) {
  const market = { spot: 100, dividendYields: [0.03], discount: discountWith(rise) };
  const fields = ['begin', 'end', 'delta', 'rho'];
  return quote(create(plugin, parameters, market, SCHEDULE), SCHEDULE, [prices], { fields })[0];
}

export const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));

/** The central difference of each period's `begin`, for the options that `bumped` gives. */
export function slopes(plugin, parameters, bump, bumped) {
  const [up, down] = [bump, -bump].map((by) => quoteOnCurve(plugin, parameters, bumped(by)).begin);
  return up.map((value, period) => (value - down[period]) / (2 * bump));
}
