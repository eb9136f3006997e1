export { loadKernel, type CodePath, type Kernel } from './kernel.js';
export { FORMS, pack, type Form, type Packing } from './packing.js';
export { BLOCK, type KernelLayer, type Rollout, type RolloutPlan } from './rollout.js';
export { loadWebAssemblyKernel } from './webassembly.js';
