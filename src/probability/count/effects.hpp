// What each single fault does to each goal, as a sparse matrix, and where faults do not act independently.
#pragma once

#include "probability/count/counter.hpp"
#include "probability/count/entanglement.hpp"

namespace hyperduce {

class Effects {
 public:
  /// The graph's hypotheses are the faults. Unless it is `forSets`, only single faults may be asked about. When the
  /// deadline passes, it throws `Stopped`.
  Effects(ChanceGraph graph, bool forSets, const Deadline& deadline);

  const ChanceGraph& graph() const { return graph_; }
  const Counter& counter() const { return counter_; }
  Id faultCount() const { return graph_.hypothesisCount; }

  /// By fault. One that is left out has no effect on the goal, unless it is among the `clashers`.
  std::span<const Effect> column(Id goal) const { return columns_[goal]; }

  /// All the columns, one after another.
  std::span<const Effect> all() const { return columns_.values; }

  /// The sum over all the faults of the chance that each adds to the goal.
  double causesOf(Id goal) const { return causes_[goal]; }

  /// Bits of `Entanglement::Cause`. With none, the faults of its column act on it independently, as in a noisy OR.
  /// Otherwise the column has every fault that could contribute to it.
  std::uint8_t entanglementOf(Id goal) const { return entanglements_[goal]; }

  /// The vertices at which a fault may meet another, and the faults that may meet at one.
  std::span<const Id> meetingsOf(Id fault) const { return meetingsOf_[fault]; }
  std::span<const Id> faultsAt(Id meeting) const { return faultsAt_[meeting]; }

  /// Those that are inconsistent alone.
  const std::vector<Id>& inconsistent() const { return inconsistent_; }

  /// Those that may be inconsistent together, where they meet.
  const std::vector<Id>& rivals() const { return rivals_; }

  /// Those that may contribute to a clash by chance, and so to every goal, with the chance of that clash.
  const std::vector<Effect>& clashers() const { return clashers_; }

  /// Whether some chance was out of reach.
  bool hasBounds() const { return hasBounds_; }

  /// For counting one set of faults.
  std::size_t workForSet() const;

 private:
  ChanceGraph graph_;
  Counter counter_;
  Csr<Effect> columns_;
  std::vector<double> causes_;
  std::vector<std::uint8_t> entanglements_;
  Csr<Id> meetingsOf_;
  Csr<Id> faultsAt_;
  std::vector<Id> inconsistent_;
  std::vector<Id> rivals_;
  std::vector<Effect> clashers_;
  bool hasBounds_ = false;
};

}  // namespace hyperduce
