#include "device_engine.hpp"
#include "engine/label_task.hpp"
#include "engine/spans.hpp"
#include "engine/tallying.hpp"
#include "saturation/reducer.cuh"
#include "saturation/saturator.cuh"
#include "tasks.cuh"

namespace hyperduce::HYPERDUCE_TARGET {
namespace {

class DeviceEngine final : public Engine {
 public:
  explicit DeviceEngine(Gpu gpu) : gpu_(std::move(gpu)) {}

  std::string_view name() const override { return backendName; }

  void extend(const Program& program, const Growth& growth, Saturation& saturation,
              const Deadline& deadline) const override {
    Device device(gpu_);
    Saturator saturator(device, program);
    const bool complete = saturator.run(growth, saturation, deadline);
    saturator.appendNewFacts(saturation.facts);
    saturation.complete = complete;
    device.reportCosts();
  }

  Reduction classify(const Program& program, const Subjects& subjects, const Deadline& deadline) const override {
    std::vector<Id> roots(subjects.classes.begin(), subjects.classes.end());
    append(roots, subjects.mustExist);
    Device device(gpu_);
    Saturator saturator(device, program);
    Reduction result;
    if (saturator.run({roots, {}}, {}, deadline)) {
      result = reduceOnDevice(device, saturator.facts(), saturator.factCount(), subjects);
    } else {  // the device's shortcuts hold only for a finished saturation
      Saturation partial{{}, false};
      saturator.appendNewFacts(partial.facts);
      result = reduce(subjects, std::move(partial));
    }
    device.reportCosts();
    return result;
  }

  std::unique_ptr<Labelling> label(const DerivationGraph& graph) const override { return makeLabelling(gpu_, graph); }

  std::vector<GrownLabels> labelEach(std::span<const LabelTask> tasks) const override {
    return labelTogether(gpu_, tasks);
  }

  bool wantsBatchOf(double /*seconds*/) const override { return true; }

  std::unique_ptr<Spanner> spanner(const DerivationGraph& graph, Watched watched) const override {
    return makeSpanner(gpu_, graph, std::move(watched));
  }

  std::unique_ptr<Scorer> scorer(const ScoringTable& table) const override { return makeScorer(gpu_, table); }

  std::unique_ptr<Tallier> tallier(const TallyTable& table) const override { return makeTallier(gpu_, table); }

 private:
  Gpu gpu_;
};

}  // namespace

std::unique_ptr<Engine> makeEngine(Monitor& monitor, std::size_t memoryLimit, unsigned number) {
  return std::make_unique<DeviceEngine>(Gpu{monitor, memoryLimit, std::make_shared<Card>(static_cast<int>(number))});
}

}  // namespace hyperduce::HYPERDUCE_TARGET
