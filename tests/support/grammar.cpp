#include "tests/support/grammar.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace hyperduce::test {
namespace {

unsigned numberInEnvironment(const char* name, unsigned otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<unsigned>(std::stoul(text)) : otherwise;
}

}  // namespace

std::string Grammar::expand(const std::string& pattern, unsigned depth) {
  std::string text;
  std::set<std::string> parts;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] != '%') {
      text += pattern[at];
      continue;
    }
    const std::vector<std::string>& choices = rules_.at(pattern[++at]);
    const bool stops = choices[0].starts_with('%') && random_() % 4 < depth + 1;
    const std::string part =
        expand(choices[stops ? 0 : random_() % choices.size()], depth + (pattern[0] == '%' ? 0 : 1));
    if (pattern.starts_with("Di") && !parts.insert(part).second) return expand(pattern, depth);
    text += part;
  }
  return text;
}

std::vector<std::string> Grammar::several(std::size_t count, const std::string& pattern) {
  std::vector<std::string> texts;
  while (texts.size() < count) {
    const std::string text = expand(pattern);
    std::string letters = text;
    std::ranges::sort(letters);
    if (made_.insert(letters).second) texts.push_back(text);
  }
  return texts;
}

std::vector<unsigned> seeds(unsigned count) {
  std::vector<unsigned> all(std::size_t{count} * numberInEnvironment("HYPERDUCE_SEEDS", 1));
  std::iota(all.begin(), all.end(), numberInEnvironment("HYPERDUCE_FIRST_SEED", 0));
  return all;
}

}  // namespace hyperduce::test
