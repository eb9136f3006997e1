// Releases a copy of the repository to a registry on loopback, and installs it in each way that a user can.
//
//   node tools/dist/publish/main.js [--ref COMMIT] [--keep]
//
// --ref   what to check in place of HEAD
// --keep  leave the temporary folder to be looked at
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { progress, runTool } from '../shared/command.js';
import { ROOT } from '../shared/folders.js';
import { installFromGit, installFromRegistry, installPricer } from './installs.js';
import { stopAll } from './processes.js';
import { startRegistry, type Registry } from './registry.js';
import { copyRepository, publishAll, releaseOne } from './release.js';

async function throughRegistry(scratch: string, copy: string, registry: Registry): Promise<void> {
  await publishAll(copy, registry);
  const version = await releaseOne(copy, registry);
  await Promise.all([
    installFromRegistry(join(scratch, 'from-registry'), registry, version),
    installPricer(join(scratch, 'pricer'), registry),
  ]);
}

await runTool('check:publish', async () => {
  const { values } = parseArgs({ options: { ref: { type: 'string', default: 'HEAD' }, keep: { type: 'boolean' } } });
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'longhedge-publish-')));
  process.on('exit', () => {
    stopAll();
    if (values.keep) progress(`Kept ${scratch}`);
    else rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

  try {
    const copy = join(scratch, 'repository');
    const commit = await copyRepository(ROOT, values.ref, copy);
    const registry = await startRegistry(scratch);
    progress(`Checking ${commit.slice(0, 7)} with a registry at ${registry.url}`);
    await Promise.all([
      throughRegistry(scratch, copy, registry),
      installFromGit(join(scratch, 'from-git'), registry, copy, commit),
    ]);
  } finally {
    stopAll();
  }
});
