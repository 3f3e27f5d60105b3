#pragma once

#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "owl/ontology.hpp"
#include "support/hash_map.hpp"
#include "support/monitor.hpp"

namespace hyperduce {

/// Finds the entity that a person means by an IRI, a CURIE, a label or a local name. Safe to share between threads.
class NameResolver {
 public:
  NameResolver(const Ontology& ontology, Monitor& monitor);

  /// Throws `Malformed`, with the nearest name, where there is none or more than one with any of these uses.
  Id resolve(std::string_view typed, std::initializer_list<Use> uses) const;

  /// The same, but gives `noId` for an unknown name.
  Id find(std::string_view typed, std::initializer_list<Use> uses) const;

  /// What has replaced an obsolete or alternative name, with a warning the first time; otherwise the name itself.
  Id current(Id name) const;

  /// "; did you mean ...?", or nothing.
  std::string suggestion(std::string_view typed, std::initializer_list<Use> uses) const;

 private:
  using Index = std::vector<std::pair<std::string_view, Id>>;

  bool fits(Id name, std::initializer_list<Use> uses) const;
  Id findByIri(std::string_view typed) const;
  Id findIn(const Index& index, std::string_view typed, std::initializer_list<Use> uses) const;
  void buildIndexes() const;

  const Ontology& ontology_;
  Monitor& monitor_;
  HashMap<Id, Id> replacements_;
  HashSet<Id> deprecated_;

  // Most runs name everything by IRI, so these are built on first use.
  mutable std::once_flag indexed_;
  mutable Index labels_;
  mutable Index localNames_;

  mutable std::mutex warnedMutex_;
  mutable HashSet<Id> warned_;
};

}  // namespace hyperduce
