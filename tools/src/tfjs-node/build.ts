import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runProgram, runTool, ToolError } from '../shared/command.js';
import { compileBinding, findManifest } from './binding.js';
import { findLibrary, installWheel } from './library.js';

const USAGE = `Usage: node tools/dist/tfjs-node/build.js [--tensorflow DIR]

Builds the binding of the installed @tensorflow/tfjs-node on Linux, and checks a value and a gradient on it.

  --tensorflow DIR  a wheel's tensorflow folder, or an unpacked libtensorflow, which must then stay where it is
                    (default: a pinned tensorflow-cpu wheel, installed into .cache)

The variables PYTHON and CXX choose the interpreter that runs pip, and the compiler.`;

await runTool('tfjs-node', () => {
  const { values } = parseArgs({ options: { tensorflow: { type: 'string' }, help: { type: 'boolean', short: 'h' } } });
  if (values.help) return console.log(USAGE);
  if (process.platform !== 'linux') throw new ToolError(`this build is for Linux, not ${process.platform}`);

  const manifest = findManifest('@tensorflow/tfjs-node');
  const binding = compileBinding(manifest, findLibrary(values.tensorflow ?? installWheel()));
  runProgram('compute on the binding', process.execPath, [fileURLToPath(new URL('probe.js', import.meta.url))]);
  console.log(`tfjs-node gives the right value and gradient with ${binding}`);
});
