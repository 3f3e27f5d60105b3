// The scale of a timeline: time if every good record has one, and otherwise the order of the records.
#pragma once

#include "report/stream/episodes.hpp"

namespace hyperduce {

class TimeAxis {
 public:
  struct Tick {
    double percent;
    std::string label;
    std::string date = {};  ///< where it differs from the tick before
  };

  void add(const StreamRecord& record, std::size_t position);

  bool showsTime() const { return sort_ && *sort_ != Time::Sort::Unknown && first_.time < last_.time; }
  const Mark& first() const { return first_; }
  const Mark& last() const { return last_; }

  /// From 0 to 100.
  double percentOf(const Mark& mark) const;

  /// At round times, or at even steps with the records' names.
  std::vector<Tick> ticks() const;

 private:
  std::optional<Time::Sort> sort_;
  Microseconds zone_ = 0;
  Mark first_;
  Mark last_;
  std::size_t positions_ = 0;
  std::vector<Mark> samples_;  // one record in `stride_`
  std::size_t stride_ = 1;
};

}  // namespace hyperduce
