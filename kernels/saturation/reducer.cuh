#pragma once

#include "containers.cuh"
#include "engine/engine.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

/// The facts are those of a finished saturation of all the subjects.
Reduction reduceOnDevice(Device& device, FactSet::View facts, Id factCount, const Subjects& subjects);

}  // namespace hyperduce::HYPERDUCE_TARGET
