#include "engine/cpu/forest_walker.hpp"

#include <bit>

#include "support/invariant.hpp"

namespace hyperduce {

ForestWalker::ForestWalker(const Program& program, const Forest& forest, ForestFacts& shared)
    : program_(program),
      forest_(forest),
      shared_(shared),
      marks_(forest.traits),
      facts_(std::make_unique_for_overwrite<Id[]>(program.itemCount() + 1)),  // NOLINT(modernize-avoid-c-arrays)
      buckets_(std::bit_ceil(std::min<Id>(program.itemCount(), 1U << 15U)), noId),
      isSuper_(program.superRoles.size()) {}

/// Without a branch, since whether a conclusion is new cannot be predicted.
inline void ForestWalker::add(std::span<const Id> heads) {
  std::uint8_t* marks = marks_.data();  // in locals, as a byte store could alias any member
  Id* end = facts_.get() + factCount_;
  for (const Id head : heads) {
    const std::uint8_t mark = marks[head & ~Program::folded];
    *end = head;
    end += (mark & present) ^ present;
    marks[head & ~Program::folded] = mark | present;
  }
  factCount_ = static_cast<Id>(end - facts_.get());
}

inline void ForestWalker::wait(Step step) {
  waiters_.push_back({step, std::exchange(bucketOf(step.other), countOf(waiters_))});
}

inline void ForestWalker::take(std::span<const Step> steps) {
  for (const Step& step : steps) {
    if (holds(step.other)) {
      add({&step.head, 1});
    } else {
      wait(step);
    }
  }
}

inline void ForestWalker::wake(Id item) {
  for (Id at = bucketOf(item); at != noId; at = waiters_[at].next) {
    if (waiters_[at].step.other == item) add({&waiters_[at].step.head, 1});
  }
}

/// Returns whether the port may still grow.
inline bool ForestWalker::read(Link& link) {
  const ForestFacts::Port& port = shared_.ports[link.port];
  const bool isFinal = port.isFinal.load(std::memory_order_acquire);
  const Batch* latest = port.latest.load(std::memory_order_acquire);
  for (const Batch* batch = latest; batch != link.read; batch = batch->earlier) add(batch->heads);
  link.read = latest;
  return !isFinal;
}

void ForestWalker::leave() {
  const Frame frame = path_.back();
  path_.pop_back();
  std::uint8_t* marks = marks_.data();
  for (const Id item : std::span(facts_.get() + frame.firstFact, factCount_ - frame.firstFact))
    marks[item] &= static_cast<std::uint8_t>(~present);
  factCount_ = frame.firstFact;
  for (std::size_t at = waiters_.size(); at-- > frame.firstWaiter;)
    bucketOf(waiters_[at].step.other) = waiters_[at].next;
  waiters_.resize(frame.firstWaiter);
}

void ForestWalker::moveAbove(Id node) {
  const bool isStale = std::exchange(sweep_, shared_.sweep) != shared_.sweep;
  while (!path_.empty() && (isStale || !forest_.isWithin(node, path_.back().node))) leave();
  const Id reached = path_.empty() ? noId : path_.back().node;
  scratch_.clear();
  for (Id above = forest_.parents[node]; above != reached; above = forest_.parents[above]) scratch_.push_back(above);
  for (auto above = scratch_.rbegin(); above != scratch_.rend(); ++above) {
    const ForestFacts::Kept& kept = *shared_.nodes[*above].kept;
    const Id oldFacts = kept.sweep == sweep_ ? kept.oldFacts : countOf(kept.facts);
    path_.push_back({*above, factCount_, factCount_ + oldFacts, countOf(waiters_)});
    add(kept.facts);
    HYPERDUCE_ASSERT(factCount_ - path_.back().firstFact == kept.facts.size());
    for (const Step step : kept.waiting) wait(step);
  }
}

/// Puts the node's earlier facts on the path, but for those that its parent has by now. Their steps have been taken,
/// so only what waits and what the ports have gained can give more.
void ForestWalker::resume(const ForestFacts::Kept& kept, bool parentGrew) {
  std::ranges::copy_if(kept.links, std::back_inserter(links_), [&](const Link& link) { return !holds(link.item); });
  add(kept.facts);
  Frame& frame = path_.back();
  frame.firstNewFact = factCount_;
  for (Id at = frame.firstFact; parentGrew && at < frame.firstNewFact; ++at) {
    if ((marks_[facts_[at]] & Forest::Awaited) != 0) wake(facts_[at]);
  }
  take(kept.waiting);
  std::size_t open = 0;
  for (Link& link : links_) {
    if (read(link)) links_[open++] = link;
  }
  links_.resize(open);
}

void ForestWalker::close(Id node) {
  const Program::Item* items = program_.items.data();
  const Id first = path_.back().firstNewFact;
  for (Id at = first, fetched = first, followed = first; at < factCount_; ++at) {
    // What the next facts will need is fetched in two stages, since the second address comes from the first fetch.
    constexpr Id lead = 6;
    const Id ready = std::min(fetched, at + lead);
    for (const Id end = std::min(factCount_, at + 2 * lead); fetched < end; ++fetched)
      __builtin_prefetch(items + (facts_[fetched] & ~Program::folded));
    for (; followed < ready; ++followed) {
      const Program::Item& next = items[facts_[followed] & ~Program::folded];
      __builtin_prefetch(next.port == noId ? static_cast<const void*>(program_.steps.data() + next.firstStep)
                                           : &shared_.ports[next.port]);
    }
    const Id head = facts_[at];
    const Id item = facts_[at] = head & ~Program::folded;
    const std::uint8_t mark = marks_[item];
    if ((mark & Forest::HasSteps) != 0) {
      const Id end = head == item ? items[item + 1].firstStep : items[item].firstUnfolding;
      take({program_.steps.data() + items[item].firstStep, end - items[item].firstStep});
    }
    if ((mark & Forest::Awaited) != 0) wake(item);
    if ((mark & Forest::Linked) == 0) continue;
    Link link{item, items[item].port, nullptr};
    if (!read(link)) continue;
    links_.push_back(link);
    subscriptions.emplace_back(link.port, node);
  }
}

void ForestWalker::keep(ForestFacts::Node& own) {
  if (!own.kept) own.kept = std::make_unique<ForestFacts::Kept>();
  ForestFacts::Kept& kept = *own.kept;
  const Frame& frame = path_.back();
  kept.facts.assign(facts_.get() + frame.firstFact, facts_.get() + factCount_);
  kept.waiting.clear();
  kept.waiting.reserve(waiters_.size() - frame.firstWaiter);
  for (const Waiter& waiter : std::span(waiters_).subspan(frame.firstWaiter)) {
    if (!holds(waiter.step.head)) kept.waiting.push_back(waiter.step);
  }
  kept.links = links_;
  kept.sweep = sweep_;
  kept.oldFacts = frame.firstNewFact - frame.firstFact;
}

std::span<const Id> ForestWalker::storeScratch() {
  if (scratch_.empty()) return {};
  auto* stored = static_cast<Id*>(arena_.allocate(scratch_.size() * sizeof(Id), alignof(Id)));
  std::ranges::copy(scratch_, stored);
  return {stored, scratch_.size()};
}

void ForestWalker::keepClasses(ForestFacts::Node& own, std::span<const Id> facts) {
  scratch_.resize(facts.size());
  std::size_t count = 0;
  for (const Id item : facts) {
    scratch_[count] = item;
    count += (marks_[item] & Forest::Named) != 0 ? 1 : 0;
  }
  scratch_.resize(count);
  for (Id& item : scratch_) item = forest_.nodeOf[item];
  own.named = storeScratch().data();
  own.namedCount = countOf(scratch_);
}

void ForestWalker::giveFrom(std::span<const Id> facts) {
  for (const Id item : facts) {
    if ((marks_[item] & Forest::Exported) == 0) continue;
    for (const Program::Export rule : program_.exports[item]) {
      if (isSuper_[rule.role] != 0) scratch_.push_back(rule.head);
    }
  }
}

/// The port above is given as its link, which a reader may have inherited, or as a copy where it is final and short.
void ForestWalker::publish(Id port, bool isFirst) {
  const Id above = forest_.ports[port].above;
  scratch_.clear();
  if (isFirst && above != noId) {
    constexpr std::size_t mostCopied = 32;
    const Batch* batch = shared_.ports[above].latest.load(std::memory_order_relaxed);
    const bool isShort = batch == nullptr || (batch->earlier == nullptr && batch->heads.size() <= mostCopied);
    if (!isShort || !shared_.ports[above].isFinal.load(std::memory_order_relaxed)) {
      scratch_.push_back(forest_.ports[above].item);
    } else if (batch != nullptr) {
      append(scratch_, batch->heads);
    }
  }
  const std::span<const Id> supers = program_.superRoles[program_.ports[port].role];
  for (const Id super : supers) isSuper_[super] = 1;
  const Id covered = above == noId ? noId : forest_.ports[above].node;
  Id end = factCount_;
  for (auto frame = path_.rbegin(); frame != path_.rend() && frame->node != covered; end = frame++->firstFact)
    giveFrom({facts_.get() + (isFirst ? frame->firstFact : frame->firstNewFact), facts_.get() + end});
  for (const Id super : supers) isSuper_[super] = 0;
  if (scratch_.empty()) return;
  std::atomic<const Batch*>& latest = shared_.ports[port].latest;
  void* room = arena_.allocate(sizeof(Batch), alignof(Batch));
  latest.store(new (room) Batch{latest.load(std::memory_order_relaxed), storeScratch()}, std::memory_order_release);
  grownPorts.push_back(port);
}

bool ForestWalker::visit(Id node, bool parentGrew, bool isLast) {
  ForestFacts::Node& own = shared_.nodes[node];
  const bool isFirst = own.status == Status::Unvisited;
  const auto hasNews = [&](const Link& link) {
    return shared_.ports[link.port].latest.load(std::memory_order_relaxed) != link.read;
  };
  HYPERDUCE_ASSERT(own.status != Status::Final || !parentGrew);
  if (own.status == Status::Final || (!isFirst && !parentGrew && std::ranges::none_of(own.kept->links, hasNews)))
    return false;

  moveAbove(node);
  path_.push_back({node, factCount_, factCount_, countOf(waiters_)});
  links_.clear();
  isFirst ? add({&forest_.items[node], 1}) : resume(*own.kept, parentGrew);
  close(node);

  const Frame& frame = path_.back();
  derived += factCount_ - frame.firstNewFact;
  const bool grew = isFirst || parentGrew || factCount_ > frame.firstNewFact;
  const bool isFinal = links_.empty() && (node == 0 || shared_.nodes[forest_.parents[node]].status == Status::Final);
  own.status = isFinal ? Status::Final : Status::Open;
  own.isUnsatisfiable = holds(nothing);
  if (isFirst && !isFinal) opened.push_back(node);
  if (isFinal) keepClasses(own, {facts_.get() + frame.firstFact, facts_.get() + factCount_});
  if (!isFinal || (forest_.hasChildren(node) && !isLast)) {
    keep(own);
  } else {
    own.kept.reset();
  }
  for (const Id port : forest_.portsInto[node]) {
    if (grew) publish(port, isFirst);
    if (isFinal) shared_.ports[port].isFinal.store(true, std::memory_order_release);
  }
  return grew;
}

void ForestWalker::settle(Id node) {
  ForestFacts::Node& own = shared_.nodes[node];
  if (std::exchange(own.status, Status::Final) == Status::Final) return;
  keepClasses(own, own.kept->facts);
  for (const Id port : forest_.portsInto[node]) shared_.ports[port].isFinal.store(true, std::memory_order_relaxed);
  if (forest_.hasChildren(node)) {
    own.kept->links = std::vector<Link>();
  } else {
    own.kept.reset();
  }
}

}  // namespace hyperduce
