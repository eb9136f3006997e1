// One layer on one period of a tile, forward and backward. `frame` is that period's part of the tape, and `before` the
// part of the period before, or null in the first.
#pragma once

#include "product.h"
#include "workspace.h"

namespace longhedge {
namespace {

inline Vector* rowsAt(float* start, int row) { return vectors(start + static_cast<std::ptrdiff_t>(row) * kTile); }

// The recurrent rows are zero in the first period, so the products leave them out.
inline int firstRow(const Layer& layer, const float* before) { return before ? 0 : layer.recurrent; }

__attribute__((noinline)) void applyWeights(const Layer& layer, int first, const float* input, float* product) {
  const Product shape{layer.rows - first, 1, 1, layer.columns, 0, kTile, kTile};
  multiply<false>(layer.columns, shape, layer.weights + first * layer.columns, input + first * kTile, product);
}

void forwardLstm(const Layer& layer, float* frame, float* before) {
  const int n = 2 * layer.units;
  Vector* const input = rowsAt(frame, layer.input);
  Vector* const gates = rowsAt(frame, layer.memory);
  Vector *const cell = gates + 4 * n, *const squashed = cell + n, *const output = rowsAt(frame, layer.output);
  for (int j = 0; j < n; j++) input[j] = before ? rowsAt(before, layer.output)[j] : Vector{};
  applyWeights(layer, firstRow(layer, before), frame + layer.input * kTile, frame + layer.memory * kTile);

  // Short loops over independent values keep the divider busy, where one long chain for each unit would not.
  for (int j = 0; j < 2 * n; j++) gates[j] = sigmoid(gates[j]);
  for (int j = 3 * n; j < 4 * n; j++) gates[j] = sigmoid(gates[j]);
  for (int j = 2 * n; j < 3 * n; j++) gates[j] = tanh(gates[j]);
  for (int j = 0; j < n; j++) {
    const Vector kept = before ? gates[n + j] * rowsAt(before, layer.memory)[4 * n + j] : Vector{};
    cell[j] = gates[j] * gates[2 * n + j] + kept;
  }
  for (int j = 0; j < n; j++) {
    const Vector value = tanh(cell[j]);
    squashed[j] = value;
    output[j] = gates[3 * n + j] * value;
  }
}

void forwardDense(const Layer& layer, float* frame) {
  applyWeights(layer, 0, frame + layer.input * kTile, frame + layer.output * kTile);
  if (layer.kind == Kind::Linear) return;
  Vector* const output = rowsAt(frame, layer.output);
  for (int j = 0; j < 2 * layer.units; j++) {
    output[j] = layer.kind == Kind::Relu ? atLeast(output[j], Vector{}) : tanh(output[j]);
  }
}

// The recurrent rows of dInput, and dCell, hold what the next period sent back.
void backwardLstm(const Layer& layer, float* frame, float* before, const Vector* dOutput) {
  const int n = 2 * layer.units;
  const Vector *const gates = rowsAt(frame, layer.memory), *const dLater = vectors(layer.dInput);
  const Vector* const cellBefore = before ? rowsAt(before, layer.memory) + 4 * n : nullptr;
  Vector *const dGates = vectors(layer.dProduct), *const dCell = vectors(layer.dCell);
  for (int j = 0; j < n; j++) {
    const Vector in = gates[j], forget = gates[n + j], candidate = gates[2 * n + j], out = gates[3 * n + j];
    const Vector squashed = gates[5 * n + j];
    const Vector dSquashed = (dOutput[j] + dLater[j]) * out;
    const Vector d = dCell[j] + dSquashed * (1.0f - squashed * squashed);
    const Vector dCandidate = d * in, dKept = d * forget;
    dGates[j] = dCandidate * candidate * (1.0f - in);
    dGates[n + j] = cellBefore ? dKept * cellBefore[j] * (1.0f - forget) : Vector{};
    dGates[2 * n + j] = dCandidate * (1.0f - candidate * candidate);
    dGates[3 * n + j] = dSquashed * squashed * (1.0f - out);
    dCell[j] = dKept;
  }
}

void backwardDense(const Layer& layer, float* frame, const Vector* dOutput) {
  const Vector* const output = rowsAt(frame, layer.output);
  Vector* const dProduct = vectors(layer.dProduct);
  for (int j = 0; j < 2 * layer.units; j++) {
    if (layer.kind == Kind::Linear) dProduct[j] = dOutput[j];
    if (layer.kind == Kind::Relu) dProduct[j] = output[j] > 0 ? dOutput[j] : Vector{};
    if (layer.kind == Kind::Tanh) dProduct[j] = dOutput[j] * (1.0f - output[j] * output[j]);
  }
}

__attribute__((noinline)) void passDown(const Layer& layer, int first) {
  const Product shape{layer.columns, 1, layer.columns, 1, 0, kTile, kTile};
  multiply<false>(layer.rows - 1 - first, shape, layer.weights + first * layer.columns, layer.dProduct,
                  layer.dInput + first * kTile);
}

// A weight's slope is a sum over paths, which lie across the lanes. With dProduct transposed it needs no sum of lanes.
void keepTurned(const Layer& layer, int slot) {
  const int padded = layer.padded;
  const float* const from = layer.dProduct;
  float* const to = layer.turned + slot * kTile * padded;
  for (int column = 0; column < layer.columns; column += kLanes) {
    for (int path = 0; path < kTile; path += kLanes) {
      Vector square[kLanes];
#pragma GCC unroll 16
      for (int i = 0; i < kLanes; i++) square[i] = load(from + (column + i) * kTile + path);
      transpose(square);
#pragma GCC unroll 16
      for (int i = 0; i < kLanes; i++) store(to + (path + i) * padded + column, square[i]);
    }
  }
}

// Adds the slopes in the weights of `periods` periods, of which `frame` is the earliest.
__attribute__((noinline)) void addGradient(const Layer& layer, const float* frame, int frameRows, int periods) {
  const Product shape{kTile, periods, kTile, 1, frameRows * kTile, layer.padded, layer.padded};
  for (int column = 0; column < layer.padded; column += kTile) {
    multiply<true>(layer.rows, shape, frame + layer.input * kTile, layer.turned + column, layer.gradient + column);
  }
}

}  // namespace
}  // namespace longhedge
