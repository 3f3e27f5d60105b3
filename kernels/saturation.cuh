// Semi-naive saturation. Each round joins the facts of the last one with the rules (drawn in program.hpp), a thread
// to every few outputs, and inserts the conclusions into a hash set. Only sizes go back to the host between rounds.
// Earlier facts are loaded only as far as they can still take part, and only new ones are copied back.
#pragma once

#include "containers.cuh"
#include "engine/continuation.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

static_assert(Program::folded == FactSet::flag);

/// Everything that a round's first join reads and writes.
struct RoundView {
  /// How the outputs of one new fact divide, in this order.
  struct Outputs {
    Id firstStep;
    Id steps;
    Id firstWoken;
    Id woken;
    Id link;  ///< for a link: one to subscribe, and one for each export already at its port
  };

  const Program::Item* items;
  const Program::Step* steps;
  const Program::Port* ports;
  DeviceCsr<Program::Export>::View exports;
  DeviceCsr<Id>::View superRoles;
  DeviceCsr<Id>::View portsByTarget;

  FactSet::View facts;
  WaitingRoom::View waiting;
  GrowingLists::View published;
  Log<Pair> newReaders;
  FactSet::View exported;  ///< by port
  Id* isStarted;
  Id* woken;
  Id* wokenCount;
  Outputs* outputs;
  Count firstNew;
  Count firstGrowable;  ///< the facts before it are in contexts that gain nothing, and are there only to be exported

  HYPERDUCE_ANYWHERE Count measure(Count row) const {
    const Pair fact = facts.log.values[firstNew + row];
    const Id item = fact.value & ~Program::folded;
    const Program::Item rules = items[item];
    const Id end = item == fact.value ? items[item + 1].firstStep : rules.firstUnfolding;
    Outputs own{rules.firstStep, end - rules.firstStep, 0, 0,
                rules.port == noId ? 0 : 1 + published.sizeOf(rules.port)};
    if (rules.awaited) wake(waiting.first(fact.owner, item), own);
    if (firstNew + row < firstGrowable) own.steps = own.link = 0;
    outputs[row] = own;
    const Count offers = rules.exported ? Count{portsByTarget.sizeOf(fact.owner)} * exports.sizeOf(item) : 0;
    return offers + own.steps + own.woken + own.link;
  }

  HYPERDUCE_ANYWHERE void wake(Id first, Outputs& own) const {
    for (Id at = first; at != noId; at = waiting.log.values[at].next) ++own.woken;
    if (own.woken == 0) return;
    Id to = own.firstWoken = Atomic(*wokenCount).add(own.woken);
    for (Id at = first; at != noId; at = waiting.log.values[at].next) woken[to++] = waiting.log.values[at].head;
  }

  HYPERDUCE_ANYWHERE void operator()(Count row, Count position, FactSet::Inserter& conclusions) const {
    const Pair fact = facts.log.values[firstNew + row];
    const Outputs own = outputs[row];
    if (position < own.steps) return step(fact.owner, steps[own.firstStep + position], conclusions);
    position -= own.steps;
    if (position < own.woken) return conclusions.insert(fact.owner, woken[own.firstWoken + position]);
    position -= own.woken;
    const Id item = fact.value & ~Program::folded;
    if (position < own.link) return follow(fact.owner, items[item].port, position, conclusions);
    position -= own.link;
    const Id ruleCount = exports.sizeOf(item);
    // Dividing 64 bits is several times slower, on GPUs too.
    const Count port = position <= noId ? static_cast<Id>(position) / ruleCount : position / ruleCount;
    publish(portsByTarget.row(fact.owner)[port], exports.row(item)[position - port * ruleCount]);
  }

  HYPERDUCE_ANYWHERE void step(Id context, Program::Step rule, FactSet::Inserter& conclusions) const {
    if (rule.other == thing || facts.contains(context, rule.other)) {
      conclusions.insert(context, rule.head);
    } else {
      waiting.log.push({context, rule.other, rule.head, noId});
    }
  }

  HYPERDUCE_ANYWHERE void start(Id context) const {
    if (Atomic(isStarted[context]).load() != 0 || Atomic(isStarted[context]).exchange(1) != 0) return;
    facts.insert(context, thing);
    facts.insert(context, context);
  }

  HYPERDUCE_ANYWHERE void follow(Id context, Id port, Count position, FactSet::Inserter& conclusions) const {
    if (position > 0) return conclusions.insert(context, published.at(port, position - 1));
    newReaders.push({port, context});
    start(ports[port].target);
  }

  HYPERDUCE_ANYWHERE void publish(Id port, Program::Export rule) const {
    const Id* supers = superRoles.row(ports[port].role);
    const Id count = superRoles.sizeOf(ports[port].role);
    const Count at = partitionPoint(0, count, [&](Count index) { return supers[index] < rule.role; });
    if (at < count && supers[at] == rule.role) exported.insert(port, rule.head);
  }
};

