// Reads values from JavaScript, and throws unless they have exactly the expected type and size.
#pragma once

#include <napi.h>

#include <cmath>
#include <string>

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

// The pointer holds until JavaScript next runs, which a property's getter can make it do.
inline float* floatArray(const Napi::Value& value, const char* name, std::size_t length) {
  napi_typedarray_type type = napi_int8_array;
  std::size_t actual = 0;
  void* data = nullptr;
  const napi_status status = napi_get_typedarray_info(value.Env(), value, &type, &actual, &data, nullptr, nullptr);
  if (status != napi_ok || type != napi_float32_array) {
    throw Napi::TypeError::New(value.Env(), std::string(name) + " must be a Float32Array");
  }
  if (actual != length || data == nullptr) {
    throw Napi::RangeError::New(value.Env(), std::string(name) + " must hold " + std::to_string(length) +
                                                 " values, not " + std::to_string(actual));
  }
  return static_cast<float*>(data);
}

}  // namespace longhedge
