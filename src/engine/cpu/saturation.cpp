// Saturation in rounds, without locks. A thread owns a whole context while it closes it, in dense scratch arrays, so
// that a repeated conclusion costs one test in cache. Contexts meet only at ports: what a target gives to those that
// link to it by one role is worked out once, between rounds, and each of them reads on from where it stopped.
// The contexts of an earlier saturation lie dormant until news reaches them.

#include <atomic>

#include "engine/continuation.hpp"
#include "engine/cpu/cpu_engine.hpp"
#include "support/parallel.hpp"

namespace hyperduce {
namespace {

using Step = Program::Step;

struct Link {
  Id port;
  Id exportsRead;
};

struct Context {
  std::vector<Link> links;
  std::vector<Step> waiting;
  std::vector<Id> fillers;  // its facts that are exported, if it is a target
  std::vector<Id> ports;    // those that lead here and are in use
  Id earlierFillers = 0;    // how many of the fillers its earlier readers know of
};

struct Port {
  std::vector<Id> exports;
  std::vector<Id> readers;
  Id fillersRead = 0;
};

/// What is kept of an earlier saturation beside its facts.
struct Earlier {
  Earlier(const Program& program, const Saturation& saturation, std::span<const Conclusion> conclusions)
      : readers(readersByPort(program, saturation)),
        ports(portsByTarget(program)),
        news(Csr<Id>::build(program.itemCount(),
                            [&](auto put) {
                              for (const auto [context, item] : conclusions) put(context, item);
                            })),
        isDormant(program.itemCount()) {
    for (Id item = 0; item < saturation.facts.size(); ++item) isDormant[item] = saturation.facts[item].empty() ? 0 : 1;
  }

  Csr<Id> readers;
  Csr<Id> ports;
  Csr<Id> news;
  std::vector<std::uint8_t> isDormant;
};

/// What all threads share. In each phase of a round, every part has one writer or only readers.
struct State {
  State(const Program& source, Saturation& saturation, std::span<const Conclusion> news)
      : program(source),
        earlier(saturation.facts.empty() ? nullptr : std::make_unique<Earlier>(source, saturation, news)),
        facts(saturation.facts),
        contexts(source.itemCount()),
        ports(source.ports.size()),
        isTarget(source.itemCount()),
        isSettled(source.itemCount()),
        isQueued(source.itemCount()) {
    for (const Program::Port& port : source.ports) isTarget[port.target] = 1;
    facts.resize(source.itemCount());
  }

  std::span<const Id> earlierReaders(Id port) const { return earlier ? earlier->readers[port] : std::span<const Id>(); }

  /// Makes it if need be, with what an earlier saturation had.
  Context& contextOf(Id owner) {
    if (contexts[owner]) return *contexts[owner];
    Context& context = *(contexts[owner] = std::make_unique<Context>());
    if (!earlier || earlier->isDormant[owner] == 0 || isTarget[owner] == 0) return context;
    std::ranges::copy_if(facts[owner], std::back_inserter(context.fillers),
                         [&](Id item) { return program.items[item].exported; });
    context.earlierFillers = countOf(context.fillers);
    std::ranges::copy_if(earlier->ports[owner], std::back_inserter(context.ports),
                         [&](Id port) { return !earlierReaders(port).empty(); });
    return context;
  }

  const Program& program;
  std::unique_ptr<Earlier> earlier;
  std::vector<std::vector<Id>>& facts;
  std::vector<std::unique_ptr<Context>> contexts;
  std::vector<Port> ports;
  std::vector<std::uint8_t> isTarget;
  std::vector<std::uint8_t> isSettled;  // closed in an earlier wave, so its ports never grow again
  std::vector<std::atomic<bool>> isQueued;
};

class alignas(64) Worker {
 public:
  explicit Worker(State& state) : state_(state), program_(state.program) {}

  std::vector<std::pair<Id, Id>> subscriptions;  // port, reader
  std::vector<Id> stalePorts;
  std::vector<Id> woken;
  std::size_t newFacts = 0;

  void close(Id owner) {
    if (present_.empty()) allocate();
    std::vector<Id>& facts = state_.facts[owner];
    Context* context = state_.contexts[owner].get();
    mayGrow_ = state_.isTarget[owner] != 0;
    for (const Id item : facts) present_[item] = 1;
    if (facts.empty()) {
      add(thing);
      add(owner);
    }
    if (context != nullptr) resume(*context);
    if (state_.earlier && state_.earlier->isDormant[owner] != 0) awaken(owner);
    for (std::size_t at = 0; at < queued_; ++at) apply(owner, queue_[at]);
    store(owner, facts);
  }

