#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "engine/engine.hpp"

// One source, engine.cu, is compiled twice: by nvcc for the GPU, and by the host compiler for CPU threads.
// An allocation past `memoryLimit` bytes fails as if the device were full.

namespace hyperduce::on_gpu {

/// The name of the GPU that will be used. Throws `Error`, saying why, if there is none that this build can use.
std::string findDevice();

/// Spreads the processes of one machine over its GPUs.
void chooseDevice(int rank);

std::unique_ptr<Engine> makeEngine(Monitor& monitor, std::size_t memoryLimit = SIZE_MAX);

}  // namespace hyperduce::on_gpu

namespace hyperduce::on_host {

std::unique_ptr<Engine> makeEngine(Monitor& monitor, std::size_t memoryLimit = SIZE_MAX);

}  // namespace hyperduce::on_host
