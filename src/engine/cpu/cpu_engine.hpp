#pragma once

#include "engine/engine.hpp"

namespace hyperduce {

class CpuEngine final : public Engine {
 public:
  explicit CpuEngine(Monitor& monitor) : monitor_(monitor) {}

  std::string_view name() const override { return "cpu"; }
  void extend(const Program& program, const Growth& growth, Saturation& saturation,
              const Deadline& deadline) const override;
  std::unique_ptr<Labelling> label(const DerivationGraph& graph) const override;
  std::unique_ptr<Scorer> scorer(const ScoringTable& table) const override;

 private:
  Monitor& monitor_;
};

}  // namespace hyperduce
