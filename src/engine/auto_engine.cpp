#include <atomic>
#include <map>
#include <mutex>

#include "engine/backends.hpp"
#include "engine/cpu/cpu_engine.hpp"
#include "engine/label_task.hpp"
#include "engine/spans.hpp"
#include "engine/tallying.hpp"
#include "support/error.hpp"

namespace hyperduce {
namespace {

class AutoEngine final : public Engine {
 public:
  AutoEngine(std::function<std::unique_ptr<Engine>()> findDevice, std::size_t threshold, Monitor& monitor)
      : findDevice_(std::move(findDevice)), threshold_(threshold), monitor_(monitor), cpu_(monitor) {}

  std::string_view name() const override { return usedDevice_ ? device_->name() : cpu_.name(); }
  void extend(const Program& program, const Growth& growth, Saturation& saturation,
              const Deadline& deadline) const override {
    choose(program.steps.size(), [&](const Engine& engine) { engine.extend(program, growth, saturation, deadline); });
  }
  Reduction classify(const Program& program, const Subjects& subjects, const Deadline& deadline) const override {
    return choose(program.steps.size(),
                  [&](const Engine& engine) { return engine.classify(program, subjects, deadline); });
  }
  std::unique_ptr<Labelling> label(const DerivationGraph& graph) const override;
  std::unique_ptr<Scorer> scorer(const ScoringTable& table) const override;
  std::vector<GrownLabels> labelEach(std::span<const LabelTask> tasks) const override {
    return choose(workOf(tasks), [&](const Engine& engine) { return engine.labelEach(tasks); });
  }
  bool wantsBatchOf(std::size_t edges) const override {
    return choose(edges, [&](const Engine& engine) { return engine.wantsBatchOf(edges); });
  }
  std::unique_ptr<Spanner> spanner(const DerivationGraph& graph, Watched watched) const override;
  std::unique_ptr<Tallier> tallier(const TallyTable& table) const override;

  const Engine& cpu() const { return cpu_; }

  void giveUpDevice() const {
    if (!gaveUp_.exchange(true)) monitor_.warn("the GPU is out of memory; going on with the cpu backend");
  }

  template <class Task>
  std::invoke_result_t<Task, const Engine&> choose(std::size_t size, Task task) const {
    if (size < threshold_ || gaveUp_) return task(cpu_);
    std::call_once(searched_, [&] { device_ = findDevice_(); });
    if (!device_) return task(cpu_);
    try {
      usedDevice_ = true;
      return task(*device_);
    } catch (const OutOfDeviceMemory&) {
      giveUpDevice();
      return task(cpu_);
    }
  }

 private:
  std::function<std::unique_ptr<Engine>()> findDevice_;
  std::size_t threshold_;
  Monitor& monitor_;
  CpuEngine cpu_;
  mutable std::once_flag searched_;
  mutable std::unique_ptr<Engine> device_;
  mutable std::atomic<bool> usedDevice_ = false;
  mutable std::atomic<bool> gaveUp_ = false;
};

class FallibleLabelling final : public Labelling {
 public:
  FallibleLabelling(const AutoEngine& engine, const DerivationGraph& graph, std::unique_ptr<Labelling> first)
      : engine_(engine), graph_(graph), inner_(std::move(first)) {}

  Outcome deepen(std::size_t budget, const Deadline& deadline) override {
    Outcome outcome = Outcome::Deepened;
    try {
      outcome = inner_->deepen(budget, deadline);
    } catch (const OutOfDeviceMemory&) {
      engine_.giveUpDevice();
      inner_ = engine_.cpu().label(graph_);
      while (outcome == Outcome::Deepened && inner_->depth() <= depth_) outcome = inner_->deepen(budget, deadline);
    }
    depth_ = inner_->depth();
    goalsAreComplete_ = inner_->goalsAreComplete();
    skippedNogoods_ = !inner_->nogoodsAreComplete();
    return outcome;
  }

  Labels read(std::span<const Id> vertices) override { return inner_->read(vertices); }

