// Which GPUs there are, or why there is none.

#include <filesystem>
#include <fstream>

#include "device_engine.hpp"
#include "queue.cuh"

namespace hyperduce::on_gpu {
namespace {

/// Without a driver, only the bus can tell.
bool hasNvidiaCard() {
  const auto firstWord = [](const std::filesystem::path& path) {
    std::string word;
    std::ifstream(path) >> word;
    return word;
  };
  std::error_code problem;
  for (std::filesystem::directory_iterator slot("/sys/bus/pci/devices", problem), end; !problem && slot != end;
       slot.increment(problem)) {
    if (firstWord(slot->path() / "vendor") == "0x10de" && firstWord(slot->path() / "class").starts_with("0x03"))
      return true;
  }
  return false;
}

std::string versionOf(int number) { return std::to_string(number / 1000) + "." + std::to_string(number % 1000 / 10); }

}  // namespace

unsigned countGpus() {
  int driver = 0;
  HYPERDUCE_CHECK(cudaDriverGetVersion(&driver));
  if (driver == 0 && hasNvidiaCard()) throw DeviceError("there is an NVIDIA GPU, but no NVIDIA driver is installed");
  if (driver == 0) throw NoGpu("no NVIDIA driver is installed");
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  static_cast<void>(cudaGetLastError());
  if (status == cudaErrorInsufficientDriver) {
    throw DeviceError("the NVIDIA driver is too old: it supports CUDA " + versionOf(driver) +
                      ", and this build needs " + versionOf(CUDART_VERSION));
  }
  if (status == cudaErrorNoDevice || (status == cudaSuccess && count == 0))
    throw NoGpu("the NVIDIA driver shows no GPU");
  check(status, "starting the NVIDIA driver");
  return static_cast<unsigned>(count);
}

std::string nameOfGpu(unsigned number) {
  const Card usable(static_cast<int>(number));
  cudaDeviceProp properties{};
  HYPERDUCE_CHECK(cudaGetDeviceProperties(&properties, static_cast<int>(number)));
  return properties.name;
}

}  // namespace hyperduce::on_gpu
