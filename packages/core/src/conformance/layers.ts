import type { Layer } from '../network.js';

type Vector = readonly number[];

const GATES = { dense: 1, lstm: 4, gru: 3 };
const ACTIVATIONS = { linear: (x: number): number => x, relu: (x: number): number => Math.max(x, 0), tanh: Math.tanh };
const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

/** The shapes of the weights that the kernel expects for `layers`, in order. */
export function shapesOf(layers: readonly Layer[], inputs: number): number[][] {
  return layers.flatMap(({ type, units }, index) => {
    if (type === 'band') return [];
    const width = index === 0 ? inputs : layers[index - 1].units;
    return [[type === 'dense' ? width : units + width, GATES[type] * units], [GATES[type] * units]];
  });
}

/** One date of a layer on one path. `kept` is its output and its cell on the date before, and so is the result. */
function advance(layer: Layer, inputs: Vector, [matrix, bias]: Vector[], kept: Vector[], held: Vector): Vector[] {
  const { units } = layer;
  const each = (value: (unit: number) => number): Vector => Array.from({ length: units }, (_, unit) => value(unit));
  const product = (values: Vector, firstRow: number, column: number): number =>
    values.reduce((sum, value, row) => sum + value * matrix[(firstRow + row) * bias.length + column], 0);
  if (layer.type === 'dense') return [each((u) => ACTIVATIONS[layer.activation](bias[u] + product(inputs, 0, u)))];
  if (layer.type === 'band') {
    const width = (u: number): number => Math.abs(inputs[units + u]);
    return [each((u) => Math.min(Math.max(held[u], inputs[u] - width(u)), inputs[u] + width(u)))];
  }
  const [last = each(() => 0), lastCell = last] = kept;
  const a = (gate: number, u: number): number => product(last, 0, gate * units + u);
  const b = (gate: number, u: number): number => bias[gate * units + u] + product(inputs, units, gate * units + u);
  const open = (gate: number, u: number): number => sigmoid(a(gate, u) + b(gate, u));
  if (layer.type === 'gru') {
    const candidate = each((u) => Math.tanh(b(2, u) + open(0, u) * a(2, u)));
    return [each((u) => candidate[u] + open(1, u) * (last[u] - candidate[u]))];
  }
  const cell = each((u) => open(1, u) * lastCell[u] + open(0, u) * Math.tanh(a(2, u) + b(2, u)));
  return [each((u) => open(3, u) * Math.tanh(cell[u])), cell];
}

/** The positions of one path on each date, as `Layer` defines them, in doubles. */
export function runLayers(
  layers: readonly Layer[],
  weights: Vector[],
  dates: readonly { readonly inputs: Vector; readonly held: Vector }[],
): Vector[] {
  const kept = layers.map((): Vector[] => []);
  return dates.map(({ inputs, held }) =>
    layers.reduce((signal, layer, i) => {
      kept[i] = advance(layer, signal, weights.slice(2 * i, 2 * i + 2), kept[i], held);
      return kept[i][0];
    }, inputs),
  );
}
