// What the engine hands to the device. Each task is a unit of its own.
#pragma once

#include "device.cuh"
#include "engine/engine.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

std::unique_ptr<Labelling> makeLabelling(const Gpu& gpu, const DerivationGraph& graph);
std::vector<GrownLabels> labelTogether(const Gpu& gpu, std::span<const LabelTask> tasks);
std::unique_ptr<Spanner> makeSpanner(const Gpu& gpu, const DerivationGraph& graph, std::vector<std::uint8_t> watched);
std::unique_ptr<Scorer> makeScorer(const Gpu& gpu, const ScoringTable& table);
std::unique_ptr<Tallier> makeTallier(const Gpu& gpu, const TallyTable& table);

}  // namespace hyperduce::HYPERDUCE_TARGET
