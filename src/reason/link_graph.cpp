// Keeps each context's open links up to date, and walks along them.

#include "reason/link_graph.hpp"

namespace hyperduce {
namespace {

//     x ⊑ ∃p.y     p ⊑* q     y ⊑ z
//     -----------------------------
//               x ⊑ ∃q.z
bool meetsLink(const LinkGraph::Source& source, Id link, Id other) {
  const Shape& strong = source.rules.shapes[link];
  const Shape& weak = source.rules.shapes[other];
  if (strong.second == noId || weak.second == noId || !source.roles->isBelow(strong.first, weak.first)) return false;
  const std::vector<Id>& facts = source.all.facts[strong.target];
  return source.rules.allPartsOf(weak.target, [&](Id part) { return std::ranges::binary_search(facts, part); });
}

}  // namespace

void LinkGraph::handOver(Node& node, Id link, Id heir, bool reliesOnFacts) {
  const bool stoodIn = std::erase(node.standIns, link) > 0;
  for (Bequest& bequest : node.bequests) bequest.heir = bequest.heir == link ? heir : bequest.heir;
  if (stoodIn) node.bequests.push_back({link, heir});
  if ((stoodIn || reliesOnFacts) && !contains(node.standIns, heir)) node.standIns.push_back(heir);
}

void LinkGraph::admit(const Source& source, Node& node, Id link, RefinementBudget& budget) {
  if (source.roles != nullptr && source.rules.shapes[link].second != noId) {
    const auto rivals =
        node.open.end() - static_cast<std::ptrdiff_t>(std::min(node.open.size(), tuning::mostRivalLinks));
    budget.spend(static_cast<std::size_t>(node.open.end() - rivals));
    const auto stronger =
        std::find_if(rivals, node.open.end(), [&](Id rival) { return meetsLink(source, rival, link); });
    if (stronger != node.open.end()) return handOver(node, link, *stronger, true);
    const auto isMet = [&](Id rival) {
      if (!meetsLink(source, link, rival)) return false;
      handOver(node, rival, link, true);
      return true;
    };
    node.open.erase(std::remove_if(rivals, node.open.end(), isMet), node.open.end());
  }
  node.open.push_back(link);
}

void LinkGraph::update(const Source& source, RefinementBudget& budget) {
  ++round_;
  hasReplaced_ = false;
  positions_.resize(source.all.facts.size());
  std::vector<Id> links;
  std::vector<Id> fresh;
  for (Id context = 0; context < positions_.size(); ++context) {
    const std::vector<Id>& facts = source.all.facts[context];
    if (facts.empty()) continue;
    if (positions_[context] == 0) {
      positions_[context] = countOf(nodes_);
      nodes_.emplace_back();
    }
    Node& node = nodeOf(context);
    const std::vector<Id>& certain = source.certain != nullptr ? source.certain->facts[context] : facts;
    if (node.factCount == facts.size() + certain.size()) continue;
    budget.spend(facts.size());
    node.factCount = countOf(facts) + countOf(certain);
    node.changedIn = round_;
    if (std::ranges::binary_search(certain, nothing)) {
      node.open.clear();
      continue;
    }
    links.clear();
    fresh.clear();
    std::ranges::copy_if(facts, std::back_inserter(links), [&](Id item) { return source.rules.has(item, Form::Link); });
    std::ranges::set_difference(links, node.known, std::back_inserter(fresh));
    node.known = links;
    for (const Id link : fresh) admit(source, node, link, budget);
  }
}

void LinkGraph::replace(Id context, std::span<const Id> links, Id better) {
  Node& node = nodeOf(context);
  const bool isOpen = contains(node.open, better);
  std::vector<Id> closed(links.begin(), links.end());
  std::ranges::sort(closed);
  std::erase_if(node.open, [&](Id link) { return link != better && std::ranges::binary_search(closed, link); });
  for (const Id link : closed) {
    if (link != better) handOver(node, link, better, false);
  }
  if (!isOpen) std::erase(node.known, better);  // it may have been closed for the sake of one of these
  node.factCount = 0;
  hasReplaced_ = true;
}

std::vector<LinkGraph::Bequest> LinkGraph::takeBequests() {
  std::vector<Bequest> bequests;
  for (Node& node : nodes_) {
    append(bequests, node.bequests);
    node.bequests.clear();
  }
  return bequests;
}

std::vector<bool> LinkGraph::reachedFrom(const RuleSet& rules, std::vector<Id> contexts) const {
  std::vector<bool> reached(positions_.size());
  while (!contexts.empty()) {
    const Id context = contexts.back();
    contexts.pop_back();
    if (reached[context]) continue;
    reached[context] = true;
    for (const Id link : linksOf(context)) {
      if (!reached[rules.shapes[link].target]) contexts.push_back(rules.shapes[link].target);
    }
  }
  return reached;
}

Csr<Id> LinkGraph::parents(const RuleSet& rules) const {
  return Csr<Id>::build(positions_.size(), [&](auto put) {
    for (Id context = 0; context < positions_.size(); ++context) {
      for (const Id link : linksOf(context)) put(rules.shapes[link].target, context);
    }
  });
}

std::vector<Id> LinkGraph::takeStale(const RuleSet& rules, const std::vector<bool>& wanted) {
  std::vector<Id> lastChange(positions_.size());
  for (Id context = 0; context < positions_.size(); ++context) lastChange[context] = nodeOf(context).changedIn;
  // Only counting looks at the successors of a successor.
  for (int depth = rules.atMostOnes.empty() ? 1 : 2; depth > 0; --depth) {
    const std::vector<Id> nearer = lastChange;
    for (Id context = 0; context < positions_.size(); ++context) {
      if (!wanted[context]) continue;
      for (const Id link : linksOf(context))
        lastChange[context] = std::max(lastChange[context], nearer[rules.shapes[link].target]);
    }
  }
  std::vector<Id> stale;
  for (Id context = 0; context < positions_.size(); ++context) {
    if (!wanted[context] || lastChange[context] <= nodeOf(context).takenIn) continue;
    nodeOf(context).takenIn = round_;
    stale.push_back(context);
  }
  return stale;
}

bool LinkGraph::takeChange(Id context) {
  return std::exchange(nodeOf(context).askedIn, round_) < nodeOf(context).changedIn;
}

LinkGraph LinkGraph::restrictedTo(std::span<const Id> contexts) const {
  LinkGraph part;
  part.round_ = round_;
  part.positions_.resize(positions_.size());
  for (const Id context : contexts) {
    part.positions_[context] = countOf(part.nodes_);
    part.nodes_.push_back(nodes_[positions_[context]]);
  }
  return part;
}

}  // namespace hyperduce
