// `diagnose --order probability`: each record alone, or with the belief of its unit.
#pragma once

#include "diagnose/case_refiner.hpp"
#include "diagnose/diagnosis.hpp"
#include "diagnose/suggester.hpp"
#include "probability/tracker.hpp"
#include "support/unit_slots.hpp"

namespace hyperduce {

class ProbableModel final : public Diagnostician {
 public:
  /// See `CauseModel`. Each diagnosis has up to so many `suggestions`.
  ProbableModel(const Ontology& ontology, const NameResolver& resolver, const ChanceTable& table,
                const Abducibles& abducibles, bool isPlant, const SearchOptions& options, std::size_t suggestions,
                const Runtime& runtime);

  void diagnose(std::span<const Evidence> records, const Receiver& receive) const override;

  /// What one stream remembers.
  struct Tracking {
    Tracker tracker;
    HashMap<Id, Tracker::Belief> beliefs = {};  ///< by unit
  };

  Tracking startTracking(double rate) const { return {Tracker(ranker_, rate)}; }

  /// The records of each unit are taken in order, and units side by side.
  void track(std::span<const Evidence> records, std::span<const UnitSlot> units, Tracking& tracking,
             const Receiver& receive) const;

 private:
  struct Waiting;

  const Tallier& tallier() const;
  std::optional<CauseModel::Prepared> prepare(std::size_t at, const Evidence& evidence, Deadline& deadline,
                                              const Receiver& receive) const;
  Diagnosis conclude(const Evidence& evidence, const Shortfalls& gaps, const Deadline& deadline,
                     const std::function<Ranking()>& rank) const;
  std::unique_ptr<Waiting> begin(std::size_t at, const Evidence& evidence, const Receiver& receive) const;
  void end(Waiting& waiting, const Evidence& evidence, const Tally& tally, const Receiver& receive) const;
  void endTogether(std::span<std::unique_ptr<Waiting>> waiting, std::span<const Evidence> records,
                   const Receiver& receive) const;

  const Runtime& runtime_;
  CauseModel causes_;
  CaseRefiner refiner_;
  Ranker ranker_;
  Suggester suggester_;
  TallyTable tallyTable_;

  mutable std::mutex mutex_;
  mutable std::unique_ptr<Tallier> tallier_;
};

}  // namespace hyperduce
