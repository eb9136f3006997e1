import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { loadKernel } from '@longhedge/kernel';

/** Sustained over about the length of a timed sample, since a shared host varies a core's speed from moment to moment. */
function peakOfThisCore(): number {
  const kernel = loadKernel();
  const start = performance.now();
  let operations = 0;
  while (performance.now() < start + 400) operations += kernel.spin(1_000_000, kernel.codePaths[0]);
  return (1000 * operations) / (performance.now() - start);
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
