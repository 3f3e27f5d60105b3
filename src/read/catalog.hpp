#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "support/monitor.hpp"

namespace hyperduce {

/// XML catalogs, as Protégé and ROBOT use them to map imports to local files.
class Catalog {
 public:
  /// Reads a catalog and those that it chains to. One that was read before is skipped.
  void add(const std::filesystem::path& file, Monitor& monitor);

  std::optional<std::filesystem::path> find(std::string_view iri) const;

  struct Entry {
    std::string iri;
    std::string location;
    bool isPrefix;
  };

 private:
  std::vector<std::filesystem::path> files_;
  std::vector<Entry> entries_;
};

/// The path that a relative reference or a file: IRI names; nothing for any other IRI.
std::optional<std::filesystem::path> localPath(std::string_view reference, const std::filesystem::path& folder);

}  // namespace hyperduce
