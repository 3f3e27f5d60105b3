// Classification on the CPU: sweeps over the forest, until no port grows.
//
// Targets of links go first, in waves after each of which all that was visited is final. Every other context is then
// closed in one visit, and leaves behind only the classes that it adds to its parent.

#include "engine/cpu/cpu_engine.hpp"
#include "engine/cpu/forest_walker.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

class Sweeper {
 public:
  Sweeper(const Program& program, const Subjects& subjects, const Deadline& deadline, Monitor& monitor)
      : program_(program),
        subjects_(subjects),
        deadline_(deadline),
        monitor_(monitor),
        forest_(program, subjects),
        facts_(forest_),
        walkers_(threadCount()),
        isActive_(forest_.size()),
        taskNodes_(std::clamp<Id>(forest_.size() / (64 * countOf(walkers_)), 32, 2048)) {}

  Reduction run() {
    // A target below no class is mostly a conjunction of links to classes.
    wave([&](Id node) { return isTarget(node) && (forest_.isNamed(node) || forest_.parents[node] != 0); });
    wave([&](Id node) { return isTarget(node); });
    isLastWave_ = true;
    wave([](Id) { return true; });
    monitor_.count("facts", derived());
    monitor_.count("saturation rounds", facts_.sweep);
    return stopped_ ? reduce(subjects_, partialSaturation()) : reduce(subjects_, forest_, facts_);
  }

 private:
  using Status = ForestFacts::Status;

  /// Whole subtrees that lie side by side.
  struct Task {
    Id begin;
    Id end;
    bool parentsGrew;
  };

  struct Reader {
    Id node;
    Id next;
  };

  bool isTarget(Id node) const { return !forest_.portsInto[node].empty(); }
  bool isVisited(Id node) const { return facts_.nodes[node].status != Status::Unvisited; }

  ForestWalker& walker(std::size_t thread) {
    if (!walkers_[thread]) walkers_[thread] = std::make_unique<ForestWalker>(program_, forest_, facts_);
    return *walkers_[thread];
  }

  template <class Wanted>
  void wave(Wanted wanted) {
    for (Id node = 0; node < forest_.size() && !stopped_; ++node) {
      if (wanted(node)) start(node);
    }
    while (!active_.empty() && !stopped_) sweep();
    std::vector<Id> opened;
    for (const auto& each : walkers_) {
      if (each) append(opened, std::exchange(each->opened, {}));
    }
    parallelFor(opened.size(), 1024, [&](std::size_t at, std::size_t thread) { walker(thread).settle(opened[at]); });
  }

  void activate(Id node) {
    if (std::exchange(isActive_[node], 1) == 0) active_.push_back(node);
  }

  void start(Id node) {
    for (; node != noId && !isVisited(node) && isActive_[node] == 0; node = forest_.parents[node]) activate(node);
  }

  /// The nodes with large subtrees go first, on one thread. Below them no two tasks share a node.
  void sweep() {
    ++facts_.sweep;
    orderActive();
    tasks_.clear();
    walk({0, forest_.size(), false}, walker(0), true);
    const auto perform = [&](std::size_t at, std::size_t thread) { walk(tasks_[at], walker(thread), false); };
    std::size_t reach = 0;
    for (const Task& task : tasks_) reach += task.end - task.begin;
    parallelFor(tasks_.size(), reach < taskNodes_ ? tasks_.size() : 1 + tasks_.size() / 1024, perform);
    for (const Id node : active_) isActive_[node] = 0;
    active_.clear();
    wakeReaders();
    monitor_.progress("saturating", derived(), "facts");
  }

  void orderActive() {
    if (active_.size() < forest_.size() / 64) return std::ranges::sort(active_), void();
    active_.clear();
    for (Id node = 0; node < forest_.size(); ++node) {
      if (isActive_[node] != 0) active_.push_back(node);
    }
  }

  /// Visits the active nodes of a range, and the visited ones below each that grows.
  void walk(Task range, ForestWalker& walker, bool makesTasks) {
    auto next = std::ranges::lower_bound(active_, range.begin);
    Id grownUntil = range.parentsGrew ? range.end : range.begin;
    std::size_t visits = 0;
    for (Id node = range.begin; node < range.end;) {
      const bool parentGrew = node < grownUntil;
      if (isActive_[node] == 0 && !parentGrew) {
        while (next != active_.end() && *next < node) ++next;
        node = next == active_.end() ? range.end : *next;
      } else if (isActive_[node] == 0 && !isVisited(node)) {
        node = forest_.ends[node];
      } else if (makesTasks && forest_.ends[node] - node <= taskNodes_) {
        addTask({node, forest_.ends[node], parentGrew});
        node = forest_.ends[node];
      } else {
        if (visits++ % tuning::largeStepsBetweenPolls == 0 && deadline_.passed()) stopped_ = true;
        if (stopped_) return;
        if (walker.visit(node, parentGrew, isLastWave_ && !makesTasks))
          grownUntil = std::max(grownUntil, forest_.ends[node]);
        ++node;
      }
    }
  }

