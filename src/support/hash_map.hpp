#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>

namespace hyperduce {

template <class Key, class Value>
using HashMap = boost::unordered_flat_map<Key, Value>;

template <class Key>
using HashSet = boost::unordered_flat_set<Key>;

/// The value stored for `key`, or `otherwise`.
template <class Key, class Value>
Value valueOr(const HashMap<Key, Value>& map, const std::type_identity_t<Key>& key,
              std::type_identity_t<Value> otherwise) {
  const auto found = map.find(key);
  return found == map.end() ? otherwise : found->second;
}

}  // namespace hyperduce
