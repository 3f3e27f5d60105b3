#include "cli/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "hyperduce/error.hpp"

namespace hyperduce::cli {
namespace {

std::atomic<const char*> currentDraft = nullptr;
constexpr mode_t readAndWrite = 0666;

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path) {
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (path.empty() || path == "-" || path == "/dev/stdout") {
    name_ = "stdout";
    descriptor_ = dup(STDOUT_FILENO);
  } else if (exists && !S_ISREG(status.st_mode)) {  // a pipe or a device must not be replaced
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    target_ = exists ? std::filesystem::canonical(path).string() : path;  // write through a link
    draft_ = target_ + "." + std::to_string(getpid()) + ".part";
    const mode_t mode = exists ? status.st_mode & readAndWrite : readAndWrite;
    descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor_ >= 0) currentDraft = draft_.c_str();
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  removeDraft();
}

void OutputFile::removeDraft() {
  if (const char* draft = currentDraft.exchange(nullptr)) unlink(draft);
}

void OutputFile::fail() const { throw Error(name_ + ": cannot write: " + std::strerror(errno)); }

bool OutputFile::isTerminal() const { return isatty(descriptor_) != 0; }

void OutputFile::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
}

void OutputFile::commit() {
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!draft_.empty() && rename(draft_.c_str(), target_.c_str()) != 0) fail();
  currentDraft = nullptr;
}

}  // namespace hyperduce::cli
