import type { Engine, EngineSetup } from './api.js';

/** Nothing is loaded and no thread is started until the first run opens. */
export function createEngine(setup: EngineSetup): Engine {
  let engine: Promise<Engine> | undefined;
  return {
    open: async (spec, hooks) => {
      engine ??= import('./session/threaded-engine.js').then(({ ThreadedEngine }) => new ThreadedEngine(setup));
      return (await engine).open(spec, hooks);
    },
    close: async () => (await engine)?.close(),
  };
}