 private:
  const AutoEngine& engine_;
  const DerivationGraph& graph_;
  std::unique_ptr<Labelling> inner_;
};

class FallibleScorer final : public Scorer {
 public:
  FallibleScorer(const AutoEngine& engine, const ScoringTable& table, std::unique_ptr<Scorer> first)
      : engine_(engine), first_(std::move(first)), second_(engine.cpu().scorer(table)) {}

  std::vector<Coverage> score(std::span<const Query> queries) const override {
    try {
      return first_->score(queries);
    } catch (const OutOfDeviceMemory&) {
      engine_.giveUpDevice();
      return second_->score(queries);
    }
  }

 private:
  const AutoEngine& engine_;
  std::unique_ptr<Scorer> first_;
  std::unique_ptr<Scorer> second_;
};

/// Chooses anew for each batch of sets.
class ChoosingSpanner final : public Spanner {
 public:
  ChoosingSpanner(const AutoEngine& engine, const DerivationGraph& graph, Watched watched)
      : engine_(engine), graph_(graph), watched_(std::move(watched)) {}

  Reaches spansOf(const Csr<Id>& sets) const override {
    return engine_.choose(workOf(graph_, sets), [&](const Engine& chosen) { return spannerOn(chosen).spansOf(sets); });
  }

 private:
  const Spanner& spannerOn(const Engine& chosen) const {
    const std::lock_guard lock(mutex_);
    std::unique_ptr<Spanner>& spanner = spanners_[&chosen];
    if (!spanner) spanner = chosen.spanner(graph_, watched_);
    return *spanner;
  }

  const AutoEngine& engine_;
  const DerivationGraph& graph_;
  Watched watched_;
  mutable std::mutex mutex_;
  mutable std::map<const Engine*, std::unique_ptr<Spanner>> spanners_;
};

std::unique_ptr<Spanner> AutoEngine::spanner(const DerivationGraph& graph, Watched watched) const {
  return std::make_unique<ChoosingSpanner>(*this, graph, std::move(watched));
}

/// Chooses for each batch, since the table alone says little of the work.
class ChoosingTallier final : public Tallier {
 public:
  ChoosingTallier(const AutoEngine& engine, const TallyTable& table) : engine_(engine), table_(table) {}

  std::vector<Tally> tally(std::span<const TallyQuery> queries, const Deadline& deadline) const override {
    return engine_.choose(workToTally(table_, queries) / tuning::tallyWorkInRule,
                          [&](const Engine& engine) { return tallierOf(engine).tally(queries, deadline); });
  }

 private:
  const Tallier& tallierOf(const Engine& engine) const {
    const std::lock_guard lock(mutex_);
    std::unique_ptr<Tallier>& tallier = &engine == &engine_.cpu() ? onCpu_ : onDevice_;
    if (!tallier) tallier = engine.tallier(table_);
    return *tallier;
  }

  const AutoEngine& engine_;
  const TallyTable& table_;
  mutable std::mutex mutex_;
  mutable std::unique_ptr<Tallier> onCpu_;
  mutable std::unique_ptr<Tallier> onDevice_;
};

std::unique_ptr<Tallier> AutoEngine::tallier(const TallyTable& table) const {
  return std::make_unique<ChoosingTallier>(*this, table);
}

std::unique_ptr<Labelling> AutoEngine::label(const DerivationGraph& graph) const {
  auto first = choose(graph.edges.size(), [&](const Engine& engine) { return engine.label(graph); });
  return std::make_unique<FallibleLabelling>(*this, graph, std::move(first));
}

std::unique_ptr<Scorer> AutoEngine::scorer(const ScoringTable& table) const {
  auto first = choose(table.labels.byVertex.values.size(), [&](const Engine& engine) { return engine.scorer(table); });
  return std::make_unique<FallibleScorer>(*this, table, std::move(first));
}

}  // namespace

std::unique_ptr<Engine> makeAutoEngine(std::function<std::unique_ptr<Engine>()> findDevice, std::size_t threshold,
                                       Monitor& monitor) {
  return std::make_unique<AutoEngine>(std::move(findDevice), threshold, monitor);
}

}  // namespace hyperduce