/// Short runs of one context in the log, so that a run takes one atomic addition.
struct FactRuns {
  const Pair* log;
  Count size;

  static constexpr Count longest = 16;

  /// 0 unless a run starts there.
  HYPERDUCE_ANYWHERE Count lengthFrom(Count start) const {
    if (start % longest != 0 && log[start - 1].owner == log[start].owner) return 0;
    Count end = start + 1;
    while (end % longest != 0 && end < size && log[end].owner == log[start].owner) ++end;
    return end - start;
  }
};

// All members are public, as nvcc asks of functions that hold a kernel body.
struct Saturator {
  struct Sizes {
    Id facts, waiters, woken, newReaders, exported;
  };

  Saturator(Device& on, const Program& source) : device(on), program(source) {}

  Device& device;
  const Program& program;
  Buffer<Program::Item> items{device, program.items};
  Buffer<Program::Step> steps{device, program.steps};
  Buffer<Program::Port> ports{device, program.ports};
  DeviceCsr<Program::Export> exports{device, program.exports};
  DeviceCsr<Id> superRoles{device, program.superRoles};
  DeviceCsr<Id> portsByTarget{device, hyperduce::portsByTarget(program)};

  Sizes sizes{};
  Buffer<Sizes> deviceSizes{device, {sizes}};
  FactSet facts{device, &deviceSizes.data()->facts};
  WaitingRoom waiting{device, &deviceSizes.data()->waiters};
  GrowingLists readers{device, program.ports.size()};
  GrowingLists published{device, program.ports.size()};
  Buffer<Pair> newReaders{device};
  FactSet exported{device, &deviceSizes.data()->exported};
  Buffer<Id> isStarted{device};
  Buffer<Id> woken{device};
  Buffer<RoundView::Outputs> outputs{device};
  Expansion expansion{device};
  Count delivered = 0;
  Count candidates = 0;
  Count firstGrowable = 0;
  Count loaded = 0;
  Count mostNewFacts = 0;

  RoundView view(Count firstNew) const {
    Sizes* counts = deviceSizes.data();
    return {items.data(),      steps.data(),
            ports.data(),      exports.view(),
            superRoles.view(), portsByTarget.view(),
            facts.view(),      waiting.view(),
            published.view(),  {newReaders.data(), &counts->newReaders},
            exported.view(),   isStarted.data(),
            woken.data(),      &counts->woken,
            outputs.data(),    firstNew,
            firstGrowable};
  }

  void readSizes() { sizes = device.read(deviceSizes.data()); }

  bool mustStop(const Deadline& deadline) const { return sizes.facts - loaded > mostNewFacts || deadline.passed(); }

  /// The first round then finds again what the earlier facts wait for, read and export. None is unfolded again.
  void load(const Saturation& earlier, std::span<const Conclusion> news) {
    const std::vector<bool> growable = findGrowable(program, earlier, news);
    std::vector<Id> started(program.itemCount());
    std::vector<Pair> pairs;
    for (const bool grows : {false, true}) {
      firstGrowable = pairs.size();
      for (Id context = 0; context < earlier.facts.size(); ++context) {
        if (growable[context] != grows) continue;
        started[context] = earlier.facts[context].empty() ? 0 : 1;
        for (const Id item : earlier.facts[context]) {
          if (grows || program.items[item].exported) pairs.push_back({context, item | Program::folded});
        }
      }
    }
    isStarted.upload(started);
    loaded = pairs.size();
    facts.load(pairs);
    pairs.clear();
    for (const auto [context, item] : news) pairs.push_back({context, item});
    const Buffer<Pair> conclusions(device, pairs);
    const Pair* conclusion = conclusions.data();
    const FactSet::View set = facts.reserve(loaded, news.size());
    device.forEach(
        news.size(), HYPERDUCE_KERNEL(Count at) { set.insert(conclusion[at].owner, conclusion[at].value); });
    readSizes();
  }

  void start(std::span<const Id> roots) {
    const Buffer<Id> contexts(device, {roots.begin(), roots.end()});
    const Id* context = contexts.data();
    facts.reserve(sizes.facts, 2 * roots.size());
    const RoundView round = view(0);
    device.forEach(
        roots.size(), HYPERDUCE_KERNEL(Count at) { round.start(context[at]); });
    readSizes();
  }

