#pragma once

#include <zlib.h>

#include <string>
#include <string_view>

namespace hyperduce {

inline bool isGzip(std::string_view start) { return start.starts_with("\x1F\x8B"); }

/// Unpacks gzip data a piece at a time. Throws `Malformed` on damage and on expansion past the limit.
class Inflater {
 public:
  Inflater();
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater();

  void inflate(std::string_view input, std::string& output);

  /// Checks that the data did not stop short.
  void finish() const;

 private:
  z_stream stream_{};
  std::size_t packed_ = 0;
  std::size_t unpacked_ = 0;
  bool atMemberEnd_ = false;
};

}  // namespace hyperduce