  void publish(Id index) {
    if (present_.empty()) allocate();
    Port& port = state_.ports[index];
    const auto [role, target] = program_.ports[index];
    const Context* context = state_.contexts[target].get();
    if (context == nullptr) return;
    for (const Id super : program_.superRoles[role]) isSuper_[super] = 1;
    bool isNewsToAll = false;
    for (; port.fillersRead < context->fillers.size(); ++port.fillersRead) {
      for (const Program::Export& rule : program_.exports[context->fillers[port.fillersRead]]) {
        if (isSuper_[rule.role] == 0) continue;
        fresh_.push_back(rule.head);
        isNewsToAll = port.fillersRead >= context->earlierFillers;
      }
    }
    for (const Id super : program_.superRoles[role]) isSuper_[super] = 0;
    if (fresh_.empty()) return;
    append(port.exports, fresh_);
    fresh_.clear();
    wake(port.readers);
    if (isNewsToAll) wake(state_.earlierReaders(index));
  }

 private:
  struct Waiter {
    Step step;
    Id next;
  };

  void allocate() {
    present_.resize(program_.itemCount());
    queue_.resize(program_.itemCount() + 1);
    firstWaiter_.assign(program_.itemCount(), noId);
    isSuper_.resize(program_.superRoles.size());
  }

  void wake(std::span<const Id> readers) {
    for (const Id reader : readers) {
      auto& queued = state_.isQueued[reader];
      if (!queued.load(std::memory_order_relaxed) && !queued.exchange(true, std::memory_order_relaxed))
        woken.push_back(reader);
    }
  }

  /// Without a branch, since whether a conclusion is new cannot be predicted.
  void add(Id head) {
    std::uint8_t& present = present_[head & ~Program::folded];
    queue_[queued_] = head;
    queued_ += present ^ 1U;
    present = 1;
  }

  void read(Link& link) {
    const std::vector<Id>& exports = state_.ports[link.port].exports;
    std::uint8_t* present = present_.data();  // in locals, as a byte store could alias any member
    Id* end = queue_.data() + queued_;
    for (const Id head : std::span(exports).subspan(link.exportsRead)) {
      *end = head;
      end += present[head] ^ 1U;
      present[head] = 1;
    }
    queued_ = static_cast<std::size_t>(end - queue_.data());
    link.exportsRead = countOf(exports);
  }

  void wait(Step step) {
    waiters_.push_back({step, firstWaiter_[step.other]});
    firstWaiter_[step.other] = countOf(waiters_) - 1;
  }

  void resume(Context& context) {
    for (const Step step : context.waiting) wait(step);
    for (Link& link : context.links) read(link);
    mayGrow_ = true;
  }

  /// Finds again what the earlier facts wait for and read. Their other rules have given all that they can.
  void awaken(Id owner) {
    state_.contextOf(owner);
    state_.earlier->isDormant[owner] = 0;
    for (const Id item : state_.facts[owner]) {
      const Program::Item rules = program_.items[item];
      for (const Step step :
           std::span(program_.steps.data() + rules.firstStep, rules.firstUnfolding - rules.firstStep)) {
        if (present_[step.other] == 0) wait(step);
      }
      if (rules.port != noId) links_.push_back({rules.port, 0});
    }
    for (Link& link : links_) read(link);
    for (const Id item : state_.earlier->news[owner]) add(item);
    mayGrow_ = true;
  }

  void apply(Id owner, Id head) {
    const Id item = head & ~Program::folded;
    const Program::Item rules = program_.items[item];
    const Id end = head == item ? program_.items[item + 1].firstStep : rules.firstUnfolding;
    for (const Step step : std::span(program_.steps.data() + rules.firstStep, end - rules.firstStep)) {
      if (present_[step.other] != 0) {
        add(step.head);
      } else {
        wait(step);
      }
    }
    if (rules.awaited) {
      for (Id at = firstWaiter_[item]; at != noId; at = waiters_[at].next) add(waiters_[at].step.head);
    }
    if (rules.exported) fillers_.push_back(item);
    if (rules.port != noId) follow(owner, rules.port);
  }

  void follow(Id owner, Id port) {
    Link link{port, 0};
    read(link);
    const Id target = program_.ports[port].target;
    if (state_.isSettled[target] != 0 && state_.ports[port].fillersRead == state_.contexts[target]->fillers.size())
      return;
    links_.push_back(link);
    subscriptions.emplace_back(port, owner);
    mayGrow_ = true;
  }

  void store(Id owner, std::vector<Id>& facts) {
    for (std::size_t at = 0; at < queued_; ++at) queue_[at] &= ~Program::folded;
    facts.reserve(facts.size() + queued_);
    append(facts, std::span(queue_).first(queued_));
    newFacts += queued_;
    if (mayGrow_) {
      Context& context = state_.contextOf(owner);
      append(context.links, links_);
      stillWaiting_.clear();
      for (const Waiter& waiter : waiters_) {
        if (present_[waiter.step.head & ~Program::folded] == 0) stillWaiting_.push_back(waiter.step);
      }
      context.waiting = stillWaiting_;
      if (state_.isTarget[owner] != 0 && !fillers_.empty()) {
        append(context.fillers, fillers_);
        append(stalePorts, context.ports);
      }
    }
    for (const Waiter& waiter : waiters_) firstWaiter_[waiter.step.other] = noId;
    for (const Id item : facts) present_[item] = 0;
    queued_ = 0;
    waiters_.clear();
    links_.clear();
    fillers_.clear();
  }

