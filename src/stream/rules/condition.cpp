#include "stream/rules/condition.hpp"

#include <muParser.h>

#include <cmath>

#include "stream/rules/tokens.hpp"
#include "stream/table/states.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace hyperduce {

struct Formulas::Formula {
  mu::Parser parser;
  std::vector<double> variables;
};

namespace {

/// 1 < x < 5 would compare a truth value with 5.
void refuseChainedComparisons(std::string_view formula) {
  std::vector<bool> compared{false};
  for (std::size_t at = 0; at < formula.size(); ++at) {
    const char c = formula[at];
    if (c == '(') compared.push_back(false);
    if (c == ')' && compared.size() > 1) compared.pop_back();
    if (c == '&' || c == '|' || c == '?' || c == ':' || c == ',') compared.back() = false;
    if (c != '<' && c != '>' && c != '=') continue;
    if (compared.back()) throw Malformed("comparisons cannot be chained; join them with 'and'");
    compared.back() = true;
    if (formula.substr(at + 1).starts_with('=')) ++at;
  }
}

std::optional<Statistic> statisticNamed(std::string_view function) {
  constexpr std::array names{"mean average avg", "deviation stddev std", "minimum min", "maximum max", "change delta"};
  const auto* const found = std::ranges::find_if(names, [&](const char* words) { return isAmong(function, words); });
  return found == names.end() ? std::nullopt : std::optional(static_cast<Statistic>(found - names.begin()));
}

std::optional<Threshold> thresholdIn(std::span<const RuleToken> tokens) {
  const bool isNegative = tokens.size() == 4 && tokens[2].is("-");
  if (tokens.size() != (isNegative ? 4 : 3) || !tokens[0].isName() || tokens[1].sort != RuleToken::Sort::Symbol ||
      tokens.back().sort != RuleToken::Sort::Number)
    return std::nullopt;
  const std::string& sign = tokens[1].text;
  const std::optional<double> limit = parseNumber(tokens.back().text);
  if (!limit || !isAmong(sign, "< <= == != >= >")) return std::nullopt;
  return Threshold{isNegative ? -*limit : *limit, isAmong(sign, "< <= !="), isAmong(sign, "<= == >="),
                   isAmong(sign, "> >= !=")};
}

}  // namespace

Formulas::Formulas() = default;
Formulas::~Formulas() = default;

Formulas::Formula& Formulas::compile(const std::string& text, std::size_t variables) {
  if (const auto known = compiled_.find(text); known != compiled_.end()) return *known->second;
  refuseChainedComparisons(text);
  auto formula = std::make_unique<Formula>();
  formula->variables.resize(variables);
  mu::Parser& parser = formula->parser;
  try {
    parser.DefineInfixOprt(
        "!", [](double value) { return value == 0 ? 1.0 : 0.0; }, mu::prCMP - 1);
    for (std::size_t at = 0; at < variables; ++at) parser.DefineVar("v" + std::to_string(at), &formula->variables[at]);
    parser.SetExpr(text);
    parser.Eval();
  } catch (const mu::Parser::exception_type& problem) {
    const std::string& message = problem.GetMsg();
    const std::string_view token = trim(problem.GetToken());
    if (problem.GetCode() == mu::ecUNASSIGNABLE_TOKEN && !token.empty()) {
      throw Malformed(isLetter(token[0]) ? "there is no function " + quote(token.substr(0, token.find_first_of("( ")))
                                         : quote(token.substr(0, token.find(' '))) + " is not understood here");
    }
    throw Malformed(printable(message.substr(0, std::min(message.find(" found at"), message.find(" at ")))));
  }
  if (parser.GetNumResults() != 1) throw Malformed("it has a stray comma; write decimals with a point");
  return *compiled_.emplace(text, std::move(formula)).first->second;
}

/// Descends through parentheses. Each function translates the tokens from `begin` up to `end`.
class SensorCondition::Translator {
 public:
  Translator(SensorCondition& condition, std::vector<RuleToken> tokens, Formulas& formulas)
      : condition_(condition), tokens_(std::move(tokens)), formulas_(formulas) {}

  void run() { addStep(0, tokens_.size(), Statistic::Mean, {}); }

 private:
  using Token = RuleToken::Sort;

