#include "engine/cpu/forest.hpp"

#include "support/invariant.hpp"

namespace hyperduce {
namespace {

/// The roles along which a target can give anything.
std::vector<bool> findGivingRoles(const Program& program) {
  const bool mayClash =
      std::ranges::any_of(program.steps,
                          [](Program::Step step) { return (step.head & ~Program::folded) == nothing; }) ||
      std::ranges::any_of(program.ports, [](Program::Port port) { return port.target == nothing; });
  std::vector<bool> isAsked(program.superRoles.size());
  const Program::Export* firstOfNothing = program.exports[nothing].data();
  const Program::Export* endOfNothing = firstOfNothing + program.exports[nothing].size();
  bool exportsClash = false;
  for (const Program::Export& rule : program.exports.values) {
    if (&rule >= firstOfNothing && &rule < endOfNothing) continue;
    isAsked[rule.role] = true;
    exportsClash |= rule.head == nothing;
  }
  for (const Program::Export& rule : program.exports[nothing]) {
    if (mayClash || exportsClash) isAsked[rule.role] = true;
  }
  std::vector<bool> gives(isAsked.size());
  for (Id role = 0; role < gives.size(); ++role)
    gives[role] = std::ranges::any_of(program.superRoles[role], [&](Id super) { return isAsked[super]; });
  return gives;
}

/// Chooses for each context the told superclass that is likely to have the most facts. Contexts are numbered here in
/// the order in which they are placed, so a parent comes before its children.
class ParentChooser {
 public:
  ParentChooser(const Program& program, Forest& forest) : program_(program), forest_(forest) {
    add({thing, 0, noId, 0, 0});
  }

  std::vector<Id> items;
  std::vector<Id> parents;

  void place(Id context) {
    if (forest_.nodeOf[context] == noId) open(context);
    while (!path_.empty()) {
      Visit& visit = path_.back();
      if (visit.step == program_.items[visit.item + 1].firstStep) {
        add(visit);
        path_.pop_back();
        continue;
      }
      const auto [other, head] = program_.steps[visit.step];
      const Id told = head & ~Program::folded;
      const bool isParent = other == thing && (forest_.traits[told] & Forest::Named) != 0;
      const Id placed = isParent ? forest_.nodeOf[told] : onPath;
      if (placed == noId) {
        open(told);
        continue;
      }
      ++visit.step;
      visit.ownWeight += other == thing ? 1 : 0;
      if (placed == onPath) continue;
      visit.toldWeight += weights_[placed];
      if (weights_[placed] > weights_[visit.best]) visit.best = placed;
    }
  }

 private:
  static constexpr Id onPath = noId - 1;

  struct Visit {
    Id item;
    Id step;
    Id best;
    float ownWeight;
    float toldWeight;
  };

  void open(Id item) {
    forest_.nodeOf[item] = onPath;
    path_.push_back({item, program_.items[item].firstStep, 0, 1, 0});
  }

  void add(const Visit& visit) {
    constexpr float unshared = 0.25F;  // of the facts of a further parent
    const float inherited = visit.best == noId ? 0 : weights_[visit.best];
    forest_.nodeOf[visit.item] = countOf(items);
    items.push_back(visit.item);
    parents.push_back(visit.best);
    weights_.push_back(std::min(visit.ownWeight + (1 - unshared) * inherited + unshared * visit.toldWeight,
                                static_cast<float>(program_.itemCount())));
  }

  const Program& program_;
  Forest& forest_;
  std::vector<Visit> path_;
  std::vector<float> weights_;
};

void numberInPreorder(Forest& forest, std::span<const Id> items, std::span<const Id> parents) {
  const Id count = countOf(items);
  std::vector<Id> next(count, 1);  // first the size of each subtree, then the place for the next child
  for (Id at = count - 1; at > 0; --at) next[parents[at]] += next[at];
  forest.items.resize(count);
  forest.parents.resize(count);
  forest.ends.resize(count);
  for (Id at = 0; at < count; ++at) {
    const Id node = at == 0 ? 0 : std::exchange(next[parents[at]], next[parents[at]] + next[at]);
    forest.items[node] = items[at];
    forest.parents[node] = at == 0 ? noId : forest.nodeOf[items[parents[at]]];
    forest.ends[node] = node + std::exchange(next[at], node + 1);
    forest.nodeOf[items[at]] = node;
  }
}

void connectPorts(Forest& forest, const Program& program) {
  for (Id port = 0; port < forest.ports.size(); ++port) {
    if (forest.ports[port].item != noId) forest.ports[port].node = forest.nodeOf[program.ports[port].target];
  }
  forest.portsInto = Csr<Id>::build(forest.size(), [&](auto put) {
    for (Id port = 0; port < forest.ports.size(); ++port) {
      if (forest.ports[port].item != noId) put(forest.ports[port].node, port);
    }
  });
  std::vector<Id> latest(program.superRoles.size(), noId);
  for (const Id port : forest.portsInto.values) {
    Id above = std::exchange(latest[program.ports[port].role], port);
    while (above != noId && !forest.isWithin(forest.ports[port].node, forest.ports[above].node))
      above = forest.ports[above].above;
    forest.ports[port].above = above;
  }
}

}  // namespace

Forest::Forest(const Program& program, const Subjects& subjects)
    : traits(program.itemCount()), nodeOf(program.itemCount(), noId), ports(program.ports.size(), {noId, noId, noId}) {
  const std::vector<bool> gives = findGivingRoles(program);
  for (Id item = 0; item < program.itemCount(); ++item) {
    const Program::Item& rules = program.items[item];
    const bool isLinked = rules.port != noId && gives[program.ports[rules.port].role];
    if (isLinked) ports[rules.port].item = item;
    traits[item] = static_cast<std::uint8_t>((rules.firstStep != program.items[item + 1].firstStep ? HasSteps : 0) |
                                             (rules.awaited ? Awaited : 0) | (rules.exported ? Exported : 0) |
                                             (isLinked ? Linked : 0));
  }
  for (const Id item : subjects.classes) traits[item] |= Named;
  HYPERDUCE_ASSERT((traits[thing] & Named) != 0 && (traits[nothing] & Named) == 0);

  ParentChooser chooser(program, *this);
  for (const auto contexts : {subjects.classes, subjects.mustExist}) {
    for (const Id item : contexts) chooser.place(item);
  }
  for (Id port = 0; port < ports.size(); ++port) {
    if (ports[port].item != noId) chooser.place(program.ports[port].target);
  }
  numberInPreorder(*this, chooser.items, chooser.parents);
  connectPorts(*this, program);
}

}  // namespace hyperduce
