#pragma once

#include <string>

#include "hyperduce/error.hpp"

namespace hyperduce {

/// Bad input, thrown by code that does not know where it stood. Its caller adds the place with `at`.
struct Malformed : Error {
  using Error::Error;
  Error at(const std::string& place) const { return Error{place + ": " + what()}; }
};

struct OutOfDeviceMemory : Error {
  using Error::Error;
};

/// "FILE:LINE", or the file alone for line 0.
inline std::string placeOf(const std::string& file, std::size_t line) {
  return line == 0 ? file : file + ":" + std::to_string(line);
}

}  // namespace hyperduce
