#pragma once

#include <string>

#include "hyperduce/error.hpp"

namespace hyperduce {

/// Bad input, thrown by code that does not know where it stood. Its caller adds the place with `at`.
struct Malformed : Error {
  using Error::Error;
  Error at(const std::string& place) const { return Error{place + ": " + what()}; }
};

/// The GPU cannot do what the cpu engine still could.
struct DeviceError : Error {
  using Error::Error;
};

/// The machine has none at all, which is nothing to warn of.
struct NoGpu : DeviceError {
  using DeviceError::DeviceError;
};

struct OutOfDeviceMemory : DeviceError {
  OutOfDeviceMemory() : DeviceError("the GPU is out of memory") {}
};

/// "FILE:LINE", or the file alone for line 0.
inline std::string placeOf(const std::string& file, std::size_t line) {
  return line == 0 ? file : file + ":" + std::to_string(line);
}

}  // namespace hyperduce
