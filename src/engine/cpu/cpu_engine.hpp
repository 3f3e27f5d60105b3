#pragma once

#include "engine/engine.hpp"

namespace hyperduce {

class CpuEngine final : public Engine {
 public:
  explicit CpuEngine(Monitor& monitor) : monitor_(monitor) {}

  std::string_view name() const override { return "cpu"; }
  void extend(const Program& program, const Growth& growth, Saturation& saturation,
              const Deadline& deadline) const override;
  Reduction classify(const Program& program, const Subjects& subjects, const Deadline& deadline) const override;
  std::unique_ptr<Labelling> label(const DerivationGraph& graph) const override;
  std::unique_ptr<Scorer> scorer(const ScoringTable& table) const override;
  std::vector<GrownLabels> labelEach(std::span<const LabelTask> tasks) const override;
  bool wantsBatchOf(double /*seconds*/) const override { return false; }
  std::unique_ptr<Spanner> spanner(const DerivationGraph& graph, std::vector<std::uint8_t> watched) const override;
  std::unique_ptr<Tallier> tallier(const TallyTable& table) const override;

 private:
  Monitor& monitor_;
};

}  // namespace hyperduce
