#include <future>

#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using Library = BackendTest;
ON_EVERY_BACKEND(Library);

TEST_P(Library, SeveralThreadsQueryOneOntology) {
  const std::string folder = HYPERDUCE_SOURCE_DIR "/data/pump-station/";
  const Reasoner station({{folder + "station.ofn"}});
  const Diagnoser diagnoser = station.diagnoser({{folder + "faults.txt"}, {}}, settings);
  const auto askEverything = [&] {
    return written(station.realize(settings), Format::Ofn) +
           written(station.abduce({.observationFiles = {folder + "observations.txt"}}, settings), Format::Json) +
           written(station.explain({.axioms = {"'worn bearing' SubClassOf 'high vibration'"}}, settings),
                   Format::Text) +
           written(diagnoser.diagnose({{"low flow", "high current"}, {"lost phase"}, {}}), Format::Json) +
           written(diagnoser.diagnose({{"low flow", "high vibration"}, {}, {}}), Format::Json);
  };
  std::array<std::future<std::string>, 4> answers;
  for (auto& answer : answers) answer = std::async(std::launch::async, askEverything);
  const std::string expected = askEverything();
  for (auto& answer : answers) EXPECT_EQ(answer.get(), expected);
}

TEST_P(Library, ACancelledCallSaysSoAndNothingIsPrinted) {
  const std::atomic<bool> cancel = true;
  settings.cancel = &cancel;
  testing::internal::CaptureStderr();
  const Reasoner reasoner = load("SubClassOf(:A ObjectIntersectionOf(:B :C)) AsymmetricObjectProperty(:r)");
  const auto interrupted = testing::Contains("the run was interrupted");
  EXPECT_THAT(reasoner.classify(settings).incompleteBecause(), interrupted);
  EXPECT_THAT(reasoner.abduce({.observe = {"ClassAssertion(:B :a)"}}, settings).incompleteBecause(), interrupted);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST_P(Library, BadRequestsAreUsageErrors) {
  const Reasoner reasoner = load("SubClassOf(:A :B)");
  EXPECT_THROW(reasoner.abduce({}, settings), UsageError);
  EXPECT_THROW(reasoner.explain({}, settings), UsageError);
  EXPECT_THROW(written(reasoner.classify(settings), Format::Dot), UsageError);
}

}  // namespace
}  // namespace hyperduce::test
