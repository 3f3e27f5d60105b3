// The chances of one record's signs under a set of faults: a product where they act independently, and counted where
// they do not. Unless faults clash or are entangled, its time does not grow with their number.
#pragma once

#include <map>

#include "engine/portable_math.hpp"
#include "probability/case.hpp"
#include "probability/interplay.hpp"

namespace hyperduce {

/// Without the cost of a pole error.
inline double logOf(double value) { return value > 0 ? std::log(value) : impossible; }

class Predictor {
 public:
  struct Column {
    double leak;
    Chance base;
    std::span<const Effect> exact;
    std::span<const Effect> entries;    ///< with near misses, if they count; but only once `blend` is empty
    std::span<const ColumnPart> blend;  ///< see `spellOutBlends`
    std::uint8_t entanglement;
    double error = 0;  ///< relative
  };

  /// The record and the deadline must outlive it.
  Predictor(const Case& record, Id largestSet, const Deadline& deadline);

  const Case& record() const { return record_; }
  const Deadline& deadline() const { return deadline_; }
  const std::vector<Column>& columns() const { return columns_; }
  Interplay& interplay() { return interplay_; }

  /// Turns each blend into entries, for one who reads whole columns.
  void spellOutBlends();

  bool isObserved(std::size_t sign) const { return sign < record_.observedCount; }
  Chance detected(const Chance& chance) const {
    const double detection = record_.detection;
    return {detection * chance.yes, 1 - detection + detection * chance.no, chance.slack};
  }

  /// That it is as the record says, from the detected chance of its class.
  double chanceOfSign(std::size_t sign, const Chance& chance) const {
    const double leak = columns_[sign].leak;
    return isObserved(sign) ? leak + (1 - leak) * chance.yes : (1 - leak) * chance.no;
  }

  /// The detected chances of the first signs, where the faults are independent.
  std::vector<Chance> multiply(std::span<const Id> set, std::size_t signs) const;

  /// Those of all signs, where they are not; nothing if the set is inconsistent. Throws `Stopped`.
  std::optional<std::vector<Chance>> count(std::span<const Id> set);

  /// For each sign, the chance that it is as the record says.
  std::vector<double> chancesOfSigns(std::span<const Id> set);

  /// The observations that the set may entail.
  std::vector<Word> explainedBy(std::span<const Id> set);

  /// By how much a likelihood so far may be off, since a chance was only bounded.
  double error() const;

  std::size_t work() const { return work_; }

  /// About how many entries it holds.
  std::size_t size() const;

 private:
  Column columnOf(const Sign& sign);
  std::span<const Effect> withClashers(const Effects& effects, const Chance& base, std::span<const Effect> entries);
  void indexEntangled();
  void noteSlack(std::size_t sign, const Chance& chance);
  Chance productOver(std::span<const Id> set, const Column& column, bool isRefined) const;
  std::optional<std::vector<Chance>> countTogether(std::span<const Id> set);

  const Case& record_;
  Id largestSet_;
  const Deadline& deadline_;
  std::vector<const Effects*> tables_;
  std::vector<Column> columns_;
  std::vector<std::vector<Effect>> merged_;  // columns that no table has
  Interplay interplay_;
  std::vector<const Chance*> listed_;  // by goal; all null between uses
  std::map<const Effects*, Counter::Workspace> workspaces_;
  std::size_t work_ = 0;
};

}  // namespace hyperduce
