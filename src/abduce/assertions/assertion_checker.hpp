// Checks assumptions against the whole ABox by following only their own consequences, which it can take back. It stands
// in where the clashes are too many to ground, as they are once properties may be assumed.
#pragma once

#include "abduce/assertions/situation.hpp"
#include "search/question/constraint.hpp"

namespace hyperduce {

class AssertionChecker final : public Constraint {
 public:
  AssertionChecker(const Situation& situation, const Abducibles& abducibles, std::span<const Assertion> assertions)
      : situation_(situation), base_(situation.base()), abducibles_(abducibles), assertions_(assertions) {}

  bool concerns(Id assumption) const override;
  bool assume(Id assumption) override;
  void retract() override;

 private:
  struct Edge {
    Id from;
    Id role;
    Id to;
  };

  struct Mark {
    std::size_t facts, edges, negated;
  };

  bool has(Id individual, Id item) const {
    return added_.contains(pairKey(individual, item)) || situation_.knows(individual, item);
  }
  void add(Id individual, Id item);
  void sendAlong(Edge edge, Id item);
  void connect(Edge edge);
  bool propagate(std::size_t from);

  const Situation& situation_;
  const AssertionBase& base_;
  const Abducibles& abducibles_;
  std::span<const Assertion> assertions_;
  HashSet<std::uint64_t> added_;
  std::vector<std::uint64_t> trail_;
  std::vector<Edge> edges_;
  std::vector<std::uint64_t> negated_;
  std::vector<Mark> marks_;
};

}  // namespace hyperduce
