#include "owl/name_resolver.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace hyperduce {
namespace {

std::string_view unwrap(std::string_view text, char open, char close) {
  return text.size() >= 2 && text.front() == open && text.back() == close ? text.substr(1, text.size() - 2) : text;
}

std::string describe(std::initializer_list<Use> uses) {
  if (uses.size() > 2) return "name";
  std::vector<std::string> words;
  for (const Use use : uses) {
    words.emplace_back(use == Use::Class            ? "class"
                       : use == Use::Individual     ? "individual"
                       : use == Use::ObjectProperty ? "object property"
                       : use == Use::DataProperty   ? "data property"
                                                    : "datatype");
  }
  return join(words, " or ");
}

}  // namespace

NameResolver::NameResolver(const Ontology& ontology, Monitor& monitor)
    : ontology_(ontology),
      monitor_(monitor),
      deprecated_(ontology.annotations.deprecated.begin(), ontology.annotations.deprecated.end()) {
  for (const auto& [old, replacement] : ontology.annotations.replacements) {
    if (deprecated_.contains(old) || !ontology.isEntity(old)) replacements_.emplace(old, replacement);
  }
}

bool NameResolver::fits(Id name, std::initializer_list<Use> uses) const {
  return std::any_of(uses.begin(), uses.end(), [&](Use use) { return ontology_.isUsedAs(name, use); });
}

Id NameResolver::current(Id name) const {
  if (!replacements_.contains(name) && !deprecated_.contains(name)) return name;
  Id latest = name;
  for (std::size_t step = 0; step < replacements_.size() && replacements_.contains(latest); ++step) {
    latest = replacements_.at(latest);
  }
  const std::lock_guard lock(warnedMutex_);
  if (warned_.insert(name).second) {
    monitor_.warn(latest == name ? fmt::format("<{}> is obsolete and has no replacement", ontology_.iriOf(name))
                                 : fmt::format("<{}> is an obsolete or alternative id; using <{}>",
                                               ontology_.iriOf(name), ontology_.iriOf(latest)));
  }
  return latest;
}

Id NameResolver::findByIri(std::string_view typed) const {
  Id name = ontology_.findName(unwrap(typed, '<', '>'));
  const std::size_t colon = typed.find(':');
  if (name != noId || colon == std::string_view::npos) return name;
  if (const std::string* expansion = ontology_.prefixes.find(typed.substr(0, colon))) {
    name = ontology_.findName(iri::in(*expansion, typed.substr(colon + 1)));
  }
  if (name == noId && typed.starts_with("obo:")) name = ontology_.findName(iri::in(iri::obo, typed.substr(colon + 1)));
  return name != noId ? name : ontology_.findName(oboIri(typed).value_or(""));
}

void NameResolver::buildIndexes() const {
  std::call_once(indexed_, [&] {
    for (const auto& label : ontology_.annotations.labels) labels_.emplace_back(trim(label.text), label.name);
    for (Id id = 0; id < ontology_.nameCount(); ++id) {
      if (ontology_.isEntity(id) || replacements_.contains(id))
        localNames_.emplace_back(iri::localName(ontology_.iriOf(id)), id);
    }
    sortUnique(labels_);
    sortUnique(localNames_);
  });
}

Id NameResolver::findIn(const Index& index, std::string_view typed, std::initializer_list<Use> uses) const {
  std::vector<Id> matches;
  for (auto at = std::lower_bound(index.begin(), index.end(), std::pair(typed, Id{0}));
       at != index.end() && at->first == typed; ++at) {
    if (fits(valueOr(replacements_, at->second, at->second), uses)) matches.push_back(at->second);
  }
  const auto isDeprecated = [&](Id name) { return deprecated_.contains(name); };
  if (!std::all_of(matches.begin(), matches.end(), isDeprecated)) std::erase_if(matches, isDeprecated);
  if (matches.size() > 1) {
    throw Malformed(fmt::format("{} is ambiguous: it names <{}> and <{}>", quote(typed), ontology_.iriOf(matches[0]),
                                ontology_.iriOf(matches[1])));
  }
  return matches.empty() ? noId : current(matches[0]);
}

Id NameResolver::find(std::string_view typed, std::initializer_list<Use> uses) const {
  typed = trim(typed);
  if (Id name = findByIri(typed); name != noId && fits(name = current(name), uses)) return name;
  buildIndexes();
  const std::string_view bare = unwrap(unwrap(typed, '\'', '\''), '"', '"');
  const Id labelled = findIn(labels_, bare, uses);
  return labelled != noId ? labelled : findIn(localNames_, bare, uses);
}

Id NameResolver::resolve(std::string_view typed, std::initializer_list<Use> uses) const {
  const Id name = find(typed, uses);
  if (name != noId) return name;
  throw Malformed(
      fmt::format("unknown {} {}{}", describe(uses), quote(unwrap(typed, '\'', '\'')), suggestion(typed, uses)));
}

std::string NameResolver::suggestion(std::string_view typed, std::initializer_list<Use> uses) const {
  buildIndexes();
  typed = unwrap(unwrap(trim(typed), '\'', '\''), '<', '>');
  const bool mayBeIri = typed.find(' ') == std::string_view::npos;
  const std::string expanded = mayBeIri && ontology_.prefixes.find(typed.substr(0, typed.find(':'))) == nullptr
                                   ? oboIri(typed).value_or(std::string(typed))
                                   : std::string(typed);
  NearestWord nearest(mayBeIri ? iri::localName(expanded) : typed);
  for (const Index* index : {&localNames_, &labels_}) {
    for (const auto& [text, name] : *index) {
      if (fits(name, uses)) nearest.consider(text);
    }
  }
  return nearest.suggestion();
}

}  // namespace hyperduce
