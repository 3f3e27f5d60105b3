#include "read/document.hpp"

#include <serd/serd.h>

#include <filesystem>

#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {

NestingGuard::NestingGuard(std::size_t& depth) : depth_(depth) { check(++depth_); }

void NestingGuard::check(std::size_t depth) {
  if (depth > limits::nesting) {
    throw Malformed("nesting is deeper than the limit of " + std::to_string(limits::nesting) + " levels");
  }
}

bool isAbsoluteIri(std::string_view reference) {
  const auto end = std::ranges::find_if_not(
      reference, [](char c) { return isLetter(c) || isDigit(c) || c == '+' || c == '-' || c == '.'; });
  return end != reference.begin() && end != reference.end() && *end == ':' && isLetter(reference[0]);
}

std::string resolveIri(const std::string& base, std::string_view reference) {
  if (isAbsoluteIri(reference)) return std::string(reference);
  if (reference.empty() || reference[0] == '#') return base.substr(0, base.find('#')).append(reference);
  const std::string relative(reference);
  SerdURI parsedBase;
  serd_uri_parse(reinterpret_cast<const std::uint8_t*>(base.c_str()), &parsedBase);
  SerdNode node =
      serd_node_new_uri_from_string(reinterpret_cast<const std::uint8_t*>(relative.c_str()), &parsedBase, nullptr);
  std::string resolved(reinterpret_cast<const char*>(node.buf), node.n_bytes);
  serd_node_free(&node);
  return resolved;
}

std::string fileIri(const std::string& path) {
  return "file://" + std::filesystem::absolute(path).lexically_normal().string();
}

std::optional<Use> declaredUse(std::string_view keyword) {
  if (keyword == "Class") return Use::Class;
  if (keyword == "ObjectProperty") return Use::ObjectProperty;
  if (keyword == "DataProperty") return Use::DataProperty;
  if (keyword == "NamedIndividual") return Use::Individual;
  if (keyword == "Datatype") return Use::Datatype;
  if (keyword == "AnnotationProperty") return Use::AnnotationProperty;
  return std::nullopt;
}

}  // namespace hyperduce
