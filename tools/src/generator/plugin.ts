import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Kind } from '@longhedge/core';
import { formatFiles, generateFiles, logger, readJson, updateJson } from '@nx/devkit';
import type { GeneratorCallback, Tree } from '@nx/devkit';
import { ROOT } from '../shared/folders.js';
import { chooseNames, type PluginOptions } from './names.js';

const TEMPLATES = join(ROOT, 'tools/generators/plugin');

/** The lines of a pipeline that use a plug-in. */
function usageOf(kind: Kind, name: string): string {
  // These three words would be read as other values than text.
  const block = `{ type: ${['null', 'true', 'false'].includes(name) ? `'${name}'` : name} }`;
  if (kind === 'instrument') return `hedge:\n  instruments: [${block}]`;
  if (kind === 'step') return `steps:\n  train:\n  report: ${block}`;
  if (kind === 'service') return `# A step asks for it with inject: ['${name}'].`;
  if (kind === 'rates') {
    const stocks = '{ type: black-scholes, spot: 100, drift: 0.06, volatility: 0.16 }';
    return `market:\n  type: economy\n  curve: 0.03\n  rates: ${block}\n  assets:\n    stocks: ${stocks}`;
  }
  if (kind === 'market')
    return `market: ${block}\nhedge:\n  capital: 10 # a number, until the market has a pricing measure`;
  return `${kind}: ${block}`;
}

/** Makes `packages/NAME`: one working plug-in with its test and README, ready to build and to publish. */
export default async function pluginGenerator(tree: Tree, options: PluginOptions): Promise<GeneratorCallback> {
  const names = await chooseNames(tree, options);
  const { name, kind, folder, packageName } = names;
  const core = readJson(tree, 'packages/core/package.json');
  const values = { ...names, usage: usageOf(kind, name), coreVersion: core.version, node: core.engines.node };
  generateFiles(tree, join(TEMPLATES, 'package'), folder, values);
  generateFiles(tree, join(TEMPLATES, 'kinds', kind), `${folder}/src`, values);
  tree.write(`${folder}/LICENSE`, readFileSync(join(ROOT, 'LICENSE')));
  updateJson(tree, 'tsconfig.json', (config) => ({ ...config, references: [...config.references, { path: folder }] }));
  // An install from git does not read the workspaces, so the root lists every package itself.
  updateJson(tree, 'package.json', (root) => ({
    ...root,
    dependencies: { ...root.dependencies, [packageName]: `file:${folder}` },
  }));
  await formatFiles(tree);

  return () => {
    // Nx's own install task would run install scripts, and tfjs-node's downloads TensorFlow.
    if (!options.skipInstall) execSync('npm install --ignore-scripts', { cwd: tree.root, stdio: 'inherit' });
    logger.info(`Write your ${kind} in ${folder}/src/${name}.ts, and test it with: npm test -- ${folder}/`);
  };
}
