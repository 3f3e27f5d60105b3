#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace hyperduce {

/// Prefix names (without the colon) and what they stand for. The standard ones are there from the start.
class Prefixes {
 public:
  Prefixes();

  void declare(std::string_view prefix, std::string_view expansion);

  /// Takes over those of `other` that are not declared here.
  void adopt(const Prefixes& other);

  /// Null where the prefix is not declared.
  const std::string* find(std::string_view prefix) const;

  /// Writes the IRI for `prefix:local` to `iri`, or throws `Malformed`.
  void expand(std::string_view abbreviated, std::string& iri) const;

 private:
  std::map<std::string, std::string, std::less<>> expansions_;
};

/// The IRI of an OBO id such as "GO:0008150", if it has that shape.
std::optional<std::string> oboIri(std::string_view id);

}  // namespace hyperduce
