// An episode is a stretch of one unit's records in which a fault is part of the leading diagnosis. It goes on over a
// short break, so that a noisy sensor does not cut it to pieces. Only the longest are kept.
#pragma once

#include "report/stream/record_answer.hpp"
#include "stream/stream_record.hpp"

namespace hyperduce {

/// Where a record stands in the stream.
struct Mark {
  std::size_t position = 0;
  Microseconds time = 0;
  std::string label = {};  ///< its time, or else its id

  static Mark of(const StreamRecord& record, std::size_t position);
};

struct Episode {
  enum class Role : std::uint8_t { Symptom, Rival, Unexplained };

  /// In how many of the episode's records something had a role.
  struct Count {
    Role role;
    Id mention;
    Id records;
  };

  std::string unit;
  Id fault;  ///< a mention; `noId` for the observations that the leading diagnosis leaves over
  Mark first;
  Mark last;
  Mark end;        ///< the unit's next record, without its label; `last` if there is none
  Id records = 0;  ///< in which it led
  Id breaks = 0;   ///< the others between the first and the last
  std::vector<Count> counts = {};

  /// The most frequent first.
  std::vector<Count> withRole(Role role) const;
};

class Episodes {
 public:
  static constexpr std::size_t mostKept = 300;

  /// For each good record, in order.
  void add(const StreamRecord& record, std::size_t position, const RecordAnswer& answer);

  /// Ends those that are still going on.
  void finish();

  /// After `finish`: the longest, in the order in which they began.
  const std::vector<Episode>& kept() const { return kept_; }

  /// Of faults, kept or not.
  std::size_t count() const { return count_; }

  std::string_view textOf(Id mention) const { return mentions_[mention].text; }
  Membership membershipOf(Id mention) const { return mentions_[mention].membership; }

  /// Lines for the closing summary.
  std::string summary() const;

 private:
  struct Open {
    Episode episode;
    Id silent = 0;  ///< records since its last
  };

  Id numberOf(const RecordAnswer::Mention& mention);
  void tally(Episode& episode, Episode::Role role, const std::vector<RecordAnswer::Mention>& mentions);
  Episode& extend(std::vector<Open>& open, Id fault, const StreamRecord& record, const Mark& mark);
  void close(Episode episode);

  std::vector<RecordAnswer::Mention> mentions_;
  HashMap<std::uint64_t, Id> ofMembership_;
  HashMap<std::string, Id> ofText_;
  std::vector<std::vector<Open>> open_;  // by unit
  std::vector<Episode> kept_;            // until the end, a heap with the briefest on top
  std::size_t count_ = 0;
};

/// The labels of its first and last record, or of its only one.
std::string spanOf(const Episode& episode);

/// "12 records", or "12 of 14 records".
std::string lengthOf(const Episode& episode);

}  // namespace hyperduce
