// Each task of an engine, with the estimate of its work by which the dispatcher places it.

#include <map>

#include "engine/dispatcher.hpp"
#include "engine/label_task.hpp"
#include "engine/spans.hpp"
#include "engine/tallying.hpp"

namespace hyperduce {
namespace {

double secondsOf(std::size_t units, double secondsForEach) { return static_cast<double>(units) * secondsForEach; }

/// What an engine keeps from batch to batch, made on the first that it gets.
template <class Kept>
class OnEachEngine {
 public:
  explicit OnEachEngine(std::function<std::unique_ptr<Kept>(const Engine&)> make) : make_(std::move(make)) {}

  const Kept& on(const Engine& engine) const {
    std::unique_lock lock(mutex_);
    Copy& copy = copies_.try_emplace(&engine).first->second;
    lock.unlock();
    const std::lock_guard making(copy.mutex);
    if (!copy.kept) copy.kept = make_(engine);
    return *copy.kept;
  }

 private:
  struct Copy {
    std::mutex mutex;
    std::unique_ptr<Kept> kept;
  };

  std::function<std::unique_ptr<Kept>(const Engine&)> make_;
  mutable std::mutex mutex_;
  mutable std::map<const Engine*, Copy> copies_;
};

/// If its GPU fails, it grows its labels again on the next engine.
class DispatchedLabelling final : public Labelling {
 public:
  DispatchedLabelling(Dispatcher& dispatcher, const DerivationGraph& graph)
      : dispatcher_(dispatcher),
        graph_(graph),
        engine_(&dispatcher.engineFor(secondsOf(graph.edges.size(), tuning::secondsForLabelledEdge))) {}

  Outcome deepen(std::size_t budget, const Deadline& deadline) override {
    const Outcome outcome =
        dispatcher_.runOn(*engine_, [&](const Engine& engine) { return on(engine).deepen(budget, deadline); });
    depth_ = inner_->depth();
    goalsAreComplete_ = inner_->goalsAreComplete();
    skippedNogoods_ = !inner_->nogoodsAreComplete();
    return outcome;
  }

  Labels read(std::span<const Id> vertices) override {
    return dispatcher_.runOn(*engine_, [&](const Engine& engine) { return on(engine).read(vertices); });
  }

 private:
  Labelling& on(const Engine& engine) {
    if (inner_ && &engine == engine_) return *inner_;
    inner_.reset();
    engine_ = &engine;
    std::unique_ptr<Labelling> labelling = engine.label(graph_);
    while (labelling->depth() < depth_) labelling->deepen(SIZE_MAX / 2, {});  // these sizes were within budget
    return *(inner_ = std::move(labelling));
  }

  Dispatcher& dispatcher_;
  const DerivationGraph& graph_;
  const Engine* engine_;
  std::unique_ptr<Labelling> inner_;
};

class DispatchedScorer final : public Scorer {
 public:
  DispatchedScorer(Dispatcher& dispatcher, const ScoringTable& table)
      : dispatcher_(dispatcher),
        table_(table),
        scorers_([&table](const Engine& engine) { return engine.scorer(table); }) {}

  std::vector<Coverage> score(std::span<const Query> queries) const override {
    std::size_t entries = 0;
    for (const Query& query : queries) {
      for (const Id row : query.observed) entries += table_.labels.byVertex[row].size();
    }
    return dispatcher_.share(secondsOf(entries, tuning::secondsForScoredEntry), queries.size(),
                             [&](const Engine& engine, std::size_t begin, std::size_t end) {
                               return scorers_.on(engine).score(queries.subspan(begin, end - begin));
                             });
  }

 private:
  Dispatcher& dispatcher_;
  const ScoringTable& table_;
  OnEachEngine<Scorer> scorers_;
};

class DispatchedSpanner final : public Spanner {
 public:
  DispatchedSpanner(Dispatcher& dispatcher, const DerivationGraph& graph, Watched watched)
      : dispatcher_(dispatcher), graph_(graph), spanners_([&graph, watched = std::move(watched)](const Engine& engine) {
          return engine.spanner(graph, watched);
        }) {}

