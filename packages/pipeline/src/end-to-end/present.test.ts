import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import policies from '@longhedge/policies';
import steps from '@longhedge/steps';
import { run } from '../cli/run.js';

const PLUGINS = `
const step = { kind: 'step', description: 'A test.', schema: { properties: {} } };
const volatilities = [0.1, 0.2, 0.3];
const markets = {
  ...step,
  type: 'markets',
  inject: ['evaluation'],
  create: () => ({
    role: 'needs-policy',
    async run({ services }) {
      const scores = [];
      for (const volatility of volatilities) {
        const market = { type: 'black-scholes', spot: 100, rate: 0.03, drift: 0.05, volatility };
        const { rmse, standardErrors } = await services.evaluation.evaluate({ paths: 500, levels: [], market });
        scores.push({ value: rmse, standardError: standardErrors.rmse });
      }
      return { scores };
    },
  }),
  present: (outcomes) => ({
    sections: [{
      title: 'Other markets',
      parts: [
        { kind: 'table', columns: ['Run', 'calm', 'usual', 'wild'], rows: outcomes.map(({ fullName, result }) => [fullName, ...result.scores]) },
        { kind: 'line', x: 'Volatility', y: 'RMSE', panels: [{ lines: outcomes.map(({ fullName, result }) =>
          ({ name: fullName, points: result.scores.map(({ value }, i) => ({ x: volatilities[i], y: value })) })) }] },
        { kind: 'note', text: 'clear\\u001b[2J' },
      ],
    }],
  }),
};
const create = () => ({ run: async () => ({ nested: { answer: 42.5 }, formula: '=1+1' }) });
export default [markets, { ...step, type: 'silent', create }, { ...step, type: 'faulty', create, present: () => 7 }];
`;

const PIPELINE = `
plugins: [./steps.mjs]
market: { type: black-scholes, spot: 100, rate: 0.03, drift: 0.05, volatility: 0.2 }
claim: { type: ratchet-gmmb, years: 2 }
hedge: { capital: 10, instruments: [{ type: underlying }] }
policy: { type: none }
steps: { markets: {}, silent: {}, faulty: {} }
`;

test('outside steps are shown on the terminal, in the CSV and in the report', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'longhedge-present-'));
  try {
    writeFileSync(join(folder, 'steps.mjs'), PLUGINS);
    writeFileSync(join(folder, 'study.yaml'), PIPELINE);
    const said = { stdout: '', stderr: '' };
    const [stdout, stderr] = Object.keys(said).map((name) => ({ write: (text) => (said[name] += text) }));
    const options = { out: join(folder, 'out'), jobs: undefined, threads: 1 };
    expect(await run(join(folder, 'study.yaml'), options, { stdout, stderr })).toBe(true);
    const [json, csv, page] = ['results.json', 'results.csv', 'report.html'].map((name) =>
      readFileSync(join(options.out, name), 'utf8'),
    );
    const wild = JSON.parse(json).runs[0].steps.markets.scores[2].value;

    expect(said.stdout).toMatch(
      new RegExp(`markets: Other markets\nRun +calm +± +usual +± +wild +±\n.* ${wild.toPrecision(4)} `),
    );
    expect(said.stdout).toContain('- clear\\u001b[2J');
    expect(said.stdout).toMatch(/silent: results of silent\n.*\nrun · nested.answer +42.5\n/);
    expect(said.stderr).toMatch(/"faulty" could not present the step faulty.*presentation must be an object/);

    const [header, row] = csv
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    expect(Object.fromEntries(header.map((name, i) => [name, row[i]]))).toMatchObject({
      'steps.markets.scores.2.value': String(wild),
      'steps.silent.nested.answer': '42.5',
      'steps.faulty.formula': "'=1+1",
    });

    expect(page).toMatch(
      new RegExp(`<h2>Other markets</h2>.*<td>${wild.toPrecision(4)}<small>±.*>Volatility</text>`, 's'),
    );
    expect(page).toMatch(/<code>silent<\/code>.*nested.answer<\/th><td>42.5/s);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test('the source of the runner and of the report holds no type of a built-in step', () => {
  const types = steps.map(({ type }) => type).join('|');
  // "value" is an everyday word, so it counts only where something is compared with it.
  const quoted = types.replace('value', `(?<=(?:[=!]==|case) .|built-in/)value`);
  const naming = new RegExp(`(['"\`])(built-in/)?(${quoted})\\1|\\bsteps\\.(${types})\\b`);
  // A type that a policy has too is the policy's where it follows a word for one, as in `baseline: 'greeks'`.
  const shared = steps.flatMap(({ type }) => (policies.some((policy) => policy.type === type) ? type : [])).join('|');
  const ofPolicy = new RegExp(`((?:polic|baseline)(?:(?!step)[^'"])*)(['"])(?:${shared})\\2`, 'gi');
  const namesStep = (line) => naming.test(line.replace(/such as steps\.\w+/, '').replace(ofPolicy, '$1'));
  const samples = [
    "const BASELINE = 'greeks';",
    "step.type === 'greeks'",
    "policy && step === 'greeks'",
    "policy('train')",
  ];
  expect(samples.map(namesStep)).toEqual([false, true, true, true]);
  // In these, "price" is a field of the advice on a position, or of an order.
  const ofAdvice = (file, line) => /(advice|hedge|orders|orders-file)\.ts$/.test(file) && /'(trade|expiry)'/.test(line);
  const found = ['../', '../../../report/src/'].flatMap((path) => {
    const root = fileURLToPath(new URL(path, import.meta.url));
    const files = readdirSync(root, { recursive: true }).filter((name) => /(?<!\.test|\.fixture)\.ts$/.test(name));
    expect(files.length).toBeGreaterThan(10);
    return files.flatMap((file) =>
      readFileSync(join(root, file), 'utf8')
        .split('\n')
        .filter((line) => !/^\s*(\/?\*|\/\/)/.test(line) && namesStep(line) && !ofAdvice(file, line))
        .map((line) => `${file}: ${line.trim()}`),
    );
  });
  expect(found).toEqual([]);
});
