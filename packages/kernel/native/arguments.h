// Reads values from JavaScript, and throws unless they have exactly the expected type and size.
#pragma once

#include <napi.h>

#include <cmath>
#include <string>
#include <type_traits>

namespace longhedge {

inline int wholeNumber(const Napi::Value& value, const char* name, int least, int most) {
  const double number = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : NAN;
  if (number >= least && number <= most && number == std::floor(number)) return static_cast<int>(number);
  throw Napi::RangeError::New(value.Env(), std::string(name) + " must be a whole number from " +
                                               std::to_string(least) + " to " + std::to_string(most));
}

inline bool boolean(const Napi::Value& value, const char* name) {
  if (!value.IsBoolean()) throw Napi::TypeError::New(value.Env(), std::string(name) + " must be true or false");
  return value.As<Napi::Boolean>().Value();
}

inline std::string text(const Napi::Value& value, const char* name) {
  if (!value.IsString()) throw Napi::TypeError::New(value.Env(), std::string(name) + " must be a string");
  return value.As<Napi::String>().Utf8Value();
}

inline Napi::Object object(const Napi::Value& value, const char* name) {
  if (!value.IsObject()) throw Napi::TypeError::New(value.Env(), std::string(name) + " must be an object");
  return value.As<Napi::Object>();
}

template <class Number>
struct Span {
  Number* data;
  std::size_t length;
};

// The pointer holds until JavaScript next runs, which a property's getter can make it do.
template <class Number>
Span<Number> typedArray(const Napi::Value& value, const char* name) {
  constexpr bool single = std::is_same_v<Number, float>;
  napi_typedarray_type type = napi_int8_array;
  std::size_t length = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr);
  if (status != napi_ok || type != (single ? napi_float32_array : napi_float64_array)) {
    throw Napi::TypeError::New(value.Env(), std::string(name) + " must be a Float" + (single ? "32" : "64") + "Array");
  }
  return {static_cast<Number*>(data), data ? length : 0};
}

// An array of `length` values, or with `orMore` of at least that many.
template <class Number = float>
Number* floatArray(const Napi::Value& value, const char* name, std::size_t length, bool orMore = false) {
  const Span<Number> array = typedArray<Number>(value, name);
  if (orMore ? array.length < length : array.length != length) {
    throw Napi::RangeError::New(value.Env(), std::string(name) + " must hold " + (orMore ? "at least " : "") +
                                                 std::to_string(length) + " values, not " + std::to_string(array.length));
  }
  return array.data;
}

}  // namespace longhedge
