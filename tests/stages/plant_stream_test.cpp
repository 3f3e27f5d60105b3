// Streams about named individuals: their entries, rules for kinds, and what the person on shift is shown.

#include <fmt/format.h>

#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

class PlantStream : public BackendTest {
 protected:
  /// Two lines: a feeds b feeds c, and x feeds y.
  Diagnoser diagnoser(const std::string& more = "") {
    request.abducibleTermFiles = {file("faults", "Blocked")};
    return load(more + R"(
        SubClassOf(ObjectIntersectionOf(:Pipe :Blocked) :Low) SubClassOf(ObjectSomeValuesFrom(:fedBy :Low) :Low)
        SubClassOf(:Hose :Pipe) SubClassOf(:Shut :Low) ClassAssertion(:Pipe :a) ClassAssertion(:Hose :b)
        ClassAssertion(:Tank :c) ClassAssertion(:Pipe :x) ClassAssertion(:Pipe :y) ObjectPropertyAssertion(:fedBy :b :a)
        ObjectPropertyAssertion(:fedBy :c :b) ObjectPropertyAssertion(:fedBy :y :x))")
        .diagnoser(request, settings);
  }

  std::string run(const std::string& stream, const std::string& more = "") {
    options.file = file("stream", stream);
    options.onSummary = [&](const std::string& text) { summary = text; };
    std::string output;
    diagnoser(more).diagnose(options, [&](std::string_view piece) { output += piece; });
    return options.format == Format::Json ? shorten(output) : output;
  }

  DiagnoseRequest request{.individuals = "all"};
  StreamOptions options;
  std::string summary;
};
ON_EVERY_BACKEND(PlantStream);

TEST_P(PlantStream, TheNearestOfEqualFaultsLeads) {
  EXPECT_THAT(run(R"({"observed":["c Type Low"]})"), HasSubstr(R"j("leading":["ClassAssertion(:Blocked :b)"])j"));
  request.individuals = file("individuals", "a");
  EXPECT_THAT(run(R"({"observed":["c Type Low"]})"),
              AllOf(HasSubstr("(:Blocked :a)"), Not(HasSubstr("(:Blocked :b)"))));
}

TEST_P(PlantStream, AnyAssertionMayBeAnEntry) {
  request.selection = {.requireAll = true, .why = true, .verify = true};
  const Diagnoser plant = diagnoser();
  EXPECT_THAT(assumedIn(plant.diagnose({.observed = {"c Type fedBy some Low"},
                                        .given = {"b fedBy x"},
                                        .absent = {"ClassAssertion(:Blocked :b)", "y Type fedBy some Low"}})),
              testing::ElementsAre("ClassAssertion(:Blocked :a)"));
  EXPECT_THAT(errorOf([&] { plant.diagnose({.absent = {"b fedBy a"}}); }), HasSubstr("inconsistent"));
  EXPECT_THAT(errorOf([&] { plant.diagnose({.given = {"a Type Shut"}, .absent = {"c Type Low"}}); }),
              HasSubstr("inconsistent"));
  EXPECT_THAT(errorOf([&] { plant.diagnose({{"Low"}}); }), HasSubstr("is a class"));
  EXPECT_THAT(errorOf([&] { plant.diagnose({{"a Type Loww"}}); }), HasSubstr("did you mean 'Low'"));
  EXPECT_THAT(errorOf([&] { plant.diagnose({{"ClassAssertion(:Low :stranger)"}}); }), HasSubstr("does not name"));
  EXPECT_THAT(errorOf([&] { plant.diagnose({{"Low SubClassOf Pipe"}}); }), HasSubstr("not one assertion"));
}