  Reaches spansOf(const Csr<Id>& sets) const override {
    return dispatcher_.share(secondsOf(workOf(graph_, sets), tuning::secondsForSpannedEdge), sets.size(),
                             [&](const Engine& engine, std::size_t begin, std::size_t end) {
                               if (end - begin == sets.size()) return spanners_.on(engine).spansOf(sets);
                               Csr<Id> part;
                               for (auto set = static_cast<Id>(begin); set < end; ++set) part.addRow(sets[set]);
                               return spanners_.on(engine).spansOf(part);
                             });
  }

 private:
  Dispatcher& dispatcher_;
  const DerivationGraph& graph_;
  OnEachEngine<Spanner> spanners_;
};

class DispatchedTallier final : public Tallier {
 public:
  DispatchedTallier(Dispatcher& dispatcher, const TallyTable& table)
      : dispatcher_(dispatcher),
        table_(table),
        talliers_([&table](const Engine& engine) { return engine.tallier(table); }) {}

  std::vector<Tally> tally(std::span<const TallyQuery> queries, const Deadline& deadline) const override {
    return dispatcher_.share(secondsOf(workToTally(table_, queries), tuning::secondsForTallyStep), queries.size(),
                             [&](const Engine& engine, std::size_t begin, std::size_t end) {
                               return talliers_.on(engine).tally(queries.subspan(begin, end - begin), deadline);
                             });
  }

 private:
  Dispatcher& dispatcher_;
  const TallyTable& table_;
  OnEachEngine<Tallier> talliers_;
};

class DispatchingEngine final : public Engine {
 public:
  DispatchingEngine(Devices devices, DeviceRule rule, Monitor& monitor)
      : dispatcher_(std::move(devices), rule, monitor) {}

  std::string_view name() const override { return dispatcher_.name(); }

  /// Earlier contexts do not count, as copying them to a device takes as long as going on with them.
  void extend(const Program& program, const Growth& growth, Saturation& saturation,
              const Deadline& deadline) const override {
    const auto isNew = [&](Id root) { return root >= saturation.facts.size() || saturation.facts[root].empty(); };
    dispatcher_.run(secondsOf(std::ranges::count_if(growth.roots, isNew), tuning::secondsForContext),
                    [&](const Engine& engine) {
                      engine.extend(program, growth, saturation, deadline);
                      return saturation.complete;
                    });
  }

  Reduction classify(const Program& program, const Subjects& subjects, const Deadline& deadline) const override {
    return dispatcher_.run(secondsOf(subjects.classes.size() + subjects.mustExist.size(), tuning::secondsForClass),
                           [&](const Engine& engine) { return engine.classify(program, subjects, deadline); });
  }

  std::unique_ptr<Labelling> label(const DerivationGraph& graph) const override {
    return std::make_unique<DispatchedLabelling>(dispatcher_, graph);
  }

  std::unique_ptr<Scorer> scorer(const ScoringTable& table) const override {
    return std::make_unique<DispatchedScorer>(dispatcher_, table);
  }

  std::vector<GrownLabels> labelEach(std::span<const LabelTask> tasks) const override {
    return dispatcher_.share(secondsOf(workOf(tasks), tuning::secondsForLabelledEdge), tasks.size(),
                             [&](const Engine& engine, std::size_t begin, std::size_t end) {
                               return engine.labelEach(tasks.subspan(begin, end - begin));
                             });
  }

  bool wantsBatchOf(double seconds) const override { return dispatcher_.engineFor(seconds).wantsBatchOf(seconds); }

  std::unique_ptr<Spanner> spanner(const DerivationGraph& graph, Watched watched) const override {
    return std::make_unique<DispatchedSpanner>(dispatcher_, graph, std::move(watched));
  }

  std::unique_ptr<Tallier> tallier(const TallyTable& table) const override {
    return std::make_unique<DispatchedTallier>(dispatcher_, table);
  }

 private:
  mutable Dispatcher dispatcher_;
};

}  // namespace

std::unique_ptr<Engine> makeDispatchingEngine(Devices devices, DeviceRule rule, Monitor& monitor) {
  return std::make_unique<DispatchingEngine>(std::move(devices), rule, monitor);
}

}  // namespace hyperduce
