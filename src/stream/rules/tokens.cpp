#include "stream/rules/tokens.hpp"

#include <array>

#include "support/error.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

using Sort = RuleToken::Sort;
using Spelling = std::pair<std::string_view, std::string_view>;

/// Longer ones first. A single = would make muParser assign.
constexpr std::array<Spelling, 16> symbols{{{"<=", "<="},
                                            {">=", ">="},
                                            {"=<", "<="},
                                            {"=>", ">="},
                                            {"==", "=="},
                                            {"!=", "!="},
                                            {"<>", "!="},
                                            {"&&", "&&"},
                                            {"||", "||"},
                                            {"≤", "<="},
                                            {"≥", ">="},
                                            {"≠", "!="},
                                            {"−", "-"},
                                            {"–", "-"},
                                            {"=", "=="},
                                            {";", ","}}};
constexpr std::array<Spelling, 5> quotes{{{"`", "`"}, {"'", "'"}, {"\"", "\""}, {"‘", "’"}, {"“", "”"}}};
constexpr std::array<Spelling, 5> keywords{{{"and", "&&"}, {"or", "||"}, {"not", "!"}, {"true", "1"}, {"false", "0"}}};

/// Stands between digits, so that it may be a decimal mark.
constexpr std::string_view tightComma = ",0";

template <std::size_t Count>
const Spelling* spellingAt(std::string_view text, const std::array<Spelling, Count>& spellings) {
  const auto found =
      std::ranges::find_if(spellings, [&](const Spelling& each) { return text.starts_with(each.first); });
  return found == spellings.end() ? nullptr : &*found;
}

bool goesIntoName(std::string_view text) {
  if (static_cast<unsigned char>(text[0]) <= 127) return isLetter(text[0]) || text[0] == '_';
  return !text.starts_with("\u00A0") && spellingAt(text, symbols) == nullptr && spellingAt(text, quotes) == nullptr;
}

std::size_t lengthOfNumber(std::string_view text) {
  const auto digitAt = [&](std::size_t position) { return position < text.size() && isDigit(text[position]); };
  const std::size_t at = std::min(text.find_first_not_of("0123456789."), text.size());
  if (at + 1 >= text.size() || (text[at] != 'e' && text[at] != 'E')) return at;
  std::size_t end = at + (text[at + 1] == '-' || text[at + 1] == '+' ? 2 : 1);
  if (!digitAt(end)) return at;
  while (digitAt(end)) ++end;
  return end;
}

RuleToken takeToken(std::string_view& rest) {
  const auto take = [&](std::size_t length) {
    return std::string(std::exchange(rest, rest.substr(length)).substr(0, length));
  };
  if (const Spelling* marks = spellingAt(rest, quotes)) {
    const bool isColumn = take(marks->first.size()) == "`";
    const std::size_t end = rest.find(marks->second);
    if (isColumn && (end == std::string_view::npos || end == 0))
      throw Malformed("a backtick is not closed, or holds no name");
    if (end == std::string_view::npos) throw Malformed("a quote is not closed");
    RuleToken token{isColumn ? Sort::Column : Sort::Text, take(end)};
    take(marks->second.size());
    return token;
  }
  if (isDigit(rest[0]) || rest[0] == '.') return {Sort::Number, take(lengthOfNumber(rest))};
  if (const Spelling* symbol = spellingAt(rest, symbols)) {
    take(symbol->first.size());
    return {Sort::Symbol, std::string(symbol->second)};
  }
  std::size_t length = 0;
  while (length < rest.size() && (goesIntoName(rest.substr(length)) || isDigit(rest[length]) || rest[length] == '.'))
    ++length;
  if (length == 0) return {Sort::Symbol, take(1)};
  std::string word = take(length);
  const auto* const keyword = std::ranges::find(keywords, lowerCase(word), &Spelling::first);
  if (keyword == keywords.end()) return {Sort::Word, std::move(word)};
  return {isDigit(keyword->second[0]) ? Sort::Number : Sort::Symbol, std::string(keyword->second)};
}

void pairParentheses(std::vector<RuleToken>& tokens) {
  constexpr std::size_t deepest = 100;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].is("(")) open.push_back(at);
    if (open.size() > deepest) throw Malformed("parentheses are nested too deeply");
    if (!tokens[at].is(")")) continue;
    if (open.empty()) throw Malformed("a parenthesis closes that was not opened");
    tokens[open.back()].partner = at;
    open.pop_back();
  }
  if (!open.empty()) throw Malformed("a parenthesis is not closed");
}

/// In max(flow-5,0) the comma parts the arguments, since nothing else does.
void findSeparator(std::vector<RuleToken>& tokens, std::size_t open) {
  const std::string function = lowerCase(tokens[open - 1].text);
  if (!isAmong(function, "min max sum avg atan2 mean average deviation stddev std minimum maximum change delta"))
    return;
  std::vector<RuleToken*> commas;
  for (std::size_t at = open + 1; at < tokens[open].partner; at = std::max(at, tokens[at].partner) + 1) {
    if (tokens[at].is(",") || (tokens[at].sort == Sort::Word && lowerCase(tokens[at].text) == "over")) return;
    if (tokens[at].is(tightComma)) commas.push_back(&tokens[at]);
  }
  if (commas.size() > 1)
    throw Malformed("the commas in " + function +
                    "(...) may mark decimals or part arguments; put a blank after those that part them");
  if (!commas.empty()) commas[0]->text = ",";
}

}  // namespace

std::vector<RuleToken> tokenizeRule(std::string_view text, bool decimalCommas) {
  std::vector<RuleToken> tokens;
  while (!(text = trim(text)).empty()) {
    const bool isNumber = tokens.emplace_back(takeToken(text)).sort == Sort::Number;
    if (!decimalCommas || !isNumber || text.size() < 2 || text[0] != ',' || !isDigit(text[1])) continue;
    tokens.push_back({Sort::Symbol, std::string(tightComma)});
    text.remove_prefix(1);
  }
  pairParentheses(tokens);
  for (std::size_t at = 1; at < tokens.size(); ++at) {
    if (tokens[at].is("(") && tokens[at - 1].sort == Sort::Word) findSeparator(tokens, at);
  }
  std::vector<RuleToken> joined;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens[at].is(tightComma)) {
      joined.back().text += "." + tokens[++at].text;
    } else {
      joined.push_back(std::move(tokens[at]));
    }
  }
  pairParentheses(joined);
  return joined;
}

}  // namespace hyperduce
