#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "engine/engine.hpp"

// The sources of this folder are compiled twice: by nvcc for the GPU, and by the host compiler for CPU threads.
// A task that allocates more than `memoryLimit` bytes fails as if the device were full.

namespace hyperduce::on_gpu {

// Each throws `DeviceError`, saying why, where there is no GPU or this build cannot use it.
unsigned countGpus();
std::string nameOfGpu(unsigned number);
std::unique_ptr<Engine> makeEngine(Monitor& monitor, std::size_t memoryLimit = SIZE_MAX, unsigned number = 0);

}  // namespace hyperduce::on_gpu

namespace hyperduce::on_host {

std::unique_ptr<Engine> makeEngine(Monitor& monitor, std::size_t memoryLimit = SIZE_MAX, unsigned number = 0);

}  // namespace hyperduce::on_host