TEST_P(PlantStream, OnlyWhatNeedsItIsSolvedAlone) {
  std::string statistics;
  settings.onStatistics = [&](const std::string& text) { statistics = text; };
  const std::string record = R"({"observed":["c Type Low"],"given":["x Type Shut"],"absent":["a Type Low"]})";
  for (const char* harmless :
       {"", "FunctionalObjectProperty(:fedBy)", "EquivalentClasses(:Pipe ObjectUnionOf(:Hose :Tube))"}) {
    EXPECT_THAT(run(record, harmless), HasSubstr("\"complete\":true"));
    EXPECT_THAT(statistics, Not(HasSubstr("solved alone"))) << harmless;
  }
  EXPECT_THAT(
      run(R"({"observed":["y Type Low"]})", "FunctionalObjectProperty(:fedBy) ObjectPropertyAssertion(:fedBy :y :b)"),
      HasSubstr("(:Blocked :a)"));
  EXPECT_THAT(statistics, HasSubstr("solved alone: 1"));
}

TEST_P(PlantStream, ARuleServesEachComponentOfItsKind) {
  options.tagsFile =
      file("tags", "tag,individual,reading\nF1,b,flow\nF2,c,flow\nF3,y,flow\nZ1,x,position\nT1,x,temprature");
  options.sensorsFile = file("sensors",
                             "class,individual,when,as\nLow,Pipe,flow < limit\nShut,,position = "
                             "'shut',given\nLow,a,on,absent\nLow,Tank,position = 'x'");
  options.format = Format::Csv;
  EXPECT_THAT(run("F1,F2,F3,Z1,limit,on\n1,1,1,shut,5,1\n"),
              HasSubstr("1,2,1,2,b Type Blocked,b Type Low | y Type Low,,true"));
  EXPECT_THAT(warnings, AllOf(Contains(HasSubstr("sensors:5: this rule serves no component")),
                              Contains(HasSubstr("tags:6: no rule reads 'temprature'"))));
  options.tagsFile.clear();
  EXPECT_THAT(errorOf([&] { run("x\n"); }), HasSubstr("sensors:2: a rule that names no individual needs"));
}

TEST_P(PlantStream, ARecordThatIsSolvedAloneSharesOutItsEvidenceToo) {
  run(R"({"observed":["a Type Low","c Type Low","x Type Low","y Type Low"]})", "ReflexiveObjectProperty(:near)");
  EXPECT_THAT(summary, HasSubstr("evidence: a Type Low, c Type Low\n"));
}

TEST_P(PlantStream, EpisodesHaveTheirOwnEvidenceAndOutlastABlip) {
  std::string stream;
  for (int minute = 0; minute < 12; ++minute) {
    const char* seen = minute == 8  ? ""
                       : minute < 2 ? R"("a Type Low","c Type Low","x Type Low","y Type Low")"
                                    : R"("a Type Low","c Type Low")";
    stream += fmt::format(
        "{{\"site\":\"<n>\",\"time\":\"2026-03-01 06:{:02}\",\"observed\":[{}]}}\n{{\"site\":2,\"time\":\"2026-03-01 "
        "06:{:02}\"}}\n",
        minute, seen, minute);
  }
  options.key = "site";
  options.format = Format::Html;
  const std::string page = run(stream);
  EXPECT_THAT(summary, AllOf(HasSubstr("<n>, a Type Blocked: 2026-03-01 06:00 to 2026-03-01 06:11 (11 of 12 records)\n "
                                       "     evidence: a Type Low, c Type Low\n"),
                             HasSubstr("<n>, x Type Blocked: 2026-03-01 06:00 to 2026-03-01 06:01 (2 records)\n      "
                                       "evidence: x Type Low, y Type Low\n")));
  EXPECT_THAT(page, AllOf(HasSubstr("<h3>&lt;n&gt;</h3>"), HasSubstr("<h3>2</h3>"), HasSubstr("</small>06:04</span>"),
                          HasSubstr("href=\"#e2\""), HasSubstr("id=\"e2\""), HasSubstr("<title>b</title>"),
                          HasSubstr(">fedBy</text>"), Not(HasSubstr("<n>"))));
}

}  // namespace
}  // namespace hyperduce::test
