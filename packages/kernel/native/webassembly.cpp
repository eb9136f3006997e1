// The WebAssembly face of the kernel. An instance serves one rollout, and its memory is freed with it.
// src/webassembly.ts checks the arguments, and copies arrays in and out.
#include "arena.h"
#include "rollout.cpp"

#define EXPORT(name) extern "C" __attribute__((export_name(#name)))

// Throws in JavaScript.
extern "C" [[noreturn]] __attribute__((import_module("host"), import_name("refuse"))) void hostRefuses(const char*);

inline void* operator new(size_t, void* place) { return place; }

namespace longhedge {
namespace {

// Takes each array from the end of the memory, which only grows and starts as zeros.
struct Pages {
  static constexpr Count kPage = 65536;
  static inline Count end = 0;

  [[noreturn]] void refuse(const char* reason) { hostRefuses(reason); }

  float* zeros(Count count) {
    const Count pages = __builtin_wasm_memory_size(0);
    const Count start = end ? (end + kAlignment - 1) / kAlignment * kAlignment : pages * kPage;
    end = start + count * sizeof(float);
    const Count needed = (end + kPage - 1) / kPage;
    if (needed > pages && __builtin_wasm_memory_grow(0, static_cast<size_t>(needed - pages)) == static_cast<size_t>(-1)) {
      refuse("the kernel is out of memory");
    }
    return reinterpret_cast<float*>(static_cast<size_t>(start));
  }
};

Layer layers[kMostLayers];
int depth = 0;
alignas(Arena<Pages>) char room[sizeof(Arena<Pages>)];
Arena<Pages>* arena = nullptr;

}  // namespace

// JavaScript's numbers are doubles, and a count may be beyond 32 bits.
EXPORT(allocate) float* allocate(double count) { return Pages().zeros(static_cast<Count>(count)); }

EXPORT(addLayer) void addLayer(Kind kind, int units) {
  layers[depth].kind = kind;
  layers[depth++].units = units;
}

// Follows the layers. Returns the paths in a tile.
EXPORT(open) int open(int periods, int features, int instruments, bool costs, bool seesHeld, bool seesWealth, bool band,
                      bool corrects, bool trains, const float* carry, const float* limits) {
  Workspace w{};
  w.periods = periods, w.features = features, w.instruments = instruments, w.depth = depth;
  w.costs = costs, w.seesHeld = seesHeld, w.seesWealth = seesWealth, w.band = band, w.corrects = corrects;
  arena = new (room) Arena<Pages>(w, layers, kTile, trains);
  arena->setRules(carry, limits);
  return kTile;
}

EXPORT(parameters) size_t parameterCount() { return arena->parameters(); }
EXPORT(inputRows) int inputRows() { return arena->workspace().inputRows; }
EXPORT(load) void loadParameters(const float* parameters) { arena->load(parameters); }
EXPORT(drain) void drain(float* gradient) { arena->drain(gradient); }

EXPORT(forward) void forwardTile(const float* inputs, float* wealth, float* positions, float* history) {
  portable.forward(arena->workspace(), inputs, wealth, positions, history);
}

EXPORT(backward) void backwardTile(const float* inputs, const float* slopes, const float* historySlopes) {
  arena->addCapitalSlope(portable.backward(arena->workspace(), inputs, slopes, historySlopes));
}

EXPORT(multiply) void multiplyMatrices(int rows, int inner, int columns, const float* a, const float* b, float* c) {
  portable.product(rows, inner, columns, a, b, c);
}

EXPORT(spin) double spinRounds(int rounds) { return portable.spin(rounds); }

}  // namespace longhedge
