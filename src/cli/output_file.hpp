#pragma once

#include <string>
#include <string_view>

namespace hyperduce::cli {

/// Output to standard output (an empty path or "-") or to a file that appears whole, at `commit`, or not at all.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view text);
  void commit();
  bool isTerminal() const;

  /// For a signal handler that ends the program.
  static void removeDraft();

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  std::string target_;
  std::string draft_;
  int descriptor_ = -1;
};

}  // namespace hyperduce::cli
