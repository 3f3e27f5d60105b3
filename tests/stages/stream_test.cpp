#include <simdjson.h>
#include <zlib.h>

#include "report/escape.hpp"
#include "stream/answer_cache.hpp"
#include "support/input_file.hpp"
#include "support/text.hpp"
#include "tests/support/fixture.hpp"

namespace hyperduce::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Streaming : public BackendTest {
 protected:
  std::string run(const std::string& stream, const std::string& sensors = "") {
    options.file = file("stream", stream);
    options.sensorsFile = sensors.empty() ? "" : file("sensors", sensors);
    options.onSummary = [&](const std::string& text) { summary = text; };
    output.clear();
    bad = load("SubClassOf(:Dry :Hot) SubClassOf(:Leak :Low) Declaration(Class(:Odd))")
              .diagnoser({{file("faults", "Dry\nLeak")}, {.verify = true}}, settings)
              .diagnose(options, [&](std::string_view piece) { output += piece; });
    return output;
  }

  /// For each record, its id and then its last solution's faults or its error.
  Strings faultsIn(const std::string& stream,
                   const std::string& sensors = "class,when\nHot,`öl temp` > 80.5\nLow,flow < 2") {
    const std::string shortened = shorten(run(stream, sensors));
    simdjson::dom::parser parser;
    Strings answers;
    for (std::string_view rest = shortened; !rest.empty();) {
      const simdjson::dom::element record = parser.parse(std::string(takeUntil(rest, '\n')));
      const bool failed = record["error"].error() == simdjson::SUCCESS;
      const std::size_t last = failed ? 0 : record["solutions"].get_array().size() - 1;
      std::string text = simdjson::minify(record["id"]) + " " +
                         simdjson::minify(failed ? record["error"] : record["solutions"].at(last)["assume"]);
      std::erase(text, '"');
      answers.push_back(text);
    }
    return answers;
  }

  StreamOptions options;
  std::string output;
  std::string summary;
  std::size_t bad = 0;
};
ON_EVERY_BACKEND(Streaming);

TEST_P(Streaming, ExportsOfEveryKindGiveTheCleanResult) {
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("id\t\xF6l temp\tflow\r\na\t80.6\t3\r\nb\t80.4\t1.5\r\n")) utf16 += {c, '\0'};
  for (const std::string& stream :
       Strings{"id,öl temp,flow\na,80.6,3\nb,80.4,1.5\n", "\xEF\xBB\xBFid;öl temp;flow\r\na;80,6;3\r\nb;80,4;1,5",
               utf16, "id,\xF6l temp,flow\ra,80.6,3\rb,80.4,1.5\r", "id,öl temp,flow\n,°C,m3/h\na,80.6,3\nb,80.4,1.5\n",
               "Plant 7 export\n\n FLOW , Öl  Temp ,ID,note\n3,\"80.6\",a,\"x,\ny\"\n,,,\n1.5,80.4,b,\n",
               "{\"id\":\"a\",\"öl temp\":80.6}\n\n{\"id\":\"b\",\"öl temp\":null,\"flow\":\"1.5\"}\n"}) {
    EXPECT_THAT(faultsIn(stream), ElementsAre("a [:Dry]", "b [:Leak]")) << stream;
  }
}

TEST_P(Streaming, ABadRowNamesItsCauseAndTheStreamGoesOn) {
  EXPECT_THAT(
      faultsIn("id,öl temp,flow\na,\"1,234\",3\nb,8O,3\nc,80,6,3\nd,,NaN\ne,90,1\n"),
      ElementsAre(HasSubstr("stream:2: in the column 'öl temp', '1,234' is ambiguous"),
                  HasSubstr("'8O' is not a number"), HasSubstr("the row has 4 cells"), "d []", "e [:Dry,:Leak]"));
  EXPECT_EQ(bad, 3);
  EXPECT_THAT(faultsIn("id,öl temp,flow\n,90,3\nTotal,90,3\n"), ElementsAre("null [:Dry]", HasSubstr("totals")));
  EXPECT_THAT(faultsIn("{\"id\":1,\"observed\":[\"Hoot\"]}\nnonsense\n{\"id\":3,\"observed\":[\"Hot\"]}", ""),
              ElementsAre(HasSubstr("did you mean 'Hot'?"), testing::StartsWith("null "), "3 [:Dry]"));
}

