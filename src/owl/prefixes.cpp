#include "owl/prefixes.hpp"

#include "owl/vocabulary.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace hyperduce {

Prefixes::Prefixes() {
  declare("owl", iri::owl);
  declare("rdf", iri::rdf);
  declare("rdfs", iri::rdfs);
  declare("xsd", iri::xsd);
  declare("xml", iri::xml);
}

void Prefixes::declare(std::string_view prefix, std::string_view expansion) {
  expansions_[std::string(prefix)] = expansion;
}

void Prefixes::adopt(const Prefixes& other) { expansions_.insert(other.expansions_.begin(), other.expansions_.end()); }

const std::string* Prefixes::find(std::string_view prefix) const {
  const auto found = expansions_.find(prefix);
  return found == expansions_.end() ? nullptr : &found->second;
}

void Prefixes::expand(std::string_view abbreviated, std::string& iri) const {
  const std::size_t colon = abbreviated.find(':');
  if (colon == std::string_view::npos) throw Malformed("expected a name with a prefix, found " + quote(abbreviated));
  const std::string* expansion = find(abbreviated.substr(0, colon));
  if (expansion == nullptr)
    throw Malformed("the prefix " + quote(abbreviated.substr(0, colon + 1)) + " is not declared");
  iri = *expansion;
  std::string_view local = abbreviated.substr(colon + 1);
  while (!local.empty()) iri += takeUntil(local, '\\');  // a backslash only escapes punctuation
}

std::optional<std::string> oboIri(std::string_view id) {
  const std::size_t colon = id.find(':');
  if (colon == std::string_view::npos || colon == 0 || id.substr(colon).starts_with("://")) return std::nullopt;
  const std::string_view local = id.substr(colon + 1);
  const bool canonical = local.find('_') == std::string_view::npos;
  return iri::in(iri::obo, id.substr(0, colon)).append(canonical ? "_" : "_#").append(local);
}

}  // namespace hyperduce
