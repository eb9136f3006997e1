import { ConformanceError } from './index.js';

/** A plug-in without parameters. */
export const pluginOf = (kind, create, rest = {}) => ({
  kind,
  type: 'sample',
  description: 'A sample.',
  schema: { properties: {} },
  create,
  ...rest,
});

/** The check that must fail, words that its message must hold, and the fault. */
export type Fault = [check: string, words: string, fault: unknown];

/** The checks that every suite starts with, whose faults are planted in `schema.test.ts`. */
const COMMON = ['declaration', 'parameters', 'create'];

/** Tests that the sound plug-in passes, that each fault is caught, and that every check has a fault to catch. */
export function testFaults(run: (fault) => string[] | Promise<string[]>, sound: unknown, faults: Fault[]) {
  test('the sound plug-in passes, and each check that it passes has a planted fault', async () => {
    expect(new Set(await run(sound))).toEqual(new Set([...COMMON, ...faults.map(([check]) => check)]));
  });

  test.each(faults)('%s fails with "%s"', async (check, words, fault) => {
    const error = await (async () => run(fault))().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConformanceError);
    expect(error.failures).toContainEqual({ check, message: expect.stringContaining(words) });
  });
}

/** Gives 1, 2, 3 and so on: state that a plug-in should not have. */
export function counter() {
  let count = 0;
  return () => ++count;
}
