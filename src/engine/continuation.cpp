// Finds where new rules meet earlier facts, and which contexts that can affect.

#include "engine/continuation.hpp"

#include "support/parallel.hpp"

namespace hyperduce {
namespace {

/// A new existential whose filler holds at a link's target acts as a plain rule from that link.
void addAsRulesFromLinks(const Program& program, std::span<const ExistentialRule> existentials,
                         const Saturation& earlier, std::vector<Rule>& rules) {
  const Id known = countOf(earlier.facts);
  if (std::ranges::none_of(existentials, [&](const ExistentialRule& rule) { return rule.filler < known; })) return;
  const auto byFiller = Csr<Program::Export>::build(known, [&](auto put) {
    for (const ExistentialRule& rule : existentials) {
      if (rule.filler < known) put(rule.filler, Program::Export{rule.role, rule.head});
    }
  });
  for (Id link = 0; link < known; ++link) {
    if (program.items[link].port == noId) continue;
    const auto [role, target] = program.ports[program.items[link].port];
    if (target >= known) continue;
    for (const Id filler : earlier.facts[target]) {
      for (const Program::Export& rule : byFiller[filler]) {
        if (program.isBelow(role, rule.role)) rules.push_back({link, thing, rule.head, noId, Rule::Direction::Plain});
      }
    }
  }
}

}  // namespace

std::vector<Conclusion> firstConclusions(const Program& program, std::span<const Rule> rules,
                                         std::span<const ExistentialRule> existentials, const Saturation& earlier) {
  const Id known = countOf(earlier.facts);
  std::vector<Rule> relevant;
  std::ranges::copy_if(rules, std::back_inserter(relevant),
                       [&](const Rule& rule) { return rule.first < known && rule.second < known; });
  addAsRulesFromLinks(program, existentials, earlier, relevant);
  if (relevant.empty()) return {};
  const auto byLaterPremise = Csr<Program::Step>::build(known, [&](auto put) {  // which is mostly the rarer
    for (const Rule& rule : relevant)
      put(std::max(rule.first, rule.second), Program::Step{std::min(rule.first, rule.second), rule.head});
  });
  std::vector<std::vector<Conclusion>> found(threadCount());
  parallelFor(known, 4096, [&](std::size_t context, std::size_t thread) {
    const std::vector<Id>& facts = earlier.facts[context];
    for (const Id item : facts) {
      for (const auto [other, head] : byLaterPremise[item]) {
        if (std::ranges::binary_search(facts, other) && !std::ranges::binary_search(facts, head))
          found[thread].push_back({static_cast<Id>(context), head});
      }
    }
  });
  std::vector<Conclusion> all;
  for (const std::vector<Conclusion>& some : found) append(all, some);
  return all;
}

Csr<Id> readersByPort(const Program& program, const Saturation& saturation) {
  std::vector<std::pair<Id, Id>> reads;
  for (Id context = 0; context < saturation.facts.size(); ++context) {
    for (const Id item : saturation.facts[context]) {
      if (program.items[item].port != noId) reads.emplace_back(program.items[item].port, context);
    }
  }
  return Csr<Id>::build(program.ports.size(), [&](auto put) {
    for (const auto& [port, context] : reads) put(port, context);
  });
}

Csr<Id> parentsByTarget(const Program& program, const Saturation& saturation) {
  const Csr<Id> readers = readersByPort(program, saturation);
  return Csr<Id>::build(program.itemCount(), [&](auto put) {
    for (Id port = 0; port < readers.size(); ++port) {
      for (const Id reader : readers[port]) put(program.ports[port].target, reader);
    }
  });
}

Csr<Id> portsByTarget(const Program& program) {
  return Csr<Id>::build(program.itemCount(), [&](auto put) {
    for (Id port = 0; port < program.ports.size(); ++port) put(program.ports[port].target, port);
  });
}

std::vector<bool> findGrowable(const Program& program, const Saturation& earlier, std::span<const Conclusion> news) {
  std::vector<bool> growable(program.itemCount());
  if (news.empty()) return growable;
  std::vector<Id> starts;
  for (const Conclusion conclusion : news) starts.push_back(conclusion.context);
  markReachable(parentsByTarget(program, earlier), std::move(starts), growable);
  return growable;
}

}  // namespace hyperduce
