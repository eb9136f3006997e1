// Rules that the built-in steps follow in what they show, for any display that should agree with the page.
export { addsPenalty, backtestCaveats, distinctBaselines, hasFrictions } from '@longhedge/steps/results';