  State& state_;
  const Program& program_;
  std::vector<std::uint8_t> present_;
  std::vector<Id> queue_;
  std::size_t queued_ = 0;
  std::vector<Id> firstWaiter_;
  std::vector<Waiter> waiters_;
  std::vector<Step> stillWaiting_;
  std::vector<Link> links_;
  std::vector<Id> fillers_;
  std::vector<Id> fresh_;
  std::vector<std::uint8_t> isSuper_;
  bool mayGrow_ = false;  // whether the context in hand will be needed again
};

class Saturator {
 public:
  Saturator(const Program& program, const Growth& growth, Saturation& saturation, const Deadline& deadline,
            Monitor& monitor)
      : state_(program, saturation, growth.news),
        growth_(growth),
        deadline_(deadline),
        monitor_(monitor),
        workers_(threadCount(), Worker(state_)) {}

  /// Targets go first. Most other contexts then read only settled ports, and are closed in one visit. Returns whether
  /// it got to the end.
  bool run() {
    for (const Conclusion conclusion : growth_.news) enqueue(conclusion.context);
    for (const bool targets : {true, false}) {
      for (const Id root : growth_.roots) {
        if ((state_.isTarget[root] != 0) == targets) start(root);
      }
      while (!pending_.empty() && !stopped_) round();
      if (targets && !stopped_ && !state_.earlier) settle();
    }
    monitor_.count("facts", factCount());
    monitor_.count("saturation rounds", rounds_);
    parallelFor(state_.contexts.size(), 4096, [&](std::size_t at, std::size_t) { state_.contexts[at].reset(); });
    return !stopped_;
  }

 private:
  void enqueue(Id context) {
    if (!state_.isQueued[context].exchange(true)) pending_.push_back(context);
  }

  void start(Id context) {
    if (state_.facts[context].empty()) enqueue(context);
  }

  bool isStopped(std::size_t step) {
    if (step % tuning::largeStepsBetweenPolls == 0 && deadline_.passed()) stopped_ = true;
    return stopped_;
  }

  void round() {
    constexpr std::size_t grain = 64;
    parallelFor(pending_.size(), grain, [&](std::size_t at, std::size_t thread) {
      if (isStopped(at)) return;
      state_.isQueued[pending_[at]].store(false, std::memory_order_relaxed);
      workers_[thread].close(pending_[at]);
      if (workers_[thread].newFacts > growth_.mostNewFacts) stopped_ = true;
    });
    pending_.clear();
    const std::vector<Id> stale = subscribe();
    parallelFor(stale.size(), 4 * grain, [&](std::size_t at, std::size_t thread) {
      if (!isStopped(at)) workers_[thread].publish(stale[at]);
    });
    for (Worker& worker : workers_) {
      append(pending_, worker.woken);
      worker.woken.clear();
    }
    std::sort(pending_.begin(), pending_.end());  // neighbours share rules and ports
    ++rounds_;
    monitor_.progress("saturating", factCount(), "facts");
  }

  /// Enters the round's new links at their ports, and returns the ports that have something to publish.
  std::vector<Id> subscribe() {
    std::vector<Id> stale;
    for (Worker& worker : workers_) {
      append(stale, worker.stalePorts);
      worker.stalePorts.clear();
      for (const auto& [port, reader] : worker.subscriptions) {
        std::vector<Id>& readers = state_.ports[port].readers;
        readers.push_back(reader);
        if (readers.size() > 1) continue;
        const Id target = state_.program.ports[port].target;
        start(target);
        Context& context = state_.contextOf(target);
        if (state_.earlierReaders(port).empty()) context.ports.push_back(port);
        stale.push_back(port);
      }
      worker.subscriptions.clear();
    }
    if (state_.earlier) sortUnique(stale);  // an earlier port may have both a new reader and a new filler
    return stale;
  }

  void settle() {
    parallelFor(state_.contexts.size(), 4096, [&](std::size_t at, std::size_t) {
      if (!state_.contexts[at]) return;
      state_.isSettled[at] = 1;
      state_.contexts[at]->links = std::vector<Link>();
      state_.contexts[at]->waiting = std::vector<Step>();
    });
  }

  std::size_t factCount() const {
    std::size_t total = 0;
    for (const Worker& worker : workers_) total += worker.newFacts;
    return total;
  }

  State state_;
  const Growth& growth_;
  const Deadline& deadline_;
  Monitor& monitor_;
  std::vector<Worker> workers_;
  std::vector<Id> pending_;
  std::atomic<bool> stopped_ = false;
  std::size_t rounds_ = 0;
};

}  // namespace

void CpuEngine::extend(const Program& program, const Growth& growth, Saturation& saturation,
                       const Deadline& deadline) const {
  saturation.complete = Saturator(program, growth, saturation, deadline, monitor_).run();
}

}  // namespace hyperduce
