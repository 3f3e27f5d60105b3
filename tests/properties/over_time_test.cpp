// Windows and rules over time, against looking at the whole past each time.

#include <gmock/gmock.h>

#include <numeric>
#include <random>

#include "stream/rules/track.hpp"
#include "stream/table/numbers.hpp"
#include "stream/window.hpp"

namespace hyperduce::test {
namespace {

Extent randomExtent(std::mt19937& random) { return {static_cast<std::int64_t>(1 + random() % 12), random() % 2 == 0}; }

std::int64_t ageOf(Moment then, Moment now, Extent extent) {
  return extent.isDuration ? now.time - then.time : now.record - then.record;
}

TEST(OverTime, AWindowKeepsWhatMostRecordsHave) {
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    const Extent extent = randomExtent(random);
    Window window;
    std::vector<std::pair<Moment, unsigned>> past;
    for (Moment now; now.record < 60; ++now.record, now.time += static_cast<Microseconds>(random() % 4)) {
      const auto evidenceOf = [](unsigned bits) {
        Evidence evidence;
        for (Id bit = 0; bit < 9; ++bit) {
          if ((bits >> bit & 1U) != 0 && bit < 6) evidence.memberships[bit % 3].push_back({bit, 0});
          if ((bits >> bit & 1U) != 0 && bit >= 6) evidence.assertions[bit % 2].push_back(std::to_string(bit));
        }
        return evidence;
      };
      Evidence evidence = evidenceOf(past.emplace_back(now, random()).second);
      unsigned majority = 0;
      for (unsigned bit = 0; bit < 9; ++bit) {
        int lead = 0;
        for (const auto& [then, bits] : past)
          lead += ageOf(then, now, extent) >= extent.length ? 0 : (bits >> bit & 1U) != 0 ? 1 : -1;
        majority |= lead > 0 ? 1U << bit : 0;
      }
      window.smooth(evidence, now, extent);
      ASSERT_EQ(evidence.memberships, evidenceOf(majority).memberships);
      ASSERT_EQ(evidence.assertions, evidenceOf(majority).assertions);
    }
  }
}

double plainStatistic(const std::vector<std::pair<Moment, double>>& past, Statistic statistic, Extent extent) {
  const auto [now, latest] = past.back();
  std::vector<double> values;
  double before = std::nan("");
  for (const auto& [then, value] : past)
    (ageOf(then, now, extent) < extent.length ? values.emplace_back() : before) = value;
  if (ageOf(past[0].first, now, extent) < extent.length - (extent.isDuration ? 0 : 1)) return std::nan("");
  const auto count = static_cast<double>(values.size());
  const double mean = std::reduce(values.begin(), values.end()) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const std::array all{mean, std::sqrt(squares / (count - 1)), std::ranges::min(values), std::ranges::max(values),
                       latest - before};
  return all.at(static_cast<std::size_t>(statistic));
}

TEST(OverTime, StatisticsAreThoseOfTheStretch) {
  std::mt19937 random(2);
  for (int round = 0; round < 200; ++round) {
    const Extent extent = randomExtent(random);
    const auto statistic = static_cast<Statistic>(round % 5);
    Track track;
    std::vector<std::pair<Moment, double>> past;
    for (Moment now; now.record < 80; ++now.record, now.time += static_cast<Microseconds>(random() % 4)) {
      if (random() % 5 == 0) continue;
      const double value = past.emplace_back(now, 1e6 + static_cast<double>(random() % 1000) / 7).second;
      ASSERT_THAT(track.add(value, now, statistic, extent),
                  testing::NanSensitiveDoubleNear(plainStatistic(past, statistic, extent), 1e-6));
    }
  }
}

TEST(Numbers, ShortDecimalsAreRoundedAsTheLibraryDoes) {
  std::mt19937_64 random(3);
  const NumberReader numbers(',');
  for (int round = 0; round < 20000; ++round) {
    std::string text = std::to_string(random()).substr(0, 1 + random() % 17);
    text.insert(1 + random() % text.size(), ".").insert(0, round % 2, '-');
    ASSERT_EQ(numbers.read(text), std::stod(text)) << text;
  }
}

}  // namespace
}  // namespace hyperduce::test
