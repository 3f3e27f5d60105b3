// Smooths noisy sensors: an entry counts where more than half of the records in the window have it.
#pragma once

#include "diagnose/evidence.hpp"
#include "support/extent.hpp"

namespace hyperduce {

/// For one unit. It keeps the runs of records that had each entry, so that a steady plant costs little however long the
/// window is.
class Window {
 public:
  /// Records come with successive numbers, and times that do not go back.
  void smooth(Evidence& evidence, Moment now, Extent extent);

 private:
  template <class Entry>
  struct Run {
    Evidence::List list;
    Entry entry;
    std::int64_t first;
    std::int64_t last;
  };

  template <class Entry>
  static void vote(std::vector<Run<Entry>>& runs, std::array<std::vector<Entry>, 3>& lists, std::int64_t first,
                   std::int64_t last);

  std::vector<Run<Membership>> memberships_;  // by list, entry and time
  std::vector<Run<std::string>> assertions_;
  std::vector<Microseconds> times_;  // of the latest records, for a duration
};

}  // namespace hyperduce
