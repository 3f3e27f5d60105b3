#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hyperduce {

/// A whole page that needs no network and runs no script. `title` is plain text and `body` is HTML.
std::string htmlPage(std::string_view title, std::string_view body, std::string_view moreStyle = {});

std::string htmlIncompleteness(const std::vector<std::string>& reasons);

}  // namespace hyperduce