  void addTask(Task task) {
    const bool continues = !tasks_.empty() && tasks_.back().end == task.begin &&
                           tasks_.back().parentsGrew == task.parentsGrew &&
                           task.end - tasks_.back().begin <= taskNodes_;
    if (continues) {
      tasks_.back().end = task.end;
    } else {
      tasks_.push_back(task);
    }
  }

  void wakeReaders() {
    for (const auto& each : walkers_) {
      if (!each) continue;
      for (const auto& [port, node] : each->subscriptions) {
        const Id earlier = std::exchange(facts_.ports[port].firstReader, countOf(readers_));
        readers_.push_back({node, earlier});
        if (earlier == noId) start(forest_.ports[port].node);
      }
      each->subscriptions.clear();
    }
    for (const auto& each : walkers_) {
      if (!each) continue;
      for (const Id port : each->grownPorts) {
        for (Id at = facts_.ports[port].firstReader; at != noId; at = readers_[at].next) activate(readers_[at].node);
      }
      each->grownPorts.clear();
    }
  }

  std::size_t derived() const {
    std::size_t total = 0;
    for (const auto& each : walkers_) total += each ? each->derived : 0;
    return total;
  }

  /// After a stop a node may lag behind those whose facts it has, so the rows are spelt out for the general reduction.
  /// That could take longer than finishing, so the longest rows keep only the nearest classes.
  Saturation partialSaturation() const {
    std::vector<std::size_t> lengths(forest_.size());
    std::vector<Id> namedAbove(forest_.size(), noId);
    for (Id node = 1; node < forest_.size(); ++node) {
      const Id parent = forest_.parents[node];
      lengths[node] = lengths[parent] + 1 + facts_.nodes[node].namedCount;
      namedAbove[node] = forest_.isNamed(parent) ? parent : namedAbove[parent];
    }
    const std::size_t longest = longestAffordable(lengths);
    Saturation saturation{std::vector<std::vector<Id>>(program_.itemCount()), false};
    for (const auto contexts : {subjects_.classes, subjects_.mustExist}) {
      parallelFor(contexts.size(), 1024, [&](std::size_t at, std::size_t) {
        const Id node = forest_.nodeOf[contexts[at]];
        if (!isVisited(node)) return;
        std::vector<Id>& row = saturation.facts[contexts[at]] = {thing, contexts[at]};
        if (facts_.nodes[node].isUnsatisfiable) row.push_back(nothing);
        if (namedAbove[node] != noId) row.push_back(forest_.items[namedAbove[node]]);
        for (Id above = lengths[node] <= longest ? node : noId; above != noId; above = forest_.parents[above]) {
          for (const Id named : facts_.nodes[above].classes()) row.push_back(forest_.items[named]);
        }
        sortUnique(row);
      });
    }
    return saturation;
  }

  static std::size_t longestAffordable(std::vector<std::size_t> lengths) {
    std::ranges::sort(lengths);
    std::size_t total = 0;
    for (const std::size_t length : lengths) {
      if ((total += length) > tuning::subsumersAfterStop) return length - 1;
    }
    return SIZE_MAX;
  }

  const Program& program_;
  const Subjects& subjects_;
  const Deadline& deadline_;
  Monitor& monitor_;
  Forest forest_;
  ForestFacts facts_;
  std::vector<std::unique_ptr<ForestWalker>> walkers_;  // by thread; they own what the ports and nodes point to
  std::vector<std::uint8_t> isActive_;
  std::vector<Id> active_;
  std::vector<Task> tasks_;
  std::vector<Reader> readers_;
  Id taskNodes_;
  bool isLastWave_ = false;
  std::atomic<bool> stopped_ = false;
};

}  // namespace

Reduction CpuEngine::classify(const Program& program, const Subjects& subjects, const Deadline& deadline) const {
  return Sweeper(program, subjects, deadline, monitor_).run();
}

}  // namespace hyperduce
