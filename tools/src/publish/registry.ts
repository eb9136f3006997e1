import { appendFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { progress, ToolError } from '../shared/command.js';
import { CACHE } from '../shared/folders.js';
import { demand } from './log.js';
import { freePort, HOST } from './loopback.js';
import { outputOf, run, start } from './processes.js';

const VERDACCIO = '6.8.0';

/** A verdaccio on loopback. It holds the @longhedge scope alone, and asks no other registry for anything. */
export interface Registry {
  readonly url: string;
  /** Makes npm, when run in `folder`, use this registry for the scope. */
  serve(folder: string): void;
  /** The address of the tarball of each version of a package. */
  tarballs(name: string): Promise<Map<string, string>>;
}

async function installVerdaccio(): Promise<string> {
  const cwd = join(CACHE, `verdaccio-${VERDACCIO}`);
  if (!existsSync(join(cwd, 'node_modules/.package-lock.json'))) {
    progress(`Installing verdaccio ${VERDACCIO}`);
    mkdirSync(cwd, { recursive: true });
    writeFileSync(join(cwd, 'package.json'), '{}\n');
    const flags = ['--prefix', cwd, '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
    await run('install verdaccio', ['npm', 'install', ...flags, `verdaccio@${VERDACCIO}`], { cwd });
  }
  return join(cwd, 'node_modules/verdaccio/bin/verdaccio');
}

async function untilAnswering(url: string, ended: Promise<unknown>): Promise<void> {
  for (let attempt = 0; attempt < 240; attempt++) {
    await Promise.race([ended, setTimeout(250)]);
    if ((await fetch(`${url}-/ping`).catch(() => undefined))?.ok) return;
  }
  throw new ToolError('verdaccio did not answer within a minute');
}

/** It runs until `stopAll`. */
export async function startRegistry(cwd: string): Promise<Registry> {
  const program = await installVerdaccio();
  const address = `${HOST}:${await freePort()}`;
  const url = `http://${address}/`;
  const config = {
    storage: join(cwd, 'storage'),
    auth: { htpasswd: { file: join(cwd, 'htpasswd') } },
    uplinks: {},
    packages: { '@longhedge/*': { access: '$all', publish: '$all' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'error' },
  };
  writeFileSync(join(cwd, 'verdaccio.yaml'), JSON.stringify(config));
  const child = start(process.execPath, [program, '--config', join(cwd, 'verdaccio.yaml'), '--listen', address], {
    cwd,
  });
  await untilAnswering(url, outputOf('start verdaccio', child));
  return {
    url,
    // npm will not publish without a token, though this registry asks for none.
    serve: (folder) =>
      appendFileSync(join(folder, '.npmrc'), `\n@longhedge:registry=${url}\n//${address}/:_authToken=anonymous\n`),
    async tarballs(name) {
      const response = await fetch(url + name);
      demand(response.ok, `${name} is not in the registry`);
      const { versions } = (await response.json()) as { versions: Record<string, { dist: { tarball: string } }> };
      return new Map(Object.entries(versions).map(([version, { dist }]) => [version, dist.tarball]));
    },
  };
}
