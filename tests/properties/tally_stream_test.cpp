// Streams under `--order probability`, whose records the engines tally: against the cpu, and against the host alone.

#include <fmt/format.h>
#include <simdjson.h>

#include <cmath>

#include "tests/support/fixture.hpp"
#include "tests/support/grammar.hpp"
#include "tests/support/posterior.hpp"

namespace hyperduce::test {
namespace {

using TalliedStreams = BackendTest;
ON_EVERY_BACKEND(TalliedStreams);

/// With and without `given`, which makes tables that the device does not have.
TEST_P(TalliedStreams, TakeFewLaunchesAndGiveTheBytesOfTheCpu) {
  constexpr int records = 200;
  std::string text = "SubClassOf(ObjectIntersectionOf(:F0 :F1) :S2) SubClassOf(ObjectIntersectionOf(:F2 :G) :S3)\n";
  for (int fault = 0; fault < 12; ++fault) {
    text += fmt::format(
        "SubClassOf(Annotation(<urn:hyperduce:probability> \"0.{1}\") :F{0} :S{0}) "
        "AnnotationAssertion(<urn:hyperduce:probability> :F{0} \"0.0{1}\")\n",
        fault, fault + 11);
  }
  std::string stream;
  for (int at = 0; at < records; ++at) {
    stream += fmt::format(R"({{"observed":["S{}","S{}"],"absent":["S{}"],"given":[{}]}})", at % 12, at % 7, 7 + at % 5,
                          at % 2 == 0 ? "" : "\"G\"") +
              "\n";
  }
  for (const unsigned size : {1U, 2U}) {
    std::vector<long> launches;
    const auto run = [&](Backend backend, const std::string& lines) {
      Settings own = settings;
      own.backend = backend;
      own.onStatistics = [&](const std::string& statistics) {
        const std::size_t place = statistics.find("kernel launches: ");
        launches.push_back(place == std::string::npos ? 0
                                                      : std::stol(statistics.substr(statistics.find(':', place) + 1)));
      };
      std::string output;
      load(text)
          .diagnoser({{}, {.order = Order::Probability, .maxSize = size, .why = size == 1}}, own)
          .diagnose({.file = file("stream", lines)}, [&](std::string_view more) { output += more; });
      return output;
    };
    run(GetParam(), "{\"given\":[\"G\"]}\n");
    const long setUp = launches.back();
    const std::string output = run(GetParam(), stream);
    EXPECT_LT(launches.back() - setUp, records / 10);
    EXPECT_EQ(std::ranges::count(output, '\n'), records);
    EXPECT_EQ(output, run(Backend::Cpu, stream));
  }
}

/// Tracking at the rate 1 forgets all, and so is the same question put to the host alone. The first faults are
/// entangled: none, a few, or so many that the engine is not asked.
TEST_P(TalliedStreams, WithEveryRefinementGiveWhatTheHostGivesAlone) {
  for (const unsigned seed : seeds(12)) {
    std::mt19937 random(seed);
    const unsigned entangled = std::array{0U, 6U, 0U, 70U}[seed % 4];
    const auto number = [](std::string_view property, const std::string& subject, double value) {
      return fmt::format("AnnotationAssertion(<urn:hyperduce:{}> {} \"{}\")\n", property, subject, value);
    };
    const auto chance = [&] { return static_cast<double>(1 + random() % 98) / 100; };
    std::string text = "SubClassOf(:F79 owl:Nothing) SubClassOf(ObjectIntersectionOf(:G :F78) :S1)\n";
    if (seed % 3 == 1) text += withChance("SubClassOf(:F77 owl:Nothing)", 0.3);
    for (unsigned sign = 0; sign < 24; ++sign) text += fmt::format("SubClassOf(:S{} :Kind{})\n", sign, sign / 2);
    for (unsigned fault = 0; fault < 80; ++fault) {
      text += number("probability", fmt::format(":F{}", fault), chance() / 10) +
              withChance(fmt::format("SubClassOf(:F{} :S{})\n", fault, random() % 24), chance());
      if (fault < entangled) text += withChance(fmt::format("SubClassOf(:F{} :Shared)\n", fault), chance());
    }
    text += withChance("SubClassOf(:Shared :S0)", 0.5);
    for (const auto& [name, value] : std::map<std::string, double>{{"nearMiss", 0.5},
                                                                   {"unmentioned", 0.2},
                                                                   {"furtherFault", 0.5},
                                                                   {"noFault", 2},
                                                                   {"sharpness", 0.7},
                                                                   {"trackedSharpness", 0.7},
                                                                   {"confidence", 1.5},
                                                                   {"trackedConfidence", 1.5},
                                                                   {"detection", seed % 5 == 4 ? 0.9 : 1}})
      text += number("model:" + name, "<urn:hyperduce:model>", value);
    SCOPED_TRACE(text);
    const Selection selection{.order = Order::Probability, .requireAll = seed % 6 == 2, .maxSize = 2};
    const Diagnoser diagnoser = load(text).diagnoser({{}, selection}, settings);
    const std::string stream =
        file("stream", fmt::format(R"({{"observed":["S0","S{}"],"absent":["S23"],"given":[{}]}})", 1 + seed % 3,
                                   seed % 2 == 0 ? "\"G\"" : ""));
    const auto probabilitiesAt = [&](double rate) {
      std::string output;
      diagnoser.diagnose({.file = stream, .track = rate}, [&](std::string_view more) { output += more; });
      simdjson::dom::parser parser;
      const simdjson::dom::element answer = parser.parse(output);
      std::vector<double> probabilities;
      for (const char* list : {"solutions", "faults"}) {
        for (const simdjson::dom::element each : answer[list])
          probabilities.push_back(std::log(each["probability"].get_double().value()));
      }
      return probabilities;
    };
    const std::vector<double> expected = probabilitiesAt(1);
    EXPECT_TRUE(selection.requireAll || expected.size() >= 60);
    EXPECT_THAT(probabilitiesAt(0), testing::Pointwise(testing::DoubleNear(1e-8), expected));
  }
}

}  // namespace
}  // namespace hyperduce::test
