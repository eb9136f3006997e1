import { preload } from '../base/preload.js';

const moduleAt = (path: string): URL => new URL(path, import.meta.url);

/**
 * `main` as the program of a process. Most of a short run is the loading of modules: here, in the child that computes,
 * and for the charts. This makes the three overlap. The look at the arguments affects only the speed.
 */
export async function start(args: readonly string[]): Promise<number> {
  const computes = args[0] === 'run' && !args.some((arg) => /^(--queue|--help|-h$)/.test(arg));
  const children = computes ? await import('../runners/child/children.js') : undefined;
  // A failure comes again, and is reported, when the report is written.
  const endSpare = children?.startSpare(() => void import('@longhedge/report/charts').catch(() => undefined));
  try {
    if (computes) preload(moduleAt('main.js'), moduleAt('run.js'));
    else if (args[0] === 'validate') preload(moduleAt('main.js'), moduleAt('../commands/validate-pipeline.js'));
    const { main } = await import('./main.js');
    return await main(args);
  } finally {
    await endSpare?.();
  }
}
