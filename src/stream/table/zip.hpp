#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace hyperduce {

/// One file of a zip archive in memory, if it has that. Throws `Malformed` on damage and on expansion past the limit.
std::optional<std::string> unzip(std::string_view archive, const std::string& path);

}  // namespace hyperduce
