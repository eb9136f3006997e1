import { once } from 'node:events';
import { createServer, type AddressInfo, type Server } from 'node:net';
import { demand } from './log.js';
import type { Manifest } from './manifests.js';

export const HOST = '127.0.0.1';

/** Throws unless npm, given `registry` for their scope, would publish each of these packages to this machine. */
export function requireLoopback(registry: string, manifests: readonly Manifest[]): void {
  const local = URL.canParse(registry) && new URL(registry).hostname === HOST;
  demand(local, `refusing to publish: the registry is not on ${HOST}`);
  for (const { name, publishConfig = {} } of manifests) {
    demand(name.startsWith('@longhedge/'), `refusing to publish: ${name} is outside the @longhedge scope`);
    const redirected = Object.keys(publishConfig).some((key) => key.endsWith('registry'));
    demand(!redirected, `refusing to publish: ${name} names a registry of its own`);
  }
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, HOST), 'listening');
  return (server.address() as AddressInfo).port;
}

export async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

export interface DeadEnd {
  /** Sends tfjs-node's downloads, of TensorFlow and of its binding, to the dead end. */
  readonly env: Readonly<Record<string, string>>;
  attempts(): number;
}

/** A server that hangs up on every caller, as a firewall would. */
export async function startDeadEnd(): Promise<DeadEnd> {
  let attempts = 0;
  const server = createServer((socket) => {
    attempts++;
    socket.destroy();
  }).unref();
  const url = `http://${HOST}:${await listen(server)}/`;
  return {
    env: { TFJS_NODE_CDN_STORAGE: url, TFJS_NODE_BASE_URI: url, npm_config_tfjs_binding_binary_host_mirror: url },
    attempts: () => attempts,
  };
}