TEST_P(Streaming, ABadHeaderOrRuleIsRefused) {
  EXPECT_THAT(errorOf([&] { faultsIn("id,flow\na,1\n"); }),
              HasSubstr("stream:1: the header lacks the column 'öl temp'"));
  EXPECT_THAT(errorOf([&] { faultsIn("x\n1\n", "class,when\nHot,1 < x < 5"); }),
              HasSubstr("sensors:2: cannot read the condition '1 < x < 5': comparisons cannot be chained"));
  EXPECT_THAT(errorOf([&] { faultsIn("x\n1\n", "class,when\nHot,x >"); }), HasSubstr("sensors:2: cannot read"));
  EXPECT_THAT(errorOf([&] { faultsIn("x\n1\n", "class,when\nHot,oil temp > 1"); }), HasSubstr("before 'temp'"));
}

TEST_P(Streaming, SensorsMayGiveAndRuleOutClasses) {
  EXPECT_THAT(faultsIn("x\n1\n2\n3\n", "class,when,as\nHot,x > 0\nDry,x = 2,absent\nDry,not x < 3,given"),
              ElementsAre("1 [:Dry]", "2 []", "3 []"));
}

TEST_P(Streaming, AWindowIgnoresABlipAndChangesOnlyDropsRepeats) {
  options.window = 3;
  options.changesOnly = true;
  EXPECT_THAT(faultsIn("x\n0\n0\n1\n0\n0\n1\n1\n1\n0\n0\n", "class,when\nHot,x"),
              ElementsAre("1 []", "7 [:Dry]", "10 []"));
}

TEST_P(Streaming, OutputKeepsItsOrderWithAnyCacheAndThreads) {
  std::string stream = "x,y\n";
  for (int row = 0; row < 1100; ++row) stream += std::to_string(row % 7) + "," + std::to_string(row % 3) + "\n";
  const std::string sensors = "class,when\nHot,x > 4\nLow,y = 0\nOdd,x = 1";
  const std::string cached = run(stream, sensors);
  EXPECT_THAT(summary, testing::AllOf(HasSubstr("1100 records"), HasSubstr("left unexplained:\n     157  Odd")));
  options.cacheMebibytes = 0;
  settings.threads = 3;
  EXPECT_EQ(run(stream, sensors), cached);
}

TEST_P(Streaming, IdsStayTextInSpreadsheetsAndPages) {
  options.format = Format::Csv;
  EXPECT_THAT(run(R"j({"id":"=SUM(1,2)","observed":[]})j"), HasSubstr("\n\"'=SUM(1,2)\","));
  options.format = Format::Html;
  EXPECT_THAT(run(R"({"id":"<b>","observed":["Hot"]})"),
              testing::AllOf(HasSubstr("&lt;b&gt;"), testing::Not(HasSubstr("<b>"))));
}

TEST_P(Streaming, ACancelledStreamNamesTheFirstRecordThatItLeaves) {
  std::atomic<bool> cancel = false;
  settings.cancel = &cancel;
  options.onBadRecord = [&](const std::string&) { cancel = true; };
  std::string stream = "x\n1.2.3\n";
  for (std::size_t row = 0; row < 3 * tuning::recordsInBatch; ++row) stream += "1\n";
  for (const unsigned threads : {1, 2}) {  // with two, the second batch is begun before the first is written
    settings.threads = threads;
    cancel = false;
    const Strings answers = faultsIn(stream, "class,when\nHot,x");
    ASSERT_EQ(answers.size(), threads * tuning::recordsInBatch + 1);
    EXPECT_THAT(answers.back(),
                HasSubstr("stream:" + std::to_string(answers.size() + 1) + ": the run was interrupted"));
    EXPECT_EQ(bad, 2);
    EXPECT_THAT(summary, HasSubstr("the stream was cut short"));
  }
}

