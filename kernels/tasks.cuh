// What the engine hands to the device. Each task is a unit of its own.
#pragma once

#include "device.cuh"
#include "engine/engine.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

std::unique_ptr<Labelling> makeLabelling(const Gpu& gpu, const DerivationGraph& graph);
std::unique_ptr<Scorer> makeScorer(const Gpu& gpu, const ScoringTable& table);

}  // namespace hyperduce::HYPERDUCE_TARGET
