#include "tests/support/fixture.hpp"

#include <cstdlib>
#include <fstream>

#include "engine/backends.hpp"
#include "owl/vocabulary.hpp"
#include "support/text.hpp"

namespace hyperduce::test {

std::string shorten(std::string text) {
  for (const auto& [space, prefix] : {std::pair(base, ":"), std::pair(iri::owl, "owl:")}) {
    for (std::size_t at = 0; (at = text.find(space)) != std::string::npos;) text.replace(at, space.size(), prefix);
  }
  std::erase_if(text, [](char c) { return c == '<' || c == '>'; });
  return text;
}

std::string setOf(Strings members) {
  std::ranges::transform(members, members.begin(), shorten);
  std::ranges::sort(members);
  return join(members, ", ");
}

std::multiset<std::string> solutionsOf(const Hypotheses& hypotheses) {
  std::multiset<std::string> solutions;
  for (const Hypothesis& each : hypotheses.solutions()) {
    solutions.insert(setOf(each.assume) + " => " + setOf(each.explained));
  }
  return solutions;
}

Strings assumedIn(const Hypotheses& hypotheses) {
  Strings sets;
  for (const Hypothesis& each : hypotheses.solutions()) sets.push_back(setOf(each.assume));
  return sets;
}

std::set<std::string> classesAbove(const Hierarchy& hierarchy, Strings classes) {
  std::set<std::string> found;
  while (!classes.empty()) {
    const std::string next = classes.back();
    classes.pop_back();
    if (!found.insert(shorten(next)).second) continue;
    for (const Strings& more : {hierarchy.equivalents(next), hierarchy.parents(next)})
      classes.insert(classes.end(), more.begin(), more.end());
  }
  return found;
}

std::string written(const Result& result, Format format) {
  std::string text;
  result.write(format, [&](std::string_view piece) { text += piece; });
  return text;
}

std::string errorOf(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& problem) {
    return problem.what();
  }
  return "no error";
}

FileTest::FileTest() {
  std::string pattern = (std::filesystem::temp_directory_path() / "hyperduce-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
  settings.onWarning = [this](const std::string& warning) { warnings.push_back(warning); };
}

FileTest::~FileTest() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string FileTest::file(const std::string& name, std::string_view content) {
  std::ofstream(folder_ / name, std::ios::binary) << content;
  return (folder_ / name).string();
}

std::string FileTest::axioms(const std::string& name, const std::string& content) {
  return file(name, "Prefix(:=<" + std::string(base) + ">) Ontology(\n" + content + "\n)\n");
}

void BackendTest::SetUp() {
  Monitor monitor;
  settings.backend = GetParam();
  const std::string problem = errorOf([&] { makeEngine(GetParam(), monitor); });
  if (problem != "no error") GTEST_SKIP() << problem;
}

Hypotheses BackendTest::abduce(const std::string& ontology, const std::string& abducibles, Strings observed,
                               AbduceRequest request) {
  if (abducibles.find('(') != std::string::npos) {
    request.abducibleFiles = {axioms("abducibles.ofn", abducibles)};
  } else if (!abducibles.empty()) {
    request.abducibleTermFiles = {file("terms.txt", abducibles)};
  }
  request.observe = std::move(observed);
  request.selection.verify = true;
  return load(ontology).abduce(request, settings);
}

std::string nameOfBackend(const testing::TestParamInfo<Backend>& info) {
  return info.param == Backend::Cpu ? "cpu" : info.param == Backend::Cuda ? "gpu" : "cuda_on_host";
}

}  // namespace hyperduce::test
