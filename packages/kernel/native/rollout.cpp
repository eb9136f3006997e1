// The self-financing ledger around a stack of layers, for one tile of paths. It is compiled once for each code path,
// with LANES and CODE_PATH defined.
#include "layers.h"
#include "packing.h"

namespace longhedge {
namespace {

// One date of a block's inputs. Each accessor gives one half of a tile's row.
struct Date {
  const Workspace& w;
  const float* start;
  const float* carries;

  Date(const Workspace& workspace, const float* inputs, int date)
      : w(workspace),
        start(inputs + static_cast<ptrdiff_t>(date) * w.inputRows * kBlock),
        carries(w.carry + static_cast<ptrdiff_t>(date) * w.instruments) {}

  Vector row(int index, int half) const { return load(start + index * kBlock + half * kLanes); }
  Vector flow(int half) const { return row(w.features, half); }
  Vector wealthScale(int half) const { return row(w.features + 1, half); }
  Vector wealthOffset(int half) const { return row(w.features + 2, half); }
  Vector gain(int i, int half) const { return row(w.features + 3 + i, half); }
  Vector unitCost(int i, int half) const { return row(w.features + 3 + w.instruments + i, half); }
  Vector base(int i, int half) const { return row(w.inputRows - 2 * w.instruments + i, half); }
  Vector scale(int i, int half) const { return row(w.inputRows - w.instruments + i, half); }

