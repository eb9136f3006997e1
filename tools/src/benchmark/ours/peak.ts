import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { loadKernel } from '@longhedge/kernel';

/** The best of many short bursts: a peak is what a core does when nothing gets in its way. */
function peakOfThisCore(): number {
  const kernel = loadKernel();
  let best = 0;
  for (const end = performance.now() + 250; performance.now() < end;) {
    const start = performance.now();
    const operations = kernel.spin(2_000_000, kernel.codePaths[0]);
    best = Math.max(best, (1000 * operations) / (performance.now() - start));
  }
  return best;
}

/** Floating-point operations a second, with two cores multiplying and adding at once. */
export async function peakOfTwoCores(): Promise<number> {
  const worker = new Worker(new URL(import.meta.url));
  await once(worker, 'message');
  const own = peakOfThisCore();
  const [other] = (await once(worker, 'message')) as [number];
  return own + other;
}

if (!isMainThread) {
  parentPort?.postMessage('started');
  parentPort?.postMessage(peakOfThisCore());
}
