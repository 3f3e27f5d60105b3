#include "engine/backends.hpp"

#include "device_engine.hpp"
#include "engine/dispatcher.hpp"

namespace hyperduce {
namespace {

#ifdef HYPERDUCE_WITH_CUDA

unsigned countGpus() { return on_gpu::countGpus(); }
std::string nameOfGpu(unsigned number) { return on_gpu::nameOfGpu(number); }
std::unique_ptr<Engine> openGpu(Monitor& monitor, unsigned number) {
  return on_gpu::makeEngine(monitor, SIZE_MAX, number);
}
constexpr std::string_view gpuBackend = ", cuda";

#else

[[noreturn]] unsigned countGpus() { throw NoGpu("this program was built without the CUDA toolkit"); }
std::string nameOfGpu(unsigned /*number*/) { countGpus(); }
std::unique_ptr<Engine> openGpu(Monitor& /*monitor*/, unsigned /*number*/) { countGpus(); }
constexpr std::string_view gpuBackend;

#endif

/// Counted round those that there are.
unsigned gpuAt(std::uint64_t position) { return static_cast<unsigned>(position % countGpus()); }

}  // namespace

std::unique_ptr<Engine> makeEngine(Backend backend, Monitor& monitor, unsigned gpu, bool otherGpus) {
  if (backend == Backend::Cpu) return std::make_unique<CpuEngine>(monitor);
  if (backend == Backend::CudaOnHost) {
#ifdef HYPERDUCE_WITH_CUDA_ON_HOST
    return on_host::makeEngine(monitor);
#else
    throw Error("the cuda-on-host backend is missing: this program was built without the CUDA toolkit");
#endif
  }
  Devices devices{[otherGpus] { return otherGpus ? countGpus() : 1; },
                  [&monitor, gpu](unsigned number) { return openGpu(monitor, gpuAt(std::uint64_t{gpu} + number)); }};
  return makeDispatchingEngine(std::move(devices), {.mayUseCpu = backend == Backend::Auto}, monitor);
}

std::future<void> startGpuEarly(Backend backend, unsigned gpu) {
  if (backend != Backend::Cuda) return {};
  return std::async(std::launch::async, [gpu] { nameOfGpu(gpuAt(gpu)); });
}

std::string builtBackends() {
  std::string names = std::string("cpu").append(gpuBackend);
#ifdef HYPERDUCE_WITH_CUDA_ON_HOST
  names += ", cuda-on-host";
#endif
  return names;
}

std::string describeGpu() {
  try {
    const unsigned count = countGpus();
    return nameOfGpu(0) + (count > 1 ? ", and " + std::to_string(count - 1) + " more" : "");
  } catch (const DeviceError& problem) {
    return std::string("none (") + problem.what() + ")";
  }
}

}  // namespace hyperduce
