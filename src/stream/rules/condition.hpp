// The `when` of a sensor rule. muParser does the arithmetic; texts and all that looks back in time are taken out of the
// formula and handed to it as variables. So are numbers, so that rules which differ only in those share one parser.
#pragma once

#include <memory>
#include <span>

#include "stream/rules/track.hpp"
#include "stream/table/columns.hpp"

namespace hyperduce {

/// The formulas that have been compiled. It must outlive its conditions, which are for one thread.
class Formulas {
 public:
  struct Formula;

  Formulas();
  Formulas(const Formulas&) = delete;
  Formulas& operator=(const Formulas&) = delete;
  ~Formulas();

  /// Its variables are v0, v1 and so on. Throws `Malformed`.
  Formula& compile(const std::string& text, std::size_t variables);

 private:
  HashMap<std::string, std::unique_ptr<Formula>> compiled_;
};

/// The commonest condition, a column against a number, which is decided without the parser.
struct Threshold {
  double limit;
  bool holdsBelow;
  bool holdsAt;
  bool holdsAbove;

  bool holdsFor(double value) const {
    return (holdsBelow && value < limit) || (holdsAt && value == limit) || (holdsAbove && value > limit);
  }
};

class SensorCondition {
 public:
  struct Input {
    std::string name;
    Columns::Reads reads;
  };

  /// Throws `Malformed`.
  SensorCondition(std::string_view text, bool decimalCommas, Formulas& formulas);

  /// Each use of a name, in order.
  const std::vector<Input>& inputs() const { return inputs_; }

  /// How many tracks it needs for each unit.
  std::size_t trackCount() const { return steps_.size() - 1; }
  bool needsTime() const;

  /// If it is no more than that.
  const std::optional<Threshold>& threshold() const { return threshold_; }

  /// `columns` are those of the inputs, and `readings` has a place for every column. NaN where it cannot be told.
  double evaluate(std::span<const Id> columns, std::span<const Reading* const> readings, Moment now,
                  std::span<Track> tracks) const;

 private:
  class Translator;

  struct Operand {
    enum class Sort : std::uint8_t { Constant, Number, IsText, Result };

    Sort sort;
    Id index = 0;  ///< of the input, or of the earlier step
    double constant = 0;
    std::string text = {};
  };

  /// All but the last feed a track.
  struct Step {
    std::vector<Operand> operands;
    Formulas::Formula* formula = nullptr;
    Statistic statistic = Statistic::Mean;
    Extent extent = {};
  };

  std::vector<Input> inputs_;
  std::vector<Step> steps_;
  std::optional<Threshold> threshold_;
};

}  // namespace hyperduce
