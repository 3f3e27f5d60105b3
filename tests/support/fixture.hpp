#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <hyperduce/hyperduce.hpp>
#include <set>

namespace hyperduce::test {

using Strings = std::vector<std::string>;

inline constexpr std::string_view base = "http://t/";

/// Writes the test namespace as ':' and OWL's as 'owl:'.
std::string shorten(std::string text);
/// The members, shortened, sorted and joined by commas.
std::string setOf(Strings members);
/// Each solution as "assumed => explained".
std::multiset<std::string> solutionsOf(const Hypotheses& hypotheses);
Strings assumedIn(const Hypotheses& hypotheses);
/// The classes that hold of members of these, as the hierarchy says; shortened.
std::set<std::string> classesAbove(const Hierarchy& hierarchy, Strings classes);
std::string written(const Result& result, Format format);
/// The message of the `Error` that the action throws, or "no error".
std::string errorOf(const std::function<void()>& action);

/// A folder of the test's own.
class FileTest : public testing::Test {
 protected:
  FileTest();
  ~FileTest() override;

  std::string file(const std::string& name, std::string_view content);
  /// A file of Functional axioms, which start on its second line, with ':' for the test namespace.
  std::string axioms(const std::string& name, const std::string& content);
  Reasoner load(const std::string& content) { return Reasoner({{axioms("ontology.ofn", content)}}, settings); }

  Settings settings;
  Strings warnings;

 private:
  std::filesystem::path folder_;
};

/// Runs once for each backend, and is skipped for one that is not there.
class BackendTest : public FileTest, public testing::WithParamInterface<Backend> {
 protected:
  void SetUp() override;

  /// With `--verify`, and with abducibles that are terms unless they hold a bracket.
  Hypotheses abduce(const std::string& ontology, const std::string& abducibles, Strings observed,
                    AbduceRequest request = {});
};

std::string nameOfBackend(const testing::TestParamInfo<Backend>& info);

}  // namespace hyperduce::test

#define ON_EVERY_BACKEND(Suite) \
  INSTANTIATE_TEST_SUITE_P(On, Suite, testing::Values(Backend::Cpu, Backend::CudaOnHost, Backend::Cuda), nameOfBackend)