  void applyRules(Count begin, Count end, const Deadline& deadline) {
    waiting.admit(sizes.waiters);
    woken.reserve(sizes.waiters);
    outputs.reserve(end - begin);
    const RoundView round = view(begin);
    const Count total = expansion.measure(
        end - begin, HYPERDUCE_KERNEL(Count row) { return round.measure(row); });
    for (Count done = 0, piece = 0; done < total && !mustStop(deadline); done += piece) {
      piece = pieceOf(total - done, sizes.facts);
      facts.reserve(sizes.facts, piece + std::min<Count>(piece, program.ports.size()));  // a start adds two
      waiting.reserve(sizes.waiters, piece);
      newReaders.reserve(sizes.newReaders + piece, sizes.newReaders);
      exported.reserve(sizes.exported, piece);
      expansion.runTiles(done, done + piece, insertingInto(facts.view(), view(begin)));
      readSizes();
    }
    candidates += total;
  }

  /// Sends the round's new exports to every reader of their ports.
  void deliverExports(const Deadline& deadline) {
    readers.append(newReaders.data(), sizes.newReaders);
    const Pair* news = exported.view().log.values + delivered;
    const Count newsCount = sizes.exported - std::exchange(delivered, sizes.exported);
    published.append(news, newsCount);
    const GrowingLists::View audience = readers.view();
    const Count total = expansion.measure(
        newsCount, HYPERDUCE_KERNEL(Count row) { return audience.sizeOf(news[row].owner); });
    Sizes* counts = deviceSizes.data();
    device.forEach(
        1, HYPERDUCE_KERNEL(Count) { counts->woken = counts->newReaders = 0; });
    sizes.newReaders = 0;
    for (Count done = 0, piece = 0; done < total && !mustStop(deadline); done += piece) {
      piece = pieceOf(total - done, sizes.facts);
      const auto deliver = HYPERDUCE_KERNEL(Count row, Count position, FactSet::Inserter & conclusions) {
        conclusions.insert(audience.at(news[row].owner, position), news[row].value);
      };
      expansion.runTiles(done, done + piece, insertingInto(facts.reserve(sizes.facts, piece), deliver));
      readSizes();
    }
    candidates += total;
  }

  /// Leaves `rows` as they are if the device runs out of memory.
  void appendNewFacts(std::vector<std::vector<Id>>& rows) {
    facts.releaseTable();
    outputs.release();
    const FactRuns runs{facts.view().log.values + loaded, sizes.facts - loaded};
    Buffer<Count> bounds(device);
    Count* bound = bounds.zeroed(program.itemCount() + Count{1});
    device.forEach(
        runs.size, HYPERDUCE_KERNEL(Count at) {
          if (const Count length = runs.lengthFrom(at); length > 0) Atomic(bound[runs.log[at].owner]).add(length);
        });
    device.exclusiveSum(bound, program.itemCount() + Count{1});
    Buffer<Id> grouped(device);
    Id* item = grouped.reserve(runs.size);
    device.forEach(
        runs.size, HYPERDUCE_KERNEL(Count at) {
          const Count length = runs.lengthFrom(at);
          if (length == 0) return;
          Id* to = item + Atomic(bound[runs.log[at].owner]).add(length);
          for (Count step = 0; step < length; ++step) to[step] = runs.log[at + step].value & ~Program::folded;
        });
    const std::vector<Count> ends = bounds.download(program.itemCount());
    const std::vector<Id> all = grouped.download(runs.size);
    rows.resize(program.itemCount());
    for (Id context = 0; context < rows.size(); ++context) {
      rows[context].insert(rows[context].end(), all.data() + (context == 0 ? 0 : ends[context - 1]),
                           all.data() + ends[context]);
    }
  }

  void run(const Growth& growth, Saturation& saturation, const Deadline& deadline) {
    Monitor& monitor = device.monitor();
    mostNewFacts = growth.mostNewFacts;
    if (saturation.facts.empty()) {
      isStarted.zeroed(program.itemCount());
    } else {
      load(saturation, growth.news);
    }
    start(growth.roots);
    device.reportCosts();
    Count rounds = 0;
    bool complete = true;
    for (Count done = 0; done < sizes.facts && complete; ++rounds) {
      const Count begin = std::exchange(done, sizes.facts);
      applyRules(begin, done, deadline);
      deliverExports(deadline);
      complete = !mustStop(deadline);
      monitor.progress("saturating", sizes.facts, "facts");
    }
    monitor.count("facts", sizes.facts - loaded);
    monitor.count("saturation rounds", rounds);
    monitor.ratio("candidates for each new fact", candidates, sizes.facts - loaded);
    monitor.ratio("kernel launches for each round", device.launches(), rounds);
    monitor.ratio("host synchronisations for each round", device.synchronisations(), rounds);
    monitor.ratio("bytes copied for each round", device.bytesCopied(), rounds);
    appendNewFacts(saturation.facts);
    saturation.complete = complete;
    device.reportCosts();
  }
};

}  // namespace hyperduce::HYPERDUCE_TARGET
