import { readFileSync } from 'node:fs';
import { boolean, floatArray, object, text, wholeNumber } from './arguments.js';
import type { Kernel } from './kernel.js';
import { BLOCK, type KernelLayer, type Rollout, type RolloutPlan } from './rollout.js';

/** Node has this global, but only TypeScript's library for browsers declares it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

type Entry = 'allocate' | 'addLayer' | 'open' | 'parameters' | 'inputRows' | 'load' | 'drain' | 'forward' | 'backward';

/** Those of native/webassembly.cpp. A pointer is an offset in bytes into the memory, and 0 is null. */
type Exports = Record<Entry | 'multiply' | 'spin', (...numbers: number[]) => number> & {
  readonly memory: { readonly buffer: ArrayBuffer };
};

const [MOST_WIDTH, MOST_LAYERS, MOST_PERIODS] = [4096, 64, 2 ** 20];
/** In the order of `Kind` in native/workspace.h. */
const KINDS = ['dense linear', 'dense relu', 'dense tanh', 'lstm', 'gru'];
const FLOAT = Float32Array.BYTES_PER_ELEMENT;

let compiled: object | undefined;

function compile(): object {
  return (compiled ??= new WebAssembly.Module(readFileSync(new URL('../kernel.wasm', import.meta.url))));
}

/** A new instance, with a memory of its own. */
function instantiate(): Exports {
  const refuse = (reason: number): never => {
    const bytes = Buffer.from(exports.memory.buffer, reason);
    throw new RangeError(bytes.toString('latin1', 0, bytes.indexOf(0)));
  };
  const { exports } = new WebAssembly.Instance(compile(), { host: { refuse } });
  return exports;
}

/** Arrays in an instance's memory. They hold until it next grows. */
function allocate(exports: Exports, ...lengths: number[]): Float32Array[] {
  const pointers = lengths.map((length) => exports.allocate(length) >>> 0);
  return pointers.map((pointer, i) => new Float32Array(exports.memory.buffer, pointer, lengths[i]));
}

/** Checks a caller's array and copies it to `room`. Returns the pointer to its value at `first`. */
function copyIn(room: Float32Array, values: unknown, name: string, first = 0): number {
  room.set(floatArray(values, name, room.length));
  return room.byteOffset + first * FLOAT;
}

function checkCodePath(name: unknown): void {
  if (name !== 'portable') throw new RangeError(`WebAssembly has no code path named ${text(name, 'codePath')}`);
}

function addLayers(exports: Exports, layers: readonly KernelLayer[], outputs: number): void {
  if (!Array.isArray(layers)) throw new TypeError('layers must be an array');
  wholeNumber(layers.length, 'the number of layers', 1, MOST_LAYERS);
  for (const layer of layers as readonly KernelLayer[]) {
    const units = wholeNumber(object(layer, 'a layer').units, 'units', 1, MOST_WIDTH);
    const name = layer.type === 'dense' ? `dense ${text(layer.activation, 'activation')}` : text(layer.type, 'type');
    if (!KINDS.includes(name)) throw new RangeError(`the kernel has no layer of the type ${name}`);
    exports.addLayer(KINDS.indexOf(name), units);
  }
  if (layers[layers.length - 1].units !== outputs) {
    throw new RangeError('the last layer must have one unit for each instrument, or two for a band');
  }
}

/** A module sees only its own memory, so arrays are copied in and out. That takes about 2% of the time. */
class WebAssemblyRollout implements Rollout {
  readonly tile: number;
  private readonly exports = instantiate();
  private readonly trains: boolean;
  /** `paths` holds the wealth or its slopes, and `history` likewise. */
  private readonly room: Record<'parameters' | 'inputs' | 'paths' | 'positions' | 'history', Float32Array>;
  /** The first path of the tile whose activations are on the tape. */
  private taped = -1;

