import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { study } from '../../pipeline.fixture.js';
import { longhedge, read, until } from '../../study/studies.fixture.js';
import { parseAddress } from './address.js';
import { Connection } from './connection.js';
import { closers, startRedis, testWithRedis } from './queue.fixture.js';

const runs = (program, flag) => spawnSync(program, [flag]).status === 0;
const testWithTls = testNeeding(
  'redis-server and openssl',
  runs('redis-server', '--version') && runs('openssl', 'version'),
);

async function open(url, say = () => undefined) {
  const connection = await Connection.open(parseAddress(url), say);
  closers.push(() => connection.close());
  return connection;
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closers.push(() => void server.close());
  return server.address().port;
}

/** A TLS proxy that picks its Redis by the server's name, as those of hosted services do. */
async function startProxy({ port }) {
  const { folder } = study('');
  const key = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem';
  const command = `req -x509 ${key} -out cert.pem -subj /CN=localhost -addext subjectAltName=DNS:localhost`;
  execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'ignore' });
  const proxy = createTlsServer({ key: read(folder, 'key.pem'), cert: read(folder, 'cert.pem') }, (client) => {
    if (client.servername !== 'localhost') return client.destroy();
    const server = connect(port, '127.0.0.1').on('error', () => client.destroy());
    client.on('error', () => server.destroy());
    client.pipe(server).pipe(client);
  });
  return { folder, port: await listen(proxy) };
}

test.each([
  ['rediss://cache.example.com', { servername: 'cache.example.com' }],
  ['rediss://cache.example.com.', { servername: 'cache.example.com' }],
  ['rediss://127.0.0.1', {}],
  ['rediss://[::1]', {}],
  ['redis://cache.example.com', undefined],
])('%s has the TLS options %j', (url, tls) => {
  expect(parseAddress(url).options.tls).toEqual(tls);
});

testWithTls(
  'a proxy gets the name of the server, and the advice on its scheme and certificate leads to it',
  async () => {
    const redis = await startRedis();
    const { folder, port } = await startProxy(redis);
    await expect(open(`redis://localhost:${port}`)).rejects.toThrow('if it expects TLS, write rediss://');
    await expect(open(`rediss://localhost:${port}`)).rejects.toThrow('NODE_EXTRA_CA_CERTS');
    const env = { NODE_EXTRA_CA_CERTS: join(folder, 'cert.pem') };
    await longhedge(folder, `worker --queue rediss://localhost:${port}`, env).says('waiting for runs');
    // The worker is listed by its second, blocking connection.
    await until(() => redis.queue.getWorkersCount());
  },
);

// These wait out the time limit together.
testWithRedis('a server that does not answer at the start is named as loading, plain or silent', async () => {
  const [plain, loading] = [await startRedis(), await startRedis('', { appendonly: 'no' })];
  const said = [];
  const earlier = await open(loading.url, (message) => said.push(message));
  await loading.client.eval("for i = 1, 2000 do redis.call('SET', i, string.rep(i, 400)) end", 0);
  await loading.client.config('SET', 'rdbcompression', 'no');
  await loading.client.save();
  await loading.kill();
  const slowly = { 'key-load-delay': 50_000, 'loading-process-events-interval-bytes': 1024 };
  await loading.restart(slowly, 'Loading RDB');
  const silent = await listen(createServer((socket) => socket.on('error', () => undefined).resume()));
  const command = earlier.redis.exists('2000');
  await Promise.all([
    expect(open(loading.url)).rejects.toThrow('it is still loading its data'),
    expect(open(plain.url.replace('redis:', 'rediss:'))).rejects.toThrow('write redis:// in place of rediss://'),
    expect(open(`redis://127.0.0.1:${silent}`)).rejects.toThrow('it took the connection, but did not answer'),
  ]);

  // A connection that is open already names the cause too, and its commands wait.
  await loading.kill();
  await loading.restart();
  expect(await command).toBe(1);
  await until(() => earlier.available);
  expect(said).toEqual(['lost the Redis', 'still loading', 'is back'].map((text) => expect.stringContaining(text)));
});
