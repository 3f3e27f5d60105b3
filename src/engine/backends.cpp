#include "engine/backends.hpp"

#include "device_engine.hpp"
#include "engine/cpu/cpu_engine.hpp"
#include "support/error.hpp"

namespace hyperduce {

#ifdef HYPERDUCE_WITH_CUDA

namespace {

std::string findGpu() { return on_gpu::nameOfGpu(0 % on_gpu::countGpus()); }
std::unique_ptr<Engine> makeGpuEngine(Monitor& monitor, unsigned gpu) {
  return on_gpu::makeEngine(monitor, SIZE_MAX, gpu % on_gpu::countGpus());
}
constexpr std::string_view gpuBackend = ", cuda";

}  // namespace

#else

namespace {

std::string findGpu() { throw Error("this program was built without the CUDA toolkit"); }
std::unique_ptr<Engine> makeGpuEngine(Monitor& /*monitor*/, unsigned /*gpu*/) { throw Error(findGpu()); }
constexpr std::string_view gpuBackend;

}  // namespace

#endif

namespace {

std::unique_ptr<Engine> makeCudaEngine(Monitor& monitor, unsigned gpu) {
  try {
    return makeGpuEngine(monitor, gpu);
  } catch (const Error& problem) {
    throw Error(std::string("the cuda backend has no usable GPU: ") + problem.what());
  }
}

}  // namespace

std::unique_ptr<Engine> makeEngine(Backend backend, Monitor& monitor, unsigned gpu) {
  if (backend == Backend::Cpu) return std::make_unique<CpuEngine>(monitor);
  if (backend == Backend::Cuda) return makeCudaEngine(monitor, gpu);
  if (backend == Backend::CudaOnHost) {
#ifdef HYPERDUCE_WITH_CUDA_ON_HOST
    return on_host::makeEngine(monitor);
#else
    throw Error("the cuda-on-host backend is missing: this program was built without the CUDA toolkit");
#endif
  }
  const auto findDevice = [&monitor, gpu]() -> std::unique_ptr<Engine> {
    try {
      return makeCudaEngine(monitor, gpu);
    } catch (const Error&) {
      return nullptr;
    }
  };
  return makeAutoEngine(findDevice, tuning::rulesWorthADevice, monitor);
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
    return findGpu();
  } catch (const Error& problem) {
    return std::string("none (") + problem.what() + ")";
  }
}

}  // namespace hyperduce