  struct Draft {
    std::string text;
    std::vector<Operand> operands;

    void add(Operand operand) {
      text += " v" + std::to_string(operands.size()) + " ";
      operands.push_back(std::move(operand));
    }
  };

  /// Passes over what is in parentheses.
  std::size_t after(std::size_t at) const { return std::max(at, tokens_[at].partner) + 1; }

  /// Only where an operator should stand, so that a column may still have that name.
  std::size_t findKeyword(std::string_view word, std::size_t begin, std::size_t end) const {
    for (std::size_t at = begin; at < end; at = after(at)) {
      if (at > begin && tokens_[at - 1].endsOperand() && tokens_[at].sort == Token::Word &&
          lowerCase(tokens_[at].text) == word)
        return at;
    }
    return end;
  }

  std::optional<Extent> extentIn(std::size_t begin, std::size_t end) const {
    std::string text;
    for (std::size_t at = begin; at < end; ++at) {
      const bool isFiller = text.empty() && isAmong(lowerCase(tokens_[at].text), "at least the last");
      if (!isFiller) text += tokens_[at].text + " ";
    }
    return parseExtent(text);
  }

  Operand addStep(std::size_t begin, std::size_t end, Statistic statistic, Extent extent) {
    Draft draft;
    translate(begin, end, draft);
    Formulas::Formula& formula = formulas_.compile(draft.text, draft.operands.size());
    condition_.steps_.push_back({std::move(draft.operands), &formula, statistic, extent});
    return {Operand::Sort::Result, countOf(condition_.steps_) - 1};
  }

  /// The token at `mark` parts a formula from how far to look back.
  Operand lookBack(std::size_t begin, std::size_t mark, std::size_t end, Statistic statistic) {
    const std::optional<Extent> extent = extentIn(mark + 1, end);
    if (!extent)
      throw Malformed("after " + quote(tokens_[mark].text) + " must come a length such as '10 rows' or '5 min'");
    return addStep(begin, mark, statistic, *extent);
  }

  void translate(std::size_t begin, std::size_t end, Draft& draft) {
    bool followsInstant = false;
    for (std::size_t start = begin, at = begin; at <= end; at = at == end ? end + 1 : after(at)) {
      if (at < end && !(tokens_[at].sort == Token::Symbol && isAmong(tokens_[at].text, "&& || ? : ,"))) continue;
      const std::size_t keyword = findKeyword("for", start, at);
      if (keyword < at && followsInstant)
        throw Malformed("'for' may mean the last comparison or all of them; say which with parentheses");
      keyword < at ? draft.add(lookBack(start, keyword, at, Statistic::Lasting)) : translateClause(start, at, draft);
      followsInstant = keyword == at && at < end && isAmong(tokens_[at].text, "&& ||");
      if (at < end) draft.text += tokens_[at].text;
      start = at + 1;
    }
  }

  void translateClause(std::size_t begin, std::size_t end, Draft& draft) {
    for (std::size_t at = begin; at < end; at = after(at)) {
      const RuleToken& token = tokens_[at];
      if (at > begin && tokens_[at - 1].endsOperand() && (token.sort != Token::Symbol || token.is("("))) {
        throw Malformed(lowerCase(token.text) == "over"
                            ? "'over' belongs inside mean, deviation, min, max or change"
                            : "an operator is missing before " + quote(token.text) +
                                  (token.isName() ? "; a name with blanks needs `backticks`" : ""));
      }
      if (at + 2 < end && (token.sort == Token::Text || (token.isName() && tokens_[at + 2].sort == Token::Text))) {
        compareText(at, draft);
        at += 2;
      } else if (token.sort == Token::Word && at + 1 < end && tokens_[at + 1].is("(")) {
        call(lowerCase(token.text), ++at, draft);
      } else if (token.is("(")) {
        enclose(at, draft);
      } else if (token.sort == Token::Symbol) {
        draft.text += token.text;
      } else {
        draft.add(operandOf(token));
      }
    }
  }

  void enclose(std::size_t open, Draft& draft) {
    draft.text += '(';
    translate(open + 1, tokens_[open].partner, draft);
    draft.text += ')';
  }

