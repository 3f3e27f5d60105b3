// The entries of a record's lists: class names, or for a plant assertions. A stream repeats its entries, so what each
// spelling means is remembered, and so is what is wrong with it.
#pragma once

#include "diagnose/evidence.hpp"
#include "owl/name_resolver.hpp"

namespace hyperduce {

class EntryReader {
 public:
  EntryReader(const Ontology& ontology, const NameResolver& resolver, bool readsAssertions)
      : ontology_(ontology), resolver_(resolver), readsAssertions_(readsAssertions) {}

  bool readsAssertions() const { return readsAssertions_; }

  /// Throws `Malformed`.
  void add(std::string_view spelling, Evidence::List list, Evidence& evidence);

 private:
  struct Meaning {
    Membership membership{noId, noId};
    std::string assertion = {};  ///< if it is no membership
    std::string error = {};
  };

  Meaning read(std::string_view spelling);
  std::optional<Membership> readPlainMembership(std::string_view spelling) const;
  Meaning readAssertion(std::string_view spelling);

  const Ontology& ontology_;
  const NameResolver& resolver_;
  bool readsAssertions_;
  NameTable spellings_;
  std::vector<Meaning> meanings_;
  std::size_t bytes_ = 0;
  std::optional<Ontology> scratch_;  // for parsing, which makes terms
};

}  // namespace hyperduce
