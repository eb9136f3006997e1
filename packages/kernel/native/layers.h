// One layer on one period of a tile, forward and backward. `frame` is that period's part of the tape, and `before` the
// part of the period before, or null in the first.
#pragma once

#include "product.h"
#include "workspace.h"

namespace longhedge {
namespace {

inline Vector* rowsAt(float* start, int row) { return vectors(start + static_cast<ptrdiff_t>(row) * kTile); }

// An LSTM's recurrent rows are zero in the first period, so the products leave them out.
inline int firstRow(const Layer& layer, const float* before) {
  return before || layer.kind != Kind::Lstm ? 0 : layer.recurrent;
}

// Writes the product to the rows from `offset` on.
__attribute__((noinline)) void applyWeights(const Matrix& m, int first, float* frame, int offset) {
  const Product shape{m.rows - first, 1, 1, m.columns, 0, kTile, kTile};
  multiply<false>(m.columns, shape, m.weights + first * m.columns, frame + (m.input + first) * kTile,
                  frame + offset * kTile);
}

void forwardLstm(const Layer& layer, float* frame, float* before) {
  const int n = 2 * layer.units;
  Vector* const gates = rowsAt(frame, layer.memory);
  Vector *const cell = gates + 4 * n, *const squashed = cell + n, *const output = rowsAt(frame, layer.output);
  applyWeights(layer.matrices[0], firstRow(layer, before), frame, layer.memory);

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

void forwardGru(const Layer& layer, float* frame) {
  const int n = 2 * layer.units;
  Vector *const gates = rowsAt(frame, layer.memory), *const output = rowsAt(frame, layer.output);
  const Vector *const recurrent = gates + 3 * n, *const last = rowsAt(frame, layer.input);
  applyWeights(layer.matrices[0], 0, frame, layer.memory + 3 * layer.units);
  applyWeights(layer.matrices[1], 0, frame, layer.memory);
  for (int j = 0; j < 2 * n; j++) gates[j] = sigmoid(gates[j] + recurrent[j]);
  for (int j = 0; j < n; j++) {
    const Vector candidate = gates[2 * n + j] = tanh(gates[2 * n + j] + gates[j] * recurrent[2 * n + j]);
    output[j] = candidate + gates[n + j] * (last[j] - candidate);
  }
}

void forwardDense(const Layer& layer, float* frame) {
  applyWeights(layer.matrices[0], 0, frame, layer.output);
  if (layer.kind == Kind::Linear) return;
  Vector* const output = rowsAt(frame, layer.output);
  for (int j = 0; j < 2 * layer.units; j++) {
    output[j] = layer.kind == Kind::Relu ? atLeast(output[j], Vector{}) : tanh(output[j]);
  }
}

void forwardLayer(const Layer& layer, float* frame, float* before) {
  Vector* const input = rowsAt(frame, layer.input);
  for (int j = 0; j < 2 * layer.recurrent; j++) input[j] = before ? rowsAt(before, layer.output)[j] : Vector{};
  if (layer.kind == Kind::Lstm) forwardLstm(layer, frame, before);
  else if (layer.kind == Kind::Gru) forwardGru(layer, frame);
  else forwardDense(layer, frame);
}

// The recurrent rows of dInput, and dCell, hold what the next period sent back.
void backwardLstm(const Layer& layer, float* frame, float* before, const Vector* dOutput) {
  const int n = 2 * layer.units;
  const Vector *const gates = rowsAt(frame, layer.memory), *const dLater = vectors(layer.dInput);
  const Vector* const cellBefore = before ? rowsAt(before, layer.memory) + 4 * n : nullptr;
  Vector *const dGates = vectors(layer.matrices[0].dProduct), *const dCell = vectors(layer.dCell);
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

void backwardGru(const Layer& layer, float* frame, const Vector* dOutput) {
  const int n = 2 * layer.units;
  const Vector *const gates = rowsAt(frame, layer.memory), *const last = rowsAt(frame, layer.input);
  Vector *const dRecurrent = vectors(layer.matrices[0].dProduct), *const dGates = vectors(layer.matrices[1].dProduct);
  Vector* const dCell = vectors(layer.dCell);
  for (int j = 0; j < n; j++) {
    const Vector reset = gates[j], update = gates[n + j], candidate = gates[2 * n + j];
    const Vector d = dOutput[j] + vectors(layer.dInput)[j] + dCell[j];
    const Vector dCandidate = d * (1.0f - update) * (1.0f - candidate * candidate);
    dRecurrent[j] = dGates[j] = dCandidate * gates[5 * n + j] * reset * (1.0f - reset);
    dRecurrent[n + j] = dGates[n + j] = d * (last[j] - candidate) * update * (1.0f - update);
    dGates[2 * n + j] = dCandidate;
    dRecurrent[2 * n + j] = dCandidate * reset;
    dCell[j] = d * update;
  }
}

void backwardDense(const Layer& layer, float* frame, const Vector* dOutput) {
  const Vector* const output = rowsAt(frame, layer.output);
  Vector* const dProduct = vectors(layer.matrices[0].dProduct);
  for (int j = 0; j < 2 * layer.units; j++) {
    if (layer.kind == Kind::Linear) dProduct[j] = dOutput[j];
    if (layer.kind == Kind::Relu) dProduct[j] = output[j] > 0 ? dOutput[j] : Vector{};
    if (layer.kind == Kind::Tanh) dProduct[j] = dOutput[j] * (1.0f - output[j] * output[j]);
  }
}

__attribute__((noinline)) void passDown(const Matrix& m, int first) {
  const Product shape{m.columns, 1, m.columns, 1, 0, kTile, kTile};
  multiply<false>(m.slopes - first, shape, m.weights + first * m.columns, m.dProduct, m.dInput + first * kTile);
}

// A weight's slope is a sum over paths, which lie across the lanes. With dProduct transposed it needs no sum of lanes.
void keepTurned(const Matrix& m, int slot) {
  const int padded = m.padded;
  const float* const from = m.dProduct;
  float* const to = m.turned + slot * kTile * padded;
  for (int column = 0; column < m.columns; column += kLanes) {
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

// Adds to the rows `from` up to `to` the slopes of the periods `first` up to `last` of the chunk that starts at `frame`.
__attribute__((noinline)) void addGradient(const Matrix& m, int from, int to, const float* frame, int frameRows,
                                           int first, int last) {
  const Product shape{kTile, last - first, kTile, 1, frameRows * kTile, m.padded, m.padded};
  const float* const input = frame + (first * frameRows + m.input + from) * kTile;
  for (int column = 0; column < m.padded; column += kTile) {
    multiply<true>(to - from, shape, input, m.turned + first * kTile * m.padded + column,
                   m.gradient + from * m.padded + column);
  }
}

void backwardLayer(const Workspace& w, const Layer& layer, int period, float* frame, float* before,
                   const Vector* dOutput) {
  if (layer.kind == Kind::Lstm) backwardLstm(layer, frame, before, dOutput);
  else if (layer.kind == Kind::Gru) backwardGru(layer, frame, dOutput);
  else backwardDense(layer, frame, dOutput);
  for (int part = 0; part < layer.parts; part++) {
    const Matrix& m = layer.matrices[part];
    keepTurned(m, period % kChunk);
    const int zeros = firstRow(layer, before);
    passDown(m, zeros);
    if (period % kChunk != 0) continue;
    const int periods = w.periods - period < kChunk ? w.periods - period : kChunk;
    addGradient(m, zeros, m.rows, frame, w.frameRows, 0, periods);
    if (zeros > 0 && periods > 1) addGradient(m, 0, zeros, frame, w.frameRows, 1, periods);
  }
}

}  // namespace
}  // namespace longhedge
