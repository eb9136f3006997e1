// The Node-API face of the kernel. src/rollout.ts documents it.
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <vector>

#include "arena.h"
#include "arguments.h"

namespace longhedge {
namespace {

// Those that this CPU can run, fastest first.
std::vector<std::pair<std::string, const CodePath*>> codePaths() {
  std::vector<std::pair<std::string, const CodePath*>> paths;
#ifdef EMULATE_WIDTHS
  paths = {{"avx512", &avx512}, {"avx2", &avx2}};
#elif defined(__x86_64__)
  const bool hasAvx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (hasAvx2 && __builtin_cpu_supports("avx512f")) paths.emplace_back("avx512", &avx512);
  if (hasAvx2) paths.emplace_back("avx2", &avx2);
#endif
  paths.emplace_back("portable", &portable);
  return paths;
}

const CodePath& codePath(const Napi::Value& value) {
  const std::string name = text(value, "codePath");
  static const auto paths = codePaths();
  for (const auto& path : paths) {
    if (path.first == name) return *path.second;
  }
  throw Napi::RangeError::New(value.Env(), "this CPU has no code path named " + name);
}

// Slopes fade through long chains of gates, and x86 CPUs are slow on subnormal numbers: treat those as zero.
struct FlushSubnormals {
#ifdef __x86_64__
  const unsigned saved = __builtin_ia32_stmxcsr();
  FlushSubnormals() { __builtin_ia32_ldmxcsr(saved | 0x8040); }
  ~FlushSubnormals() { __builtin_ia32_ldmxcsr(saved); }
#endif
};

// Each array is its own allocation, so that AddressSanitizer sees a step from one into the next.
class Heap {
 public:
  [[noreturn]] void refuse(const char* reason) { throw std::range_error(reason); }

  float* zeros(size_t count) {
    void* memory = nullptr;
    if (posix_memalign(&memory, kAlignment, count * sizeof(float)) != 0) refuse("the kernel is out of memory");
    owned_.emplace_back(memory, std::free);
    return static_cast<float*>(std::memset(memory, 0, count * sizeof(float)));
  }

 private:
  std::vector<std::unique_ptr<void, void (*)(void*)>> owned_;
};

constexpr int kMostWidth = 4096, kMostPeriods = 1 << 20;

Layer readLayer(const Napi::Object& spec) {
  Layer layer{};
  layer.units = wholeNumber(spec.Get("units"), "units", 1, kMostWidth);
  std::string name = text(spec.Get("type"), "type");
  if (name == "dense") name += " " + text(spec.Get("activation"), "activation");
  if (name == "lstm") layer.kind = Kind::Lstm;
  else if (name == "gru") layer.kind = Kind::Gru;
  else if (name == "dense linear") layer.kind = Kind::Linear;
  else if (name == "dense relu") layer.kind = Kind::Relu;
  else if (name == "dense tanh") layer.kind = Kind::Tanh;
  else throw Napi::RangeError::New(spec.Env(), "the kernel has no layer of the type " + name);
  return layer;
}

std::vector<Layer> readLayers(const Napi::Value& value, int outputs) {
  if (!value.IsArray()) throw Napi::TypeError::New(value.Env(), "layers must be an array");
  const Napi::Array list = value.As<Napi::Array>();
  const int depth = wholeNumber(list.Get("length"), "the number of layers", 1, kMostLayers);
  std::vector<Layer> layers;
  for (int l = 0; l < depth; l++) layers.push_back(readLayer(object(list.Get(static_cast<uint32_t>(l)), "a layer")));
  if (layers.back().units != outputs) {
    throw Napi::RangeError::New(value.Env(), "the last layer must have one unit for each instrument, or two for a band");
  }
  return layers;
}

class Rollout : public Napi::ObjectWrap<Rollout> {
 public:
  explicit Rollout(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    const Napi::Object plan = object(info[0], "the plan");
    path_ = &codePath(info[1]);
    Workspace w{};
    w.periods = wholeNumber(plan.Get("periods"), "periods", 1, kMostPeriods);
    w.features = wholeNumber(plan.Get("features"), "features", 0, kMostWidth);
    w.instruments = wholeNumber(plan.Get("instruments"), "instruments", 1, kMostWidth);
    w.costs = boolean(plan.Get("costs"), "costs");
    w.seesHeld = boolean(plan.Get("seesHeld"), "seesHeld");
    w.seesWealth = boolean(plan.Get("seesWealth"), "seesWealth");
    w.band = boolean(plan.Get("band"), "band");
    const Napi::Value corrects = plan.Get("corrects");
    w.corrects = !corrects.IsUndefined() && boolean(corrects, "corrects");
    trains_ = boolean(plan.Get("trains"), "trains");
    layers_ = readLayers(plan.Get("layers"), (w.band ? 2 : 1) * w.instruments);
    w.depth = static_cast<int>(layers_.size());
    const Napi::Value carryValue = plan.Get("carry"), limitsValue = plan.Get("limits");
    const std::size_t instruments = static_cast<std::size_t>(w.instruments);
    const float* const carry = floatArray(carryValue, "carry", instruments * (w.periods + 1));
    const float* const limits = floatArray(limitsValue, "limits", 2 * instruments);
    try {
      arena_ = std::make_unique<Arena<Heap>>(w, layers_.data(), path_->tile, trains_);
      arena_->setRules(carry, limits);
    } catch (const std::exception& error) {
      throw Napi::RangeError::New(info.Env(), error.what());
    }
    Napi::MemoryManagement::AdjustExternalMemory(info.Env(), static_cast<std::int64_t>(arena_->bytes()));
    info.This().As<Napi::Object>().Set("tile", path_->tile);
  }

