import { join } from 'node:path';
import { compare } from './compare.js';
import { readPolicies } from './policies.js';

testNeeding('the reference data', sharedFolder)(
  'the conventions account for the gap to each published value',
  async () => {
    const data = join(sharedFolder, 'data');
    const oneOfEach = [...new Map(readPolicies(data).map((policy) => [policy.code, policy])).values()];
    const rows = await compare(data, oneOfEach, 1024, 200);
    expect(rows).toHaveLength(20);
    expect(rows.filter(({ rest, standardError }) => !(Math.abs(rest) < 4 * standardError))).toEqual([]);
  },
);
