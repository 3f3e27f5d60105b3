// One libFuzzer target for each parser: the name that the program is started by says which.

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "tests/fuzz/parsers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {  // NOLINT(*-identifier-naming)
  using hyperduce::fuzz::Parser;
  using hyperduce::fuzz::parsers;
  static const int input = memfd_create("input", 0);
  static const Parser* parser = std::find_if(parsers.begin(), parsers.end(), [](const Parser& each) {
    return program_invocation_short_name == "fuzz-" + std::string(each.name);
  });
  if (parser == parsers.end() || ftruncate(input, 0) != 0 || pwrite(input, data, size, 0) < 0) std::abort();
  isAccepted(*parser, "/proc/self/fd/" + std::to_string(input));
  return 0;
}
