#!/usr/bin/env node
import { existsSync } from 'node:fs';
import module from 'node:module';

const entry = new URL('../dist/cli/start.js', import.meta.url);
if (existsSync(entry)) {
  module.enableCompileCache?.();
  const { start } = await import(entry.href);
  process.exitCode = await start(process.argv.slice(2));
} else {
  process.stderr.write('longhedge is not built yet: run `npm run setup` at the top of the repository\n');
  process.exitCode = 1;
}
