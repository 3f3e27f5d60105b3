#include "report/stream/time_axis.hpp"

#include <fmt/core.h>

namespace hyperduce {
namespace {

constexpr std::size_t mostTicks = 8;

/// The least round length of time that gives no more ticks than fit.
Microseconds stepFor(Microseconds length) {
  constexpr std::array roundSeconds{1,   2,    5,    10,   15,    30,    60,    120,   300,    600,
                                    900, 1800, 3600, 7200, 10800, 21600, 43200, 86400, 172800, 604800};
  const auto fits = [&](Microseconds step) { return length / step < static_cast<Microseconds>(mostTicks); };
  for (Microseconds power = 1; power < oneSecond; power *= 10) {
    for (const Microseconds step : {power, 2 * power, 5 * power}) {
      if (fits(step)) return step;
    }
  }
  for (const int seconds : roundSeconds) {
    if (fits(seconds * oneSecond)) return seconds * oneSecond;
  }
  Microseconds step = roundSeconds.back() * oneSecond;
  while (!fits(step)) step *= 2;
  return step;
}

std::string elapsedText(Microseconds time, Microseconds step) {
  const auto [unit, name] = step >= oneDay      ? std::pair(oneDay, "d")
                            : step >= oneHour   ? std::pair(oneHour, "h")
                            : step >= oneMinute ? std::pair(oneMinute, "min")
                                                : std::pair(oneSecond, "s");
  return fmt::format("{:.12g} {}", static_cast<double>(time) / static_cast<double>(unit), name);
}

}  // namespace

void TimeAxis::add(const StreamRecord& record, std::size_t position) {
  const bool isFirst = !sort_;
  if (isFirst) zone_ = record.time.zone;
  sort_ = isFirst || sort_ == record.time.sort ? record.time.sort : Time::Sort::Unknown;
  if (isFirst || record.time.at < first_.time) first_ = Mark::of(record, position);
  if (isFirst || record.time.at >= last_.time) last_ = Mark::of(record, position);
  positions_ = position + 1;
  if (position % stride_ != 0) return;
  samples_.push_back(Mark::of(record, position));
  if (samples_.size() <= mostTicks) return;
  stride_ *= 2;
  std::erase_if(samples_, [&](const Mark& mark) { return mark.position % stride_ != 0; });
}

double TimeAxis::percentOf(const Mark& mark) const {
  const double share =
      showsTime() ? static_cast<double>(mark.time - first_.time) / static_cast<double>(last_.time - first_.time)
                  : static_cast<double>(mark.position) / static_cast<double>(std::max<std::size_t>(positions_, 1));
  return 100 * std::clamp(share, 0.0, 1.0);
}

std::vector<TimeAxis::Tick> TimeAxis::ticks() const {
  std::vector<Tick> ticks;
  if (!showsTime()) {
    for (const Mark& mark : samples_) ticks.push_back({percentOf(mark), mark.label});
    return ticks;
  }
  const Microseconds step = stepFor(last_.time - first_.time);
  const Microseconds start = first_.time + zone_;
  std::string date;
  for (Microseconds local = start + (step - start % step) % step; local - zone_ <= last_.time; local += step) {
    Tick& tick = ticks.emplace_back(Tick{percentOf({0, local - zone_}), clockText(local)});
    if (step >= oneMinute) tick.label.resize(5);
    if (sort_ == Time::Sort::Elapsed || (sort_ == Time::Sort::Clock && step >= oneDay))
      tick.label = elapsedText(local, step);
    if (sort_ == Time::Sort::Date && step >= oneDay) tick.label = dateText(local);
    if (sort_ == Time::Sort::Date && step < oneDay && date != dateText(local)) tick.date = date = dateText(local);
  }
  return ticks;
}

}  // namespace hyperduce
