#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "support/ids.hpp"

namespace hyperduce {

/// Numbers strings in order of first appearance. The views it returns stay valid for its lifetime,
/// and for that of its copies, which share the text.
class NameTable {
 public:
  Id intern(std::string_view text);

  /// `noId` where the text was never interned.
  Id find(std::string_view text) const;

  std::string_view operator[](Id id) const { return texts_[id]; }
  Id size() const { return countOf(texts_); }

 private:
  struct Slot {
    Id hash = 0;
    Id id = noId;
  };

  std::size_t slotFor(std::string_view text, Id hash) const;
  void grow();
  std::string_view store(std::string_view text);

  std::vector<Slot> slots_ = std::vector<Slot>(256);
  std::vector<std::string_view> texts_;
  std::vector<std::shared_ptr<std::vector<char>>> blocks_;
};

}  // namespace hyperduce