TEST_P(Streaming, ACancelledStreamNamesARecordThatWasReadAhead) {
  std::atomic<bool> cancel = false;
  settings.cancel = &cancel;
  settings.threads = 2;
  settings.onWarning = [&](const std::string& text) { cancel = cancel || text.find("goes back") != std::string::npos; };
  options.window = 2;
  std::string stream = "time,x\n";
  for (std::size_t row = 0; row < 3 * tuning::recordsInBatch; ++row)
    stream += std::to_string(1700000000 + row % (tuning::recordsInBatch + 9)) + ",1\n";
  const Strings answers = faultsIn(stream, "class,when\nHot,x");
  ASSERT_EQ(answers.size(), tuning::recordsInBatch + 1);
  EXPECT_THAT(answers.back(), HasSubstr("stream:" + std::to_string(answers.size() + 1) + ": the run was interrupted"));
  EXPECT_EQ(bad, 1);
}

TEST_P(Streaming, AStreamThatBreaksOffIsAnsweredSoFarAndSaysSo) {
  const std::string path = file("packed", "");
  gzFile packed = gzopen(path.c_str(), "wb");
  gzputs(packed, "id,x\nearly,1\n");
  gzclose(packed);
  std::string stream;
  for (InputFile input(path); input.readSome(stream);) {
  }
  stream.resize(stream.size() - 4);
  for (const Format format : {Format::Csv, Format::Text, Format::Html}) {
    options.format = format;
    EXPECT_THAT(errorOf([&] { run(stream, "class,when\nHot,x"); }), HasSubstr("cut short"));
    EXPECT_THAT(output, testing::ContainsRegex("[Ii]ncomplete: .*the gzip data is cut short"));
    EXPECT_THAT(output, HasSubstr("early"));
  }
}

TEST_P(Streaming, TheTableThePageAndTheSummarySayWhatWasVerified) {
  options.format = Format::Text;
  EXPECT_THAT(run("x\n1\n1\n", "class,when\nHot,x"), HasSubstr("Verified by "));
  EXPECT_THAT(summary, HasSubstr("2  verified by "));
  options.format = Format::Html;
  EXPECT_THAT(run("x\n1\n1\n", "class,when\nHot,x"), HasSubstr("2 records, verified by "));
}

TEST(ControlCodes, AreToldFromOtherTextByteByByte) {
  EXPECT_EQ(printable("a\x1B\x7F\xC2\x9B\xE2\x80\xA8z"), "a    z");
  EXPECT_EQ(printable("\u00A0ě€😀"), "\u00A0ě€😀");  // the second ends in the byte of CSI
  EXPECT_EQ(printable("\x9B|\xC0\x9B|\xED\xA0\x80|é\xE2\x82"), "\uFFFD|\uFFFD\uFFFD|\uFFFD\uFFFD\uFFFD|é\uFFFD\uFFFD");
  std::string json;
  appendJson(json, "é\"\\\n\x7F\xC2\x85\xFF");
  EXPECT_EQ(json, R"("é\"\\\u000a\u007f\u0085\u00ff")");
  EXPECT_EQ(csvCell("two\nlines\a"), "\"two\nlines \"");
}

TEST(AnswerCache, KeepsWhatIsUsedAndStaysWithinItsBytes) {
  AnswerCache<int> cache(100000);
  for (int key = 0; key < 1000; ++key) {
    cache.add(std::to_string(key), std::make_shared<int>(key), 1000);
    ASSERT_NE(cache.find("0"), nullptr);
  }
  EXPECT_EQ(cache.find("850"), nullptr);
  EXPECT_NE(cache.find("999"), nullptr);
}

}  // namespace
}  // namespace hyperduce::test