  constructor(plan: RolloutPlan, codePath: string) {
    const { exports } = this;
    const periods = wholeNumber(object(plan, 'the plan').periods, 'periods', 1, MOST_PERIODS);
    checkCodePath(codePath);
    const features = wholeNumber(plan.features, 'features', 0, MOST_WIDTH);
    const instruments = wholeNumber(plan.instruments, 'instruments', 1, MOST_WIDTH);
    const { costs, seesHeld, seesWealth, band, corrects = false, trains } = plan;
    const switches = Object.entries({ costs, seesHeld, seesWealth, band, corrects, trains });
    const flags = switches.map(([name, value]) => boolean(value, name));
    addLayers(exports, plan.layers, (band ? 2 : 1) * instruments);
    const [carry, limits] = allocate(exports, instruments * (periods + 1), 2 * instruments);
    const rules = [copyIn(carry, plan.carry, 'carry'), copyIn(limits, plan.limits, 'limits')];
    this.tile = exports.open(periods, features, instruments, ...flags, ...rules);
    this.trains = trains;
    const rows = [(periods + 1) * exports.inputRows(), 1, periods * instruments, periods];
    const lengths = [exports.parameters(), ...rows.map((count) => count * BLOCK)];
    const [parameters, inputs, paths, positions, history] = allocate(exports, ...lengths);
    this.room = { parameters, inputs, paths, positions, history };
  }

  load(parameters: Float32Array): void {
    this.exports.load(copyIn(this.room.parameters, parameters, 'parameters'));
    this.taped = -1;
  }

  forward(
    inputs: Float32Array,
    first: number,
    wealth: Float32Array,
    positions?: Float32Array,
    history?: Float32Array,
  ): void {
    const { room } = this;
    // The outputs go in too, so that the paths of other tiles come back as they were.
    this.exports.forward(
      copyIn(room.inputs, inputs, 'inputs') + wholeNumber(first, 'first', 0, BLOCK - this.tile) * FLOAT,
      copyIn(room.paths, wealth, 'wealth', first),
      positions === undefined ? 0 : copyIn(room.positions, positions, 'positions', first),
      history === undefined ? 0 : copyIn(room.history, history, 'history', first),
    );
    wealth.set(room.paths);
    positions?.set(room.positions);
    history?.set(room.history);
    this.taped = this.trains ? first : -1;
  }

  backward(inputs: Float32Array, slopes: Float32Array, historySlopes?: Float32Array): void {
    const { room, taped } = this;
    const pointers = [copyIn(room.inputs, inputs, 'inputs', taped), copyIn(room.paths, slopes, 'slopes', taped)];
    if (taped < 0) throw new Error('backward must follow forward, in a plan that trains');
    const history = historySlopes === undefined ? 0 : copyIn(room.history, historySlopes, 'historySlopes', taped);
    this.exports.backward(...pointers, history);
  }

  drain(gradient: Float32Array): void {
    const { parameters } = this.room;
    floatArray(gradient, 'gradient', parameters.length);
    this.exports.drain(parameters.byteOffset);
    gradient.set(parameters);
  }
}

/** The instance that multiplies. Memory cannot shrink, so a larger product takes a new one. */
let scratch: { exports: Exports; room: Float32Array } | undefined;

function scratchOf(length: number): NonNullable<typeof scratch> {
  if (scratch && scratch.room.length >= length) return scratch;
  const exports = instantiate();
  return (scratch = { exports, room: allocate(exports, length)[0] });
}

const KERNEL: Kernel = {
  codePaths: ['portable'],
  Rollout: WebAssemblyRollout,
  multiply(rows, depth, columns, a, b, c, codePath) {
    wholeNumber(rows, 'rows', 1, MOST_WIDTH);
    const bAt = floatArray(a, 'a', rows * wholeNumber(depth, 'depth', 1, 2 ** 28)).length;
    const cAt = bAt + floatArray(b, 'b', depth * wholeNumber(columns, 'columns', 1, 2 ** 28)).length;
    const end = cAt + floatArray(c, 'c', rows * columns).length;
    checkCodePath(codePath);
    const { exports, room } = scratchOf(end);
    room.set(a);
    room.set(b, bAt);
    exports.multiply(rows, depth, columns, ...[0, bAt, cAt].map((at) => room.byteOffset + at * FLOAT));
    c.set(room.subarray(cAt, end));
  },
  spin(rounds, codePath) {
    checkCodePath(codePath);
    return scratchOf(0).exports.spin(wholeNumber(rounds, 'rounds', 0, 2 ** 30));
  },
};

/**
 * Loads the kernel as WebAssembly with SIMD, which needs no compiler. Its one code path is `portable`, and gives the same
 * bits on every machine. Throws an error that says why it cannot.
 */
export function loadWebAssemblyKernel(): Kernel {
  try {
    compile();
    return KERNEL;
  } catch (cause) {
    throw new Error(`the WebAssembly kernel does not load (${(cause as Error).message.split('\n')[0]})`, { cause });
  }
}
