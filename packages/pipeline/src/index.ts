export { PipelineError, type Mistake } from './mistakes.js';
export type { PipelineEvent, PipelineInput, RunOptions, ValidateOptions } from './options.js';
export { runPipeline } from './run-pipeline.js';
export { validatePipeline, type PipelineOutline } from './validate-pipeline.js';
