// Lays out the memory of one workspace. It uses no library, so that it also compiles to WebAssembly.
#pragma once

#include "workspace.h"

namespace longhedge {

constexpr size_t kAlignment = 64;
// Wide enough for any plan, which size_t is not in WebAssembly.
using Count = unsigned long long;

// `Host` has `float* zeros(size_t count)`, which is aligned and lasts as long as the host does, and
// `refuse(const char* reason)`, which throws.
template <class Host>
class Arena {
 public:
  // `workspace` comes with its sizes, depth and switches, and each of `layers` with its kind and units. The caller keeps
  // the layers alive.
  Arena(const Workspace& workspace, Layer* layers, int tile, bool trains)
      : workspace_(workspace), tile_(static_cast<Count>(tile)) {
    Workspace& w = workspace_;
    w.inputRows = w.features + 3 + (1 + (w.costs ? 1 : 0) + (w.corrects ? 2 : 0)) * w.instruments;
    int below = w.features + (w.seesHeld ? w.instruments : 0) + (w.seesWealth ? 1 : 0);
    if (below == 0) host_.refuse("the network has no inputs");
    int row = 0;
    Layer* lower = nullptr;
    for (int l = 0; l < w.depth; l++) {
      Layer& layer = layers[l];
      layer.recurrent = layer.kind == Kind::Lstm || layer.kind == Kind::Gru ? layer.units : 0;
      layer.rows = layer.recurrent + below + 1;
      layer.input = row;
      layer.memory = row + layer.rows;
      row = layer.memory + 6 * layer.recurrent;
      // A layer writes straight into the input of the next.
      if (lower) lower->output = layer.input + layer.recurrent;
      allocate(layer);
      lower = &layer;
      below = layer.units;
    }
    lower->output = row;
    w.positions = row + lower->units;
    w.frameRows = w.positions + w.instruments;
    w.frames = trains ? w.periods : 3;
    w.layers = layers;
    w.dPositions = floats(tile_ * w.instruments);
    w.dOutput = floats(tile_ * lower->units);
    w.tape = floats(tile_ * w.frameRows * w.frames);
    for (Count frame = 0; frame < static_cast<Count>(w.frames); frame++) {
      for (int l = 0; l < w.depth; l++) {
        float* const ones = w.tape + (frame * w.frameRows + layers[l].input + layers[l].rows - 1) * tile_;
        for (Count path = 0; path < tile_; path++) ones[path] = 1.0f;
      }
    }
  }

  const Workspace& workspace() const { return workspace_; }
  size_t bytes() const { return static_cast<size_t>(bytes_); }
  // The weights, and then the capital.
  size_t parameters() const { return static_cast<size_t>(weights_) + 1; }

  void setRules(const float* carry, const float* limits) {
    const Count instruments = static_cast<Count>(workspace_.instruments);
    workspace_.carry = copy(carry, instruments * (workspace_.periods + 1));
    workspace_.limits = copy(limits, 2 * instruments);
  }

  void load(const float* parameters) {
    eachMatrix([&](const Matrix& m) {
      const size_t size = static_cast<size_t>(m.rows) * m.columns;
      __builtin_memcpy(m.weights, parameters, size * sizeof(float));
      parameters += size;
    });
    workspace_.capital = *parameters;
    // The first frame was worked out with other weights. NaN equals no input, so it will not be used again.
    workspace_.tape[workspace_.layers[0].recurrent * tile_] = __builtin_nanf("");
  }

  void addCapitalSlope(float slope) { dCapital_ += slope; }

  // Moves the gradient out, and leaves zeros.
  void drain(float* gradient) {
    eachMatrix([&](const Matrix& m) {
      const size_t rows = static_cast<size_t>(m.rows);
      for (size_t row = 0; row < rows; row++, gradient += m.columns) {
        __builtin_memcpy(gradient, m.gradient + row * m.padded, m.columns * sizeof(float));
      }
      __builtin_memset(m.gradient, 0, rows * m.padded * sizeof(float));
    });
    *gradient = dCapital_;
    dCapital_ = 0;
  }

 private:
  static constexpr Count kMostBytes = Count{1} << 31;

  float* floats(Count count) {
    if (count > kMostBytes || (bytes_ += count * sizeof(float)) > kMostBytes) {
      host_.refuse("this network and number of periods need more than 2 GiB in each thread");
    }
    return host_.zeros(static_cast<size_t>(count));
  }

  template <class Visit>
  void eachMatrix(Visit visit) const {
    for (int l = 0; l < workspace_.depth; l++) {
      for (int part = 0; part < workspace_.layers[l].parts; part++) visit(workspace_.layers[l].matrices[part]);
    }
  }

  const float* copy(const float* from, Count count) {
    return static_cast<float*>(__builtin_memcpy(floats(count), from, static_cast<size_t>(count) * sizeof(float)));
  }

  void allocate(Layer& layer) {
    layer.dInput = floats(tile_ * layer.rows);
    layer.dCell = floats(tile_ * layer.units);
    const int apart = layer.kind == Kind::Gru ? layer.units : 0;
    if (apart > 0) addMatrix(layer, 0, apart);
    addMatrix(layer, apart, layer.rows);
  }

  // For the rows `from` up to `to` of the layer's input.
  void addMatrix(Layer& layer, int from, int to) {
    Matrix& m = layer.matrices[layer.parts++];
    m.input = layer.input + from;
    m.rows = to - from;
    m.slopes = (to < layer.rows ? to : layer.rows - 1) - from;
    m.columns = layer.units * (layer.kind == Kind::Lstm ? 4 : layer.kind == Kind::Gru ? 3 : 1);
    m.padded = static_cast<int>((m.columns + tile_ - 1) / tile_ * tile_);
    const Count rows = static_cast<Count>(m.rows);
    m.weights = floats(rows * m.columns);
    m.gradient = floats(rows * m.padded);
    m.dInput = layer.dInput + tile_ * from;
    m.dProduct = floats(tile_ * m.padded);
    m.turned = floats(tile_ * m.padded * kChunk);
    weights_ += rows * m.columns;
  }

  Host host_;
  Workspace workspace_;
  Count tile_, bytes_ = 0, weights_ = 0;
  float dCapital_ = 0;
};

}  // namespace longhedge
