import { InputError } from '@longhedge/core';
import fc from 'fast-check';
import { renderReport } from '../report.js';
import { evaluation, pricing, results, run, training } from '../results.fixture.js';
import { actuarial, APPROXIMATION, backtest, equalRisk, priceDetails } from '../steps.fixture.js';

/** Stored results with a step of every type. Long lists are cut, so that every field is as likely to be spoilt. */
function stored() {
  const steps = {
    price: { ...pricing(), ...priceDetails() },
    train: { ...training(), approximation: APPROXIMATION },
    evaluate: { ...evaluation(), actuarial: actuarial() },
    history: backtest({ baselines: { none: 2 } }),
    fair: equalRisk(),
  };
  const study = results([run({ method: 'a' }, { steps }), run({ method: 'b' })]);
  return JSON.stringify(study, (_, value) => (Array.isArray(value) ? value.slice(0, 2) : value));
}

const STORED = stored();

function changed(changes) {
  const study = JSON.parse(STORED);
  for (const [path, value] of changes) {
    const holder = path.slice(0, -1).reduce((within, key) => within?.[key], study);
    if (typeof holder === 'object' && holder !== null && !Object.isFrozen(holder)) holder[path.at(-1)] = value;
  }
  return study;
}

const placesIn = (data, above = []) =>
  Object.entries(typeof data === 'object' ? data : {}).flatMap(([key, value]) => [
    { path: [...above, key], value },
    ...placesIn(value, [...above, key]),
  ]);

test.each([
  [{ version: 2, studies: [] }, 'have version 2, and this @longhedge/report reads version 1; install a newer one'],
  [STORED, 'not results of longhedge: the whole must be object'],
  [null, 'the whole must be object'],
  [{ name: 'a-package', version: '1.0.0' }, '"version" must be 1'],
  [{ version: 1, name: 'a pipeline' }, "must have required property 'runs'"],
  [changed([[['runs', 0, 'steps', 'history', 'starts', 1], 7]]), '"runs.0.steps.history.starts.1" must be string'],
])('what cannot be shown is refused, with the place and the cause (%#)', async (data, message) => {
  await expect(renderReport(data)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test('settings that hold themselves are refused', async () => {
  const study = changed([]);
  study.runs[0].settings.market.again = study.runs[0].settings;
  await expect(renderReport(study)).rejects.toThrow('levels deep');
});

test('fields that a later release may add are let through', async () => {
  const later = changed([[['runs', 0, 'steps', 'evaluate', 'kurtosis'], 3]]);
  expect(await renderReport({ ...later, host: 'any' })).toBe(await renderReport(changed([])));
});

test('spoilt results give a page or an InputError', async () => {
  const placesWhere = (holds) =>
    fc.constantFrom(
      ...placesIn(changed([]))
        .filter(holds)
        .map(({ path }) => path),
    );
  const figures = placesWhere(({ path, value }) => typeof value === 'number' && path.length > 1);
  const numbers = fc.constantFrom(0, -1, 5e-324, -1e-300, 1e150, 1.7e308, -1.7e308);
  const others = fc.constantFrom(
    undefined,
    null,
    '',
    '9999-99-99',
    'constructor',
    true,
    ...[[], {}, [null]].map(Object.freeze),
  );
  const spoilers = fc.oneof(
    fc.tuple(fc.tuple(placesWhere(Boolean), others)),
    fc.array(fc.tuple(figures, numbers), { minLength: 40, maxLength: 60 }),
  );
  const outcomes = new Set();
  const holds = fc.asyncProperty(spoilers, async (changes) => {
    const outcome = await renderReport(changed(changes)).then(
      (page) => page.slice(0, 15),
      (error) => (InputError.is(error) ? 'refused' : Promise.reject(error)),
    );
    outcomes.add(outcome);
  });
  await fc.assert(holds, { seed: 1, numRuns: 20, endOnFailure: true });
  expect(outcomes).toEqual(new Set(['<!doctype html>', 'refused']));
});