  void Finalize(Napi::BasicEnv env) override {
    if (arena_) Napi::MemoryManagement::AdjustExternalMemory(env, -static_cast<std::int64_t>(arena_->bytes()));
  }

  void load(const Napi::CallbackInfo& info) {
    arena_->load(floatArray(info[0], "parameters", arena_->parameters()));
    taped_ = -1;
  }

  void forward(const Napi::CallbackInfo& info) {
    const Workspace& w = arena_->workspace();
    const float* const inputs = block(info[0]);
    const int first = wholeNumber(info[1], "first", 0, kBlock - path_->tile);
    float* const wealth = floatArray(info[2], "wealth", kBlock);
    const std::size_t size = static_cast<std::size_t>(w.periods) * w.instruments * kBlock;
    float* const positions = info[3].IsUndefined() ? nullptr : floatArray(info[3], "positions", size) + first;
    float* const history = byPeriod(info[4], "history", first);
    [[maybe_unused]] const FlushSubnormals flush;
    path_->forward(w, inputs + first, wealth + first, positions, history);
    taped_ = trains_ ? first : -1;
  }

  void backward(const Napi::CallbackInfo& info) {
    const float *const inputs = block(info[0]), *const slopes = floatArray(info[1], "slopes", kBlock);
    if (taped_ < 0) throw Napi::Error::New(info.Env(), "backward must follow forward, in a plan that trains");
    const float* const history = byPeriod(info[2], "historySlopes", taped_);
    [[maybe_unused]] const FlushSubnormals flush;
    arena_->addCapitalSlope(path_->backward(arena_->workspace(), inputs + taped_, slopes + taped_, history));
  }

  void drain(const Napi::CallbackInfo& info) { arena_->drain(floatArray(info[0], "gradient", arena_->parameters())); }

 private:
  const float* block(const Napi::Value& value) const {
    const Workspace& w = arena_->workspace();
    return floatArray(value, "inputs", static_cast<std::size_t>(w.periods + 1) * w.inputRows * kBlock);
  }

  // An optional array with a row for each period, from the path `first` on.
  float* byPeriod(const Napi::Value& value, const char* name, int first) const {
    const std::size_t size = static_cast<std::size_t>(arena_->workspace().periods) * kBlock;
    return value.IsUndefined() ? nullptr : floatArray(value, name, size) + first;
  }

  const CodePath* path_ = nullptr;
  std::vector<Layer> layers_;
  std::unique_ptr<Arena<Heap>> arena_;
  bool trains_ = false;
  int taped_ = -1;  // The first path of the tile whose activations are on the tape.
};

void multiply(const Napi::CallbackInfo& info) {
  const int rows = wholeNumber(info[0], "rows", 1, kMostWidth), depth = wholeNumber(info[1], "depth", 1, 1 << 28);
  const int columns = wholeNumber(info[2], "columns", 1, 1 << 28);
  const float* const a = floatArray(info[3], "a", static_cast<std::size_t>(rows) * depth);
  const float* const b = floatArray(info[4], "b", static_cast<std::size_t>(depth) * columns);
  float* const c = floatArray(info[5], "c", static_cast<std::size_t>(rows) * columns);
  codePath(info[6]).product(rows, depth, columns, a, b, c);
}

void pack(const Napi::CallbackInfo& info) {
  const auto offset = [&](int index, const char* name) { return wholeNumber(info[index], name, 0, 1 << 30); };
  Packing p{};
  p.form = static_cast<Form>(wholeNumber(info[0], "form", 0, 2));
  p.aStep = offset(3, "aStep"), p.bStep = offset(5, "bStep"), p.step = offset(8, "step");
  const std::size_t at = offset(7, "at");
  const Span<double> factors = typedArray<double>(info[1], "factors");
  if (factors.length == 0 || factors.length % 2 != 0) throw Napi::RangeError::New(info.Env(), "factors must hold pairs");
  p.factors = factors.data;
  p.rows = static_cast<ptrdiff_t>(factors.length / 2);
  const auto reach = [&](ptrdiff_t step) { return static_cast<std::size_t>((p.rows - 1) * step) + kBlock; };
  p.a = floatArray<double>(info[2], "a", reach(p.aStep), true);
  p.b = floatArray<double>(info[4], "b", reach(p.bStep), true);
  p.into = floatArray(info[6], "into", at + reach(p.step), true) + at;
  codePath(info[9]).pack(p);
}

Napi::Value spin(const Napi::CallbackInfo& info) {
  const int rounds = wholeNumber(info[0], "rounds", 0, 1 << 30);
  return Napi::Number::New(info.Env(), codePath(info[1]).spin(rounds));
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  Napi::Array names = Napi::Array::New(env);
  for (const auto& path : codePaths()) names.Set(names.Length(), path.first);
  exports.Set("codePaths", names);
  exports.Set("multiply", Napi::Function::New<multiply>(env));
  exports.Set("pack", Napi::Function::New<pack>(env));
  exports.Set("spin", Napi::Function::New<spin>(env));
  exports.Set("Rollout", Rollout::DefineClass(env, "Rollout",
                                              {Rollout::InstanceMethod<&Rollout::load>("load"),
                                               Rollout::InstanceMethod<&Rollout::forward>("forward"),
                                               Rollout::InstanceMethod<&Rollout::backward>("backward"),
                                               Rollout::InstanceMethod<&Rollout::drain>("drain")}));
  return exports;
}

}  // namespace

NODE_API_MODULE(kernel, initialise)

}  // namespace longhedge
