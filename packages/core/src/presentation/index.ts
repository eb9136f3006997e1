// Helpers for a step's `present`, and for programs that draw what it returns.
export { checkPresentation } from './check.js';
export {
  BASIS_POINTS,
  counted,
  duration,
  fixed,
  formatNumber,
  isNumber,
  moneyNotation,
  PERCENT,
  unitFor,
} from './notation.js';
export { inline, isRecord, valueAt } from './plain-data.js';
export { arrange, axesOf, byGroup, distinct, groupBy, namesOf, SEPARATOR } from './runs.js';