  Id inputFor(const RuleToken& name, Columns::Reads reads) {
    condition_.inputs_.push_back({name.text, reads});
    return countOf(condition_.inputs_) - 1;
  }

  static Malformed misplaced(const RuleToken& text) {
    return Malformed{"the text " + quote(text.text) +
                     " can only be compared with a column, by = or !=; a column's name goes in `backticks`"};
  }

  Operand operandOf(const RuleToken& token) {
    if (token.sort == Token::Text) throw misplaced(token);
    if (token.isName()) return {Operand::Sort::Number, inputFor(token, Columns::Reads::Number)};
    const std::optional<double> number = parseNumber(token.text);
    if (!number) throw Malformed(quote(token.text) + " is not a number");
    return {Operand::Sort::Constant, 0, *number};
  }

  void compareText(std::size_t at, Draft& draft) {
    const bool isTextFirst = tokens_[at].sort == Token::Text;
    const RuleToken& text = tokens_[isTextFirst ? at : at + 2];
    const RuleToken& name = tokens_[isTextFirst ? at + 2 : at];
    if (!name.isName() || !(tokens_[at + 1].is("==") || tokens_[at + 1].is("!="))) throw misplaced(text);
    draft.add({Operand::Sort::IsText, inputFor(name, Columns::Reads::Text), 0, columnKey(text.text)});
    draft.text += tokens_[at + 1].text + "1";
  }

  /// min(flow, 10) is muParser's, so with those functions a comma starts an extent only if a unit follows.
  void call(const std::string& function, std::size_t open, Draft& draft) {
    const std::size_t end = tokens_[open].partner;
    const std::optional<Statistic> statistic = statisticNamed(function);
    const bool isArithmetic = isAmong(function, "min max avg");
    std::size_t mark = findKeyword("over", open + 1, end);
    for (std::size_t at = open + 1; at < end && mark == end; at = after(at)) {
      if (tokens_[at].is(",") && extentIn(at + 1, end) && (!isArithmetic || at + 2 < end)) mark = at;
    }
    if (statistic && mark < end) return draft.add(lookBack(open + 1, mark, end, *statistic));
    if (statistic && !isArithmetic)
      throw Malformed("say how far to look back, as in " + function + "(flow over 10 min)");
    draft.text += " " + function;
    enclose(open, draft);
  }

  SensorCondition& condition_;
  std::vector<RuleToken> tokens_;
  Formulas& formulas_;
};

SensorCondition::SensorCondition(std::string_view text, bool decimalCommas, Formulas& formulas) {
  try {
    std::vector<RuleToken> tokens = tokenizeRule(text, decimalCommas);
    threshold_ = thresholdIn(tokens);
    Translator(*this, std::move(tokens), formulas).run();
  } catch (const Malformed& problem) {
    throw Malformed("cannot read the condition " + quote(text) + ": " + problem.what());
  }
}

bool SensorCondition::needsTime() const {
  return std::ranges::any_of(steps_, [](const Step& step) { return step.extent.isDuration; });
}

double SensorCondition::evaluate(std::span<const Id> columns, std::span<const Reading* const> readings, Moment now,
                                 std::span<Track> tracks) const {
  const double unknown = std::nan("");
  std::vector<double> results;
  const auto valueOf = [&](const Operand& operand) {
    if (operand.sort == Operand::Sort::Constant) return operand.constant;
    if (operand.sort == Operand::Sort::Result) return results[operand.index];
    const Reading* reading = readings[columns[operand.index]];
    if (reading == nullptr || operand.sort == Operand::Sort::Number)
      return reading == nullptr ? unknown : reading->number;
    return isSameState(columnKey(reading->text), operand.text) ? 1 : isFailedState(reading->text) ? unknown : 0;
  };
  for (const Step& step : steps_) {
    bool isKnown = true;
    for (std::size_t at = 0; at < step.operands.size(); ++at)
      isKnown &= !std::isnan(step.formula->variables[at] = valueOf(step.operands[at]));
    const double value = isKnown ? step.formula->parser.Eval() : unknown;
    if (&step == &steps_.back()) return value;
    results.push_back(std::isfinite(value) ? tracks[results.size()].add(value, now, step.statistic, step.extent)
                                           : unknown);
  }
  return unknown;
}

}  // namespace hyperduce
