// Lays out and owns the memory of one workspace.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include "workspace.h"

namespace longhedge {

class Arena {
 public:
  // `workspace` comes with its sizes and switches, and each of `layers` with its kind and units.
  Arena(const Workspace& workspace, std::vector<Layer> layers, int tile, bool trains)
      : workspace_(workspace), layers_(std::move(layers)), tile_(static_cast<std::size_t>(tile)) {
    Workspace& w = workspace_;
    w.inputRows = w.features + 3 + (1 + (w.costs ? 1 : 0) + (w.corrects ? 2 : 0)) * w.instruments;
    int below = w.features + (w.seesHeld ? w.instruments : 0) + (w.seesWealth ? 1 : 0);
    if (below == 0) throw std::range_error("the network has no inputs");
    int row = 0;
    Layer* lower = nullptr;
    for (Layer& layer : layers_) {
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
    w.depth = static_cast<int>(layers_.size());
    w.layers = layers_.data();
    w.dPositions = floats(tile_ * w.instruments);
    w.dOutput = floats(tile_ * lower->units);
    w.tape = floats(tile_ * w.frameRows * w.frames);
    for (std::size_t frame = 0; frame < static_cast<std::size_t>(w.frames); frame++) {
      for (const Layer& layer : layers_) {
        std::fill_n(w.tape + (frame * w.frameRows + layer.input + layer.rows - 1) * tile_, tile_, 1.0f);
      }
    }
  }

  const Workspace& workspace() const { return workspace_; }
  std::size_t bytes() const { return bytes_; }
  // The weights, and then the capital.
  std::size_t parameters() const { return weights_ + 1; }

  void setRules(const float* carry, const float* limits) {
    const std::size_t instruments = static_cast<std::size_t>(workspace_.instruments);
    workspace_.carry = copy(carry, instruments * (workspace_.periods + 1));
    workspace_.limits = copy(limits, 2 * instruments);
  }

  void load(const float* parameters) {
    for (const Matrix& m : matrices_) {
      const std::size_t size = static_cast<std::size_t>(m.rows) * m.columns;
      std::copy_n(parameters, size, m.weights);
      parameters += size;
    }
    workspace_.capital = *parameters;
    // The first frame was worked out with other weights. NaN equals no input, so it will not be used again.
    workspace_.tape[layers_[0].recurrent * tile_] = NAN;
  }

  void addCapitalSlope(float slope) { dCapital_ += slope; }

  // Moves the gradient out, and leaves zeros.
  void drain(float* gradient) {
    for (const Matrix& m : matrices_) {
      for (std::size_t row = 0; row < static_cast<std::size_t>(m.rows); row++) {
        gradient = std::copy_n(m.gradient + row * m.padded, m.columns, gradient);
      }
      std::fill_n(m.gradient, static_cast<std::size_t>(m.rows) * m.padded, 0.0f);
    }
    *gradient = std::exchange(dCapital_, 0.0f);
  }

 private:
  static constexpr std::size_t kAlignment = 64;
  static constexpr std::size_t kMostBytes = std::size_t{1} << 31;

  struct Free {
    void operator()(float* memory) const { std::free(memory); }
  };

  // Each array is its own allocation, so that AddressSanitizer sees a step from one into the next.
  float* floats(std::size_t count) {
    const std::size_t size = count * sizeof(float);
    if (count > kMostBytes || (bytes_ += size) > kMostBytes) {
      throw std::range_error("this network and number of periods need more than 2 GiB in each thread");
    }
    void* memory = nullptr;
    if (posix_memalign(&memory, kAlignment, size) != 0) throw std::runtime_error("the kernel is out of memory");
    owned_.emplace_back(static_cast<float*>(memory));
    std::fill_n(owned_.back().get(), count, 0.0f);
    return owned_.back().get();
  }

  const float* copy(const float* from, std::size_t count) {
    float* const to = floats(count);
    std::copy_n(from, count, to);
    return to;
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
    m.slopes = std::min(to, layer.rows - 1) - from;
    m.columns = layer.units * (layer.kind == Kind::Lstm ? 4 : layer.kind == Kind::Gru ? 3 : 1);
    m.padded = static_cast<int>((m.columns + tile_ - 1) / tile_ * tile_);
    const std::size_t rows = static_cast<std::size_t>(m.rows);
    m.weights = floats(rows * m.columns);
    m.gradient = floats(rows * m.padded);
    m.dInput = layer.dInput + tile_ * from;
    m.dProduct = floats(tile_ * m.padded);
    m.turned = floats(tile_ * m.padded * kChunk);
    weights_ += rows * m.columns;
    matrices_.push_back(m);
  }

  Workspace workspace_;
  std::vector<Layer> layers_;
  std::vector<Matrix> matrices_;
  std::size_t tile_, bytes_ = 0, weights_ = 0;
  std::vector<std::unique_ptr<float, Free>> owned_;
  float dCapital_ = 0;
};

}  // namespace longhedge
