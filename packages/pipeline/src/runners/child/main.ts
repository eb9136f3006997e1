// The entry of a child process. It may be started ahead of its first order, so it loads at once what every run needs.
import { preload } from '../../base/preload.js';

preload(new URL('../local/local-runner.js', import.meta.url));
await import('./serve.js');
