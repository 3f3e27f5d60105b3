// Counts and lists values. Short texts are counted by their shapes: the sort of character at each place.

#include "data/value_counts.hpp"

#include <map>

#include "data/lexical_forms.hpp"

namespace hyperduce::values {
namespace {

using lexical::CharacterSort;

struct Shape {
  std::vector<const CharacterSort*> sorts = {};
  std::size_t count = 1;

  std::string textAt(std::size_t index) const {
    std::string text;
    for (const CharacterSort* sort : sorts) {
      text += sort->at(index % sort->size());
      index /= sort->size();
    }
    return text;
  }
};

// Beyond these lengths each stratum has more than 10^10 texts.
constexpr std::size_t longestCountedUri = 1;
constexpr std::size_t longestCountedText = 2;
constexpr std::size_t longestCountedLanguage = 5;
constexpr std::size_t longestCountedBinary = 4;

using Shapes = std::map<std::pair<Stratum, std::size_t>, std::vector<Shape>>;

void addShapesFrom(const Shape& shape, Shapes& shapes) {
  const std::string example = shape.textAt(0);
  const std::size_t length = shape.sorts.size();
  const Stratum stratum = stratumOfText(example);
  if (length <= longestCountedUri) shapes[{Stratum::Uri, length}].push_back(shape);
  if (length <= longestCountedText || stratum == Stratum::Language) shapes[{stratum, length}].push_back(shape);
  if (length == longestCountedLanguage) return;
  for (const CharacterSort& sort : lexical::characterSorts()) {
    if (length >= longestCountedText && stratumOfText(example + sort.at(0) + "a") != Stratum::Language) continue;
    Shape longer = shape;
    longer.sorts.push_back(&sort);
    longer.count *= sort.size();
    addShapesFrom(longer, shapes);
  }
}

std::span<const Shape> shapesOf(Stratum stratum, std::size_t length) {
  static const Shapes shapes = [] {
    Shapes all;
    addShapesFrom({}, all);
    return all;
  }();
  const auto found = shapes.find({stratum, length});
  return found == shapes.end() ? std::span<const Shape>() : found->second;
}

bool isBinary(Stratum stratum) { return stratum == Stratum::Hex || stratum == Stratum::Base64; }

std::size_t longestCounted(Stratum stratum) {
  if (isBinary(stratum)) return longestCountedBinary;
  if (stratum == Stratum::Uri) return longestCountedUri;
  return stratum == Stratum::Language ? longestCountedLanguage : longestCountedText;
}

}  // namespace

std::size_t countAt(Stratum stratum, const mpq_class& position) {
  if (isReal(stratum)) return stratumOfNumber(position) == stratum ? 1 : 0;
  if (stratum == Stratum::ZonedTime) return 2 * lexical::widestZoneMinutes + 1;
  if (stratum == Stratum::Tagged || stratum >= Stratum::Xml) return vast;
  if (!hasLength(stratum)) return 1;
  if (position > longestCounted(stratum)) return vast;
  const std::size_t length = position.get_num().get_ui();
  if (isBinary(stratum)) return std::size_t{1} << (8 * length);
  std::size_t count = 0;
  for (const Shape& shape : shapesOf(stratum, length)) count += shape.count;
  return std::min(count, vast);
}

std::size_t countIn(Stratum stratum, Stretch stretch) {
  if (stretch.from == nullptr || stretch.to == nullptr) return vast;
  const mpq_class& from = stretch.from->position;
  const mpq_class& to = stretch.to->position;
  if (isDense(stratum)) return compare(from, to) == 0 ? countAt(stratum, from) : vast;
  if (!hasLength(stratum)) {
    const mpz_class count = to.get_num() - from.get_num();
    return count < vast ? count.get_ui() : vast;
  }
  std::size_t count = 0;
  for (mpq_class length = from; length < to && count < vast; ++length) count += countAt(stratum, length);
  return std::min(count, vast);
}

Value valueAt(Stratum stratum, const mpq_class& position, std::size_t index) {
  Value value{stratum, position};
  if (stratum == Stratum::ZonedTime) {
    value.identity = std::to_string(static_cast<int>(index) - lexical::widestZoneMinutes);
  } else if (isBinary(stratum)) {
    for (; value.identity.size() < position; index >>= 8U) value.identity += static_cast<char>(index & 0xFFU);
  } else if (hasLength(stratum)) {
    const Shape* shape = shapesOf(stratum, position.get_num().get_ui()).data();
    for (; index >= shape->count; ++shape) index -= shape->count;
    value.identity = shape->textAt(index);
  }
  return value;
}

}  // namespace hyperduce::values
