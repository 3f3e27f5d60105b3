#include "device_engine.hpp"
#include "labelling.cuh"
#include "saturation.cuh"
#include "scoring.cuh"

namespace hyperduce::HYPERDUCE_TARGET {
namespace {

class DeviceEngine final : public Engine {
 public:
  DeviceEngine(Monitor& monitor, std::size_t memoryLimit) : monitor_(monitor), memoryLimit_(memoryLimit) {}

  std::string_view name() const override { return backend::name; }

  void extend(const Program& program, const Growth& growth, Saturation& saturation,
              const Deadline& deadline) const override {
    Device device(monitor_, memoryLimit_);
    Saturator(device, program).run(growth, saturation, deadline);
  }

  std::unique_ptr<Labelling> label(const DerivationGraph& graph) const override {
    return std::make_unique<DeviceLabelling>(monitor_, memoryLimit_, graph);
  }

  std::unique_ptr<Scorer> scorer(const ScoringTable& table) const override {
    return std::make_unique<DeviceScorer>(monitor_, memoryLimit_, table);
  }

 private:
  Monitor& monitor_;
  std::size_t memoryLimit_;
};

}  // namespace

std::unique_ptr<Engine> makeEngine(Monitor& monitor, std::size_t memoryLimit) {
  return std::make_unique<DeviceEngine>(monitor, memoryLimit);
}

#ifdef __CUDACC__
std::string findDevice() { return backend::findDevice(); }
void chooseDevice(int rank) { backend::chosenDevice = rank; }
#endif

}  // namespace hyperduce::HYPERDUCE_TARGET
