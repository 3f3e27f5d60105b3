// The ids of short names by how they were written, which spares most of them their expansion and the table of IRIs.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <string_view>

#include "support/ids.hpp"

namespace hyperduce {

class RecentNames {
 public:
  using Key = std::array<std::uint64_t, 2>;

  struct Entry {
    Key key{};
    Id name = noId;
  };

  /// Until then it remembers nothing.
  void open() { entries_.resize(std::size_t{1} << placeBits); }

  /// The entry for the first `length` bytes of the text, which hold no zero. It has no name if they are new or were
  /// forgotten. Null if they cannot be remembered.
  Entry* entryFor(std::string_view text, std::size_t length) {
    if (entries_.empty() || length > sizeof(Key) || text.size() < sizeof(Key)) return nullptr;
    const Key mask = wordsAt(ones.data() + sizeof(Key) - length);
    const Key words = wordsAt(text.data());
    const Key key{words[0] & mask[0], words[1] & mask[1]};
    Entry& entry = entries_[((key[0] ^ std::rotl(key[1], 29)) * 0x9E3779B97F4A7C15ULL) >> (64U - placeBits)];
    if (entry.key[0] != key[0] || entry.key[1] != key[1]) entry = {key, noId};
    return &entry;
  }

 private:
  static constexpr unsigned placeBits = 10;
  static constexpr std::array<std::int8_t, 2 * sizeof(Key)> ones{-1, -1, -1, -1, -1, -1, -1, -1,
                                                                 -1, -1, -1, -1, -1, -1, -1, -1};

  static Key wordsAt(const void* bytes) {
    Key key;
    std::memcpy(key.data(), bytes, sizeof(Key));
    return key;
  }

  std::vector<Entry> entries_;
};

}  // namespace hyperduce
