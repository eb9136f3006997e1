export { loadKernel, type CodePath, type Kernel } from './kernel.js';
export { BLOCK, type KernelLayer, type Rollout, type RolloutPlan } from './rollout.js';
export { loadWebAssemblyKernel } from './webassembly.js';
