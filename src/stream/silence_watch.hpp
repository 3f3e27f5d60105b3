// A rule without its reading does not fire, which looks like a healthy plant. So missing readings are counted, and each
// cause is warned of once.
#pragma once

#include "stream/table/columns.hpp"
#include "support/monitor.hpp"

namespace hyperduce {

class SilenceWatch {
 public:
  SilenceWatch(const Columns& columns, const std::string& file, bool areHeld, Monitor& monitor)
      : columns_(columns), file_(file), areHeld_(areHeld), monitor_(monitor), states_(columns.size()) {}

  void note(std::span<const Reading> readings, std::size_t line);

  /// Warns of the columns that never came, and of readings that come apart, if that has not been done.
  void warnOfSilence();

  bool hasArrived(Id column) const { return states_[column].usable > 0; }

  /// Each column that some records lacked, and how many.
  std::vector<std::pair<std::string, std::size_t>> missing() const;

 private:
  struct State {
    std::size_t usable = 0;
    bool wasLost = false;
  };

  const Columns& columns_;
  const std::string& file_;
  bool areHeld_;
  Monitor& monitor_;
  std::vector<State> states_;
  std::size_t records_ = 0;
  std::size_t readings_ = 0;
  std::size_t lostColumns_ = 0;
  bool hasWarned_ = false;
};

}  // namespace hyperduce
