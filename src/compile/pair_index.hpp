// Finds the helper item that was made of two ids. Most items are part of only one or two helpers, and were made just
// before them, so those are noted beside the item, where a lookup seldom misses the cache. The rest are hashed.
#pragma once

#include <array>
#include <bit>

#include "support/ids.hpp"

namespace hyperduce {

class PairIndex {
 public:
  enum class Of : std::uint8_t { Conjunction, Existential, Link, Bundle };

  /// The helper of this kind for an item and another id below 2^30, or `noId` for the caller to replace before the next
  /// call.
  Id& at(Of kind, Id item, Id other) {
    const Id key = other << 2U | static_cast<Id>(kind);
    if (item >= beside_.size()) beside_.resize(item + 128);
    for (Note& note : beside_[item]) {
      if (note.helper == noId) note.key = key;
      if (note.key == key) return note.helper;
    }
    if (4 * hashedCount_ >= 3 * hashed_.size()) rehash(std::max<std::size_t>(64, 2 * hashed_.size()));
    Entry& entry = entryFor(item, key);
    hashedCount_ += entry.item == noId ? 1 : 0;
    entry.item = item;
    entry.note.key = key;
    return entry.note.helper;
  }

  void reserve(std::size_t items) {
    beside_.reserve(items);
    if (items / 2 > hashed_.size()) rehash(std::bit_ceil(items / 2));
  }

 private:
  struct Note {
    Id key = 0;
    Id helper = noId;
  };

  struct Entry {
    Id item = noId;
    Note note;
  };

  Entry& entryFor(Id item, Id key) {
    const std::size_t mask = hashed_.size() - 1;
    std::size_t at = scramble(pairKey(item, key)) & mask;
    while (hashed_[at].item != noId && (hashed_[at].item != item || hashed_[at].note.key != key)) at = (at + 1) & mask;
    return hashed_[at];
  }

  void rehash(std::size_t slots) {
    std::vector<Entry> old(slots);
    old.swap(hashed_);
    for (const Entry& entry : old) {
      if (entry.item != noId) entryFor(entry.item, entry.note.key) = entry;
    }
  }

  std::vector<std::array<Note, 2>> beside_;
  std::vector<Entry> hashed_;
  std::size_t hashedCount_ = 0;
};

}  // namespace hyperduce
