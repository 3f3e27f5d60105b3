#include "read/catalog.hpp"

#include <charconv>

#include "read/document.hpp"
#include "read/xml.hpp"
#include "support/text_file.hpp"

namespace hyperduce {
namespace {

namespace fs = std::filesystem;

struct CatalogReader final : XmlHandler {
  std::vector<fs::path> folders;
  std::vector<Catalog::Entry> entries;
  std::vector<fs::path> chained;

  void onStart(std::string_view name, Attributes attributes) override {
    const char* base = find(attributes, iri::in(iri::xml, "base"));
    folders.push_back(localPath(base == nullptr ? "" : base, folders.back()).value_or(folders.back()));
    const auto add = [&](const char* key, const char* value, bool isPrefix) {
      const char* from = find(attributes, key);
      const char* to = find(attributes, value);
      const auto path = from != nullptr && to != nullptr ? localPath(to, folders.back()) : std::nullopt;
      if (path) entries.push_back({from, path->string(), isPrefix});
    };
    add("name", "uri", false);
    add("systemId", "uri", false);
    add("uriStartString", "rewritePrefix", true);
    if (const char* next = find(attributes, "catalog"); next != nullptr && name.ends_with("nextCatalog")) {
      if (const auto path = localPath(next, folders.back())) chained.push_back(*path);
    }
  }

  void onEnd() override { folders.pop_back(); }
};

}  // namespace

std::optional<fs::path> localPath(std::string_view reference, const fs::path& folder) {
  if (reference.starts_with("file:")) {
    reference.remove_prefix(reference.starts_with("file://") ? 7 : 5);
  } else if (isAbsoluteIri(reference)) {
    return std::nullopt;
  }
  std::string decoded;
  for (std::size_t at = 0; at < reference.size(); ++at) {
    unsigned byte = 0;
    const char* digits = reference.data() + at + 1;
    const bool escapes = reference[at] == '%' && at + 2 < reference.size() &&
                         std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += escapes ? static_cast<char>(byte) : reference[at];
    at += escapes ? 2 : 0;
  }
  return (folder / decoded).lexically_normal();
}

void Catalog::add(const fs::path& file, Monitor& monitor) {
  if (contains(files_, fs::weakly_canonical(file))) return;
  files_.push_back(fs::weakly_canonical(file));
  const TextFile text(file.string(), monitor);
  CatalogReader reader;
  reader.folders = {file.parent_path()};
  reader.parse(text.text(), text.name());
  append(entries_, reader.entries);
  for (const fs::path& next : reader.chained) {
    if (fs::exists(next)) add(next, monitor);
  }
}

std::optional<fs::path> Catalog::find(std::string_view iri) const {
  for (const Entry& entry : entries_) {
    if (!entry.isPrefix && entry.iri == iri) return entry.location;
  }
  for (const Entry& entry : entries_) {
    if (entry.isPrefix && iri.starts_with(entry.iri)) return iri::in(entry.location, iri.substr(entry.iri.size()));
  }
  return std::nullopt;
}

}  // namespace hyperduce
