#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/engine.hpp"
#include "hyperduce/options.hpp"

namespace hyperduce {

/// Throws `Error`, saying why, if the backend was not built or has no usable GPU.
std::unique_ptr<Engine> makeEngine(Backend backend, Monitor& monitor, unsigned gpu = 0);

/// Runs tasks of at least `threshold` rules, edges or label entries on the engine that `findDevice` returns, if any.
/// Smaller ones run on `cpu`, and so, after a warning, does a task for which the device has too little memory.
std::unique_ptr<Engine> makeAutoEngine(std::function<std::unique_ptr<Engine>()> findDevice, std::size_t threshold,
                                       Monitor& monitor);

/// Such as "cpu, cuda, cuda-on-host".
std::string builtBackends();

/// The GPU's name, or "none" and the reason.
std::string describeGpu();

}  // namespace hyperduce
