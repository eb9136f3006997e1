import { startClient } from './client.js';

const serving = (script: string) =>
  startClient('mock', { program: process.execPath, args: ['-e', `process.stdin.on('data', (line) => { ${script} })`] });

test('a reply is found among what a library prints', async () => {
  const client = serving(`console.log('hello'); console.log(JSON.stringify({ seconds: JSON.parse(line).count }))`);
  expect(await client.ask('update', { count: 3 })).toEqual({ seconds: 3 });
  await client.stop();
});

test.each([
  [() => serving(`console.log('{"error":"no job"}')`), 'mock failed at memory: no job'],
  [() => serving(`console.error('out of luck'); process.exit(3)`), 'mock ended with 3 at memory\nout of luck'],
  [() => startClient('mock', { program: '/no/such/program', args: [] }), 'ENOENT'],
])('failure %# names its cause', async (start, message) => {
  const client = start();
  await expect(client.ask('memory', {})).rejects.toThrow(message);
  await client.stop();
});
