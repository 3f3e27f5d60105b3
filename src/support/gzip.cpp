#include "support/gzip.hpp"

#include <algorithm>
#include <array>
#include <new>

#include "support/error.hpp"
#include "support/limits.hpp"

namespace hyperduce {

Inflater::Inflater() {
  constexpr int gzipWindow = MAX_WBITS + 16;
  if (inflateInit2(&stream_, gzipWindow) != Z_OK) throw std::bad_alloc();
}

Inflater::~Inflater() { inflateEnd(&stream_); }

void Inflater::inflate(std::string_view input, std::string& output) {
  std::array<char, 1U << 16U> buffer{};
  bool bufferWasFull = false;
  while (!input.empty() || (bufferWasFull && !atMemberEnd_)) {
    if (atMemberEnd_) inflateReset(&stream_);  // gzip files may be concatenated
    const auto offered = static_cast<uInt>(std::min(input.size(), buffer.size()));
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    stream_.avail_in = offered;
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = static_cast<uInt>(buffer.size());
    const int status = ::inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) throw Malformed("the gzip data is damaged");
    atMemberEnd_ = status == Z_STREAM_END;
    bufferWasFull = stream_.avail_out == 0;
    input.remove_prefix(offered - stream_.avail_in);
    packed_ += offered - stream_.avail_in;
    unpacked_ += buffer.size() - stream_.avail_out;
    if (unpacked_ > limits::mostExpanded(packed_)) {
      throw Malformed("the gzip data expands more than " + std::to_string(limits::expansionFactor) +
                      "-fold; unpack the file yourself if you trust it");
    }
    output.append(buffer.data(), buffer.size() - stream_.avail_out);
  }
}

void Inflater::finish() const {
  if (!atMemberEnd_) throw Malformed("the gzip data is cut short");
}

}  // namespace hyperduce