  Vector held(float* before, int i, int half) const {
    return before ? carries[i] * rowsAt(before, w.positions + i)[half] : Vector{};
  }
};

inline float* frameOf(const Workspace& w, int period) {
  if (period <= 0) return period < 0 ? nullptr : w.tape;
  return w.tape + static_cast<ptrdiff_t>(1 + (period - 1) % (w.frames - 1)) * w.frameRows * kTile;
}

// The network's inputs are the features, then the units held, then the wealth.
inline int heldRow(const Workspace& w) { return w.layers[0].recurrent + w.features; }
inline int wealthRow(const Workspace& w) { return w.layers[0].rows - 2; }

// A network that corrects sees the wealth and the units held through x / (1 + |x| / 4), which bounds them.
inline Vector squash(Vector x) { return x / (1.0f + 0.25f * magnitude(x)); }
// The slope of `squash` where it gave `y`.
inline Vector squashSlope(Vector y) { return (1.0f - 0.25f * magnitude(y)) * (1.0f - 0.25f * magnitude(y)); }

// What the network asks for, before limits.
inline Vector wantedUnits(const Workspace& w, const Date& date, float* frame, Vector held, int i, int half) {
  const int output = w.layers[w.depth - 1].output;
  Vector centre = rowsAt(frame, output + i)[half];
  if (w.corrects) centre = date.base(i, half) + date.scale(i, half) * centre;
  if (!w.band) return centre;
  Vector width = magnitude(rowsAt(frame, output + w.instruments + i)[half]);
  if (w.corrects) width *= date.scale(i, half);
  return atMost(centre + width, atLeast(centre - width, held));
}

void forward(const Workspace& w, const float* inputs, float* finalWealth, float* positions, float* history) {
  const Layer& first = w.layers[0];
  Vector wealth[2] = {splat(w.capital), splat(w.capital)};
  for (int period = 0; period < w.periods; period++) {
    const Date date(w, inputs, period);
    float *const frame = frameOf(w, period), *const before = frameOf(w, period - 1);
    Indices changed{};
    for (int half = 0; half < 2; half++) {
      const auto put = [&](int row, Vector value) {
        Vector& place = rowsAt(frame, first.input + row)[half];
        if (!before) changed |= place != value;
        place = value;
      };
      wealth[half] -= date.flow(half);
      for (int f = 0; f < w.features; f++) put(first.recurrent + f, date.row(f, half));
      for (int i = 0; w.seesHeld && i < w.instruments; i++) {
        const Vector held = date.held(before, i, half);
        put(heldRow(w) + i, w.corrects ? squash((held - date.base(i, half)) / date.scale(i, half)) : held);
      }
      const Vector seen = wealth[half] * date.wealthScale(half) + date.wealthOffset(half);
      if (w.seesWealth) put(wealthRow(w), w.corrects ? squash(seen) : seen);
      if (history) store(history + static_cast<ptrdiff_t>(period) * kBlock + half * kLanes, wealth[half]);
    }
    // Paths mostly start from one point. The first period of the tile before is then this tile's too.
    const bool known = !before && !any(changed);
    for (int l = 0; !known && l < w.depth; l++) forwardLayer(w.layers[l], frame, before);
    for (int i = 0; i < w.instruments; i++) {
      for (int half = 0; half < 2; half++) {
        const Vector held = date.held(before, i, half), wanted = wantedUnits(w, date, frame, held, i, half);
        const Vector units = atLeast(atMost(wanted, splat(w.limits[2 * i + 1])), splat(w.limits[2 * i]));
        rowsAt(frame, w.positions + i)[half] = units;
        wealth[half] += units * date.gain(i, half);
        if (w.costs) wealth[half] -= date.unitCost(i, half) * magnitude(units - held);
        const ptrdiff_t row = static_cast<ptrdiff_t>(period) * w.instruments + i;
        if (positions) store(positions + row * kBlock + half * kLanes, units);
      }
    }
  }
  const Date maturity(w, inputs, w.periods);
  for (int half = 0; half < 2; half++) {
    for (int i = 0; w.costs && i < w.instruments; i++) {
      wealth[half] -= maturity.unitCost(i, half) * magnitude(maturity.held(frameOf(w, w.periods - 1), i, half));
    }
    store(finalWealth + half * kLanes, wealth[half] - maturity.flow(half));
  }
}

float backward(const Workspace& w, const float* inputs, const float* slopes, const float* historySlopes) {
  const Layer &first = w.layers[0], &last = w.layers[w.depth - 1];
  Vector dWealth[2] = {load(slopes), load(slopes + kLanes)};
  for (int l = 0; l < w.depth; l++) {
    const Layer& layer = w.layers[l];
    for (int j = 0; j < 2 * layer.recurrent; j++) vectors(layer.dInput)[j] = vectors(layer.dCell)[j] = Vector{};
  }
  const Date maturity(w, inputs, w.periods);
  for (int i = 0; i < w.instruments; i++) {
    for (int half = 0; half < 2; half++) {
      const Vector dClosed = w.costs ? -dWealth[half] * maturity.unitCost(i, half) : Vector{};
      rowsAt(w.dPositions, i)[half] = signedBy(maturity.held(frameOf(w, w.periods - 1), i, half), dClosed);
    }
  }
  for (int period = w.periods - 1; period >= 0; period--) {
    const Date date(w, inputs, period);
    float *const frame = frameOf(w, period), *const before = frameOf(w, period - 1);
    for (int i = 0; i < w.instruments; i++) {
      for (int half = 0; half < 2; half++) {
        const Vector units = rowsAt(frame, w.positions + i)[half];
        const Vector held = date.held(before, i, half), wanted = wantedUnits(w, date, frame, held, i, half);
        const Vector dTraded = w.costs ? signedBy(units - held, -dWealth[half] * date.unitCost(i, half)) : Vector{};
        Vector& dUnits = rowsAt(w.dPositions, i)[half];
        const Vector dWanted = units == wanted ? dUnits + dWealth[half] * date.gain(i, half) + dTraded : Vector{};
        // Inside a band the position is the held one. Outside it is the nearer edge.
        const Vector dKept = w.band ? (wanted == held ? dWanted : Vector{}) : Vector{};
        const Vector scale = w.corrects ? date.scale(i, half) : splat(1.0f);
        rowsAt(w.dOutput, i)[half] = scale * (dWanted - dKept);
        if (w.band) {
          const Vector width = rowsAt(frame, last.output + w.instruments + i)[half];
          rowsAt(w.dOutput, w.instruments + i)[half] = signedBy(width, signedBy(held - wanted, scale * dWanted));
        }
        dUnits = date.carries[i] * (dKept - dTraded);
      }
    }
    const Vector* dOutput = vectors(w.dOutput);
    for (int l = w.depth - 1; l >= 0; l--) {
      backwardLayer(w, w.layers[l], period, frame, before, dOutput);
      dOutput = rowsAt(w.layers[l].dInput, w.layers[l].recurrent);
    }
    for (int half = 0; half < 2; half++) {
      const auto dSeen = [&](int row) {
        const Vector slope = rowsAt(first.dInput, row)[half];
        return w.corrects ? slope * squashSlope(rowsAt(frame, first.input + row)[half]) : slope;
      };
      for (int i = 0; w.seesHeld && i < w.instruments; i++) {
        const Vector dHeld = w.corrects ? dSeen(heldRow(w) + i) / date.scale(i, half) : dSeen(heldRow(w) + i);
        rowsAt(w.dPositions, i)[half] += date.carries[i] * dHeld;
      }
      if (w.seesWealth) dWealth[half] += dSeen(wealthRow(w)) * date.wealthScale(half);
      if (historySlopes) dWealth[half] += load(historySlopes + static_cast<ptrdiff_t>(period) * kBlock + half * kLanes);
    }
  }
  float dCapital = 0;
  for (int lane = 0; lane < kLanes; lane++) dCapital += dWealth[0][lane] + dWealth[1][lane];
  return dCapital;
}

double spin(int rounds) {
  constexpr int chains = 2 * kHeight;
  volatile float opaque = 0.5f;
  const Vector factor = splat(opaque), addend = splat(opaque);
  Vector sums[chains];
  for (int i = 0; i < chains; i++) sums[i] = splat(opaque + static_cast<float>(i));
  for (int round = 0; round < rounds; round++) {
#pragma GCC unroll 24
    for (int i = 0; i < chains; i++) sums[i] = sums[i] * factor + addend;
  }
  Vector total{};
  for (int i = 0; i < chains; i++) total += sums[i];
  for (int lane = 0; lane < kLanes; lane++) opaque = total[lane];
  return 2.0 * kLanes * chains * rounds;
}

}  // namespace

const CodePath CODE_PATH{kTile, forward, backward, product, pack, spin};

}  // namespace longhedge
