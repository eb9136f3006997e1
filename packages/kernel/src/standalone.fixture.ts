// Runs every check on every code path of the kernel that LONGHEDGE_KERNEL names.
import { CHECKS } from './checks.fixture.js';
import { loadKernel } from './kernel.js';

const kernel = loadKernel();
for (const codePath of kernel.codePaths) {
  for (const [, check] of CHECKS) check(kernel, codePath);
  console.log(`${process.arch} ${codePath}: ${CHECKS.length} checks passed`);
}
