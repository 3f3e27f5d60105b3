#pragma once

#include <string>
#include <string_view>

namespace hyperduce {

/// A file open for reading; "-" is standard input.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& name() const { return name_; }

  /// The whole of a regular file, valid until `unmap`; empty where it cannot be mapped.
  std::string_view map();
  void unmap();

  /// Appends what one read gives, waiting if need be. False at the end.
  bool readSome(std::string& bytes);

  /// Whether `readSome` would return within this time.
  bool ready(int milliseconds) const;

 private:
  std::string name_;
  int descriptor_;
  std::string_view mapped_;
};

}  // namespace hyperduce
