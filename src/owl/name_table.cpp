#include "owl/name_table.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <utility>

namespace hyperduce {
namespace {

Id hashOf(std::string_view text) { return lowOf(XXH3_64bits(text.data(), text.size())); }

}  // namespace

std::size_t NameTable::slotFor(std::string_view text, Id hash) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  while (slots_[at].id != noId && (slots_[at].hash != hash || texts_[slots_[at].id] != text)) at = (at + 1) & mask;
  return at;
}

Id NameTable::find(std::string_view text) const { return slots_[slotFor(text, hashOf(text))].id; }

Id NameTable::intern(std::string_view text) {
  const Id hash = hashOf(text);
  Slot& slot = slots_[slotFor(text, hash)];
  if (slot.id != noId) return slot.id;
  texts_.push_back(store(text));
  slot = {hash, size() - 1};
  if (texts_.size() * 2 > slots_.size()) grow();
  return size() - 1;
}

void NameTable::grow() {
  const auto old = std::exchange(slots_, std::vector<Slot>(slots_.size() * 2));
  const std::size_t mask = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.id == noId) continue;
    std::size_t at = slot.hash & mask;
    while (slots_[at].id != noId) at = (at + 1) & mask;
    slots_[at] = slot;
  }
}

std::string_view NameTable::store(std::string_view text) {
  constexpr std::size_t blockBytes = 1U << 16U;
  const bool isOwn = !blocks_.empty() && blocks_.back().use_count() == 1;
  if (!isOwn || blocks_.back()->capacity() - blocks_.back()->size() < text.size()) {
    blocks_.emplace_back(std::make_shared<std::vector<char>>())->reserve(std::max(blockBytes, text.size()));
  }
  std::vector<char>& block = *blocks_.back();
  append(block, text);
  return {block.data() + block.size() - text.size(), text.size()};
}

}  // namespace hyperduce
