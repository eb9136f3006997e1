// What the addon or the WebAssembly module hands to a code path. It is plain data: rollout.cpp is compiled once for each instruction set, and
// inline functions shared between those copies could be merged by the linker into one that the CPU cannot run.
#pragma once

#include <stddef.h>

namespace longhedge {

// The paths in a block of inputs. A code path works on a tile of them at a time, one path in each lane.
constexpr int kBlock = 64;
// Weight gradients are summed over this many periods in one matrix product.
constexpr int kChunk = 5;

constexpr int kMostLayers = 64;

// src/webassembly.ts has the same order.
enum class Kind { Linear, Relu, Tanh, Lstm, Gru };

// A "row" is one float for each path of a tile. Offsets count rows within a period's frame of the tape.
struct Matrix {
  int input;   // Offset of the rows that it multiplies.
  int rows;    // The last of a layer's rows is ones, for the bias.
  int slopes;  // The rows whose slope is wanted: all but the ones.
  int columns;
  int padded;  // `columns`, rounded up to whole tiles.

  float* weights;   // [rows][columns]
  float* gradient;  // [rows][padded]
  float* dInput;    // [slopes] rows, within the layer's own dInput.
  float* dProduct;  // [padded] rows: the slope in the matrix product.
  float* turned;    // [kChunk][tile][padded]: dProduct of the latest periods, transposed.
};

struct Layer {
  Kind kind;
  int units;
  int recurrent;  // Rows of its own last output, which lead its input: `units` for an LSTM or a GRU, else 0.
  int rows;       // Of its input: recurrent, from below, and ones.
  // Offsets. An LSTM's `memory` holds its gates, cell, and tanh of the cell; a GRU's its gates and recurrent product.
  int input, memory, output;

  // A GRU keeps the product of its recurrent rows apart, so it has two.
  int parts;
  Matrix matrices[2];

  float* dInput;  // [rows] rows
  float* dCell;   // [units] rows: the slope that reaches the period before without passing the matrix.
};

struct Workspace {
  int periods, features, instruments;
  bool costs, seesHeld, seesWealth;
  bool band;            // Whether the last layer gives centres and widths of no-transaction bands.
  bool corrects;        // Whether the network's output is a scaled correction to a baseline's position.
  int inputRows;        // Rows of kBlock floats for each date of a block; see RolloutPlan in src/rollout.ts.
  const float* carry;   // [periods + 1][instruments]
  const float* limits;  // [instruments][2]

  int depth;
  const Layer* layers;
  float capital;

  int frameRows;
  int positions;      // Row offset of the positions after limits.
  int frames;         // `periods` when the tape is kept for a backward pass, else 3: the first, and two in turn.
  float* tape;        // [frames][frameRows] rows
  float* dPositions;  // [instruments] rows: what later periods owe to the position.
  float* dOutput;     // [2 × instruments] rows: the slope in the last layer's output.
};

enum class Form { Sum, Ratio, Log };

// See Packing in src/packing.ts.
struct Packing {
  Form form;
  ptrdiff_t rows, aStep, bStep, step;
  const double *factors, *a, *b;
  float* into;
};

// All pointers to blocks already point at the first path of the tile.
struct CodePath {
  int tile;
  // `positions`, `history` and `historySlopes` may be null.
  void (*forward)(const Workspace&, const float* inputs, float* wealth, float* positions, float* history);
  // Returns the slope in the capital.
  float (*backward)(const Workspace&, const float* inputs, const float* slopes, const float* historySlopes);
  // c = a × b, for matrices stored by rows.
  void (*product)(int rows, int depth, int columns, const float* a, const float* b, float* c);
  void (*pack)(const Packing&);
  // Runs independent multiply-adds, and returns the number of floating-point operations.
  double (*spin)(int rounds);
};

extern const CodePath avx512, avx2, portable;

}  // namespace longhedge
