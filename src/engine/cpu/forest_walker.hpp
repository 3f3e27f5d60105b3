// One thread's place in the forest: the facts of the path from the root, as a stack and as marks in a dense array.
// Going to a neighbour takes back and puts on only the nodes in which the paths differ.
#pragma once

#include <memory_resource>

#include "engine/cpu/forest_facts.hpp"

namespace hyperduce {

class alignas(64) ForestWalker {
 public:
  ForestWalker(const Program& program, const Forest& forest, ForestFacts& shared);

  std::vector<std::pair<Id, Id>> subscriptions;  ///< port, node
  std::vector<Id> grownPorts;
  std::vector<Id> opened;  ///< nodes that their first visit left open
  std::size_t derived = 0;

  /// Closes a node over what its parent and its ports have now. Returns whether it has more facts than before.
  /// `isLast` says that whatever needs its facts will come while it is on the path.
  bool visit(Id node, bool parentGrew, bool isLast);

  /// For an open node, once nothing can grow.
  void settle(Id node);

 private:
  using Step = Program::Step;
  using Batch = ForestFacts::Batch;
  using Link = ForestFacts::Link;
  using Status = ForestFacts::Status;

  static constexpr std::uint8_t present = 1;

  struct Frame {
    Id node;
    Id firstFact;
    Id firstNewFact;  // of this sweep
    Id firstWaiter;
  };

  struct Waiter {
    Step step;
    Id next;
  };

  bool holds(Id item) const { return (marks_[item & ~Program::folded] & present) != 0; }
  Id& bucketOf(Id item) { return buckets_[item & (buckets_.size() - 1)]; }

  void moveAbove(Id node);
  void leave();
  void add(std::span<const Id> heads);
  void wait(Step step);
  void take(std::span<const Step> steps);
  void wake(Id item);
  void resume(const ForestFacts::Kept& kept, bool parentGrew);
  bool read(Link& link);
  void close(Id node);
  void keep(ForestFacts::Node& own);
  void keepClasses(ForestFacts::Node& own, std::span<const Id> facts);
  void publish(Id port, bool isFirst);
  void giveFrom(std::span<const Id> facts);
  std::span<const Id> storeScratch();

  const Program& program_;
  const Forest& forest_;
  ForestFacts& shared_;
  std::vector<std::uint8_t> marks_;  // the forest's traits, and `present`
  std::unique_ptr<Id[]> facts_;      // NOLINT(modernize-avoid-c-arrays): most of it is never touched
  Id factCount_ = 0;
  std::vector<Frame> path_;
  Id sweep_ = 0;  // of the path
  std::vector<Waiter> waiters_;
  std::vector<Id> buckets_;  // the latest waiter for the items that fall into each; small enough to stay in cache
  std::vector<Link> links_;
  std::vector<Id> scratch_;
  std::vector<std::uint8_t> isSuper_;
  std::pmr::monotonic_buffer_resource arena_;
};

}  // namespace hyperduce
