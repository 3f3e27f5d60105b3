// A path of a role s is some prefixes (from r ∘ s ⊑ s), then an edge or a chain without s, then its tail: continuations
// (from s ∘ r ⊑ s) and, if s is transitive, more paths of s.
#include "dl/roles.hpp"

#include <utility>

namespace hyperduce::dl {

Id Roles::add(bool isData) {
  const Id role = countOf(traits_);
  for (const Id side : {role, inverseOf(role)}) traits_.push_back({.isData = isData, .representative = side});
  return role;
}

void Roles::include(Id sub, Id super) {
  inclusions_.emplace_back(sub, super);
  inclusions_.emplace_back(inverseOf(sub), inverseOf(super));
}

void Roles::addChain(Path path, Id super, Id origin) {
  if (path.size() == 1) return include(path[0], super);
  chains_.push_back({path, super, origin});
  std::ranges::reverse(path);
  for (Id& role : path) role = inverseOf(role);
  chains_.push_back({std::move(path), inverseOf(super), origin});
}

void Roles::separate(Id first, Id second) {
  for (const Id side : {0U, 1U}) {
    traits_[first ^ side].disjointFrom.push_back(second ^ side);
    traits_[second ^ side].disjointFrom.push_back(first ^ side);
  }
}

bool Roles::areDisjoint(Id first, Id second) const {
  return std::ranges::any_of(traits_[first].disjointFrom, [&](Id other) { return isBelow(second, other); });
}

bool Roles::isImpliedByTransitivity(const Path& path, Id super) const {
  return traits_[super].isTransitive && std::ranges::all_of(path, [&](Id role) { return isBelow(role, super); });
}

/// All but the one place where a regular chain may have its own result.
std::span<const Id> Roles::innerRolesOf(const Chain& chain) const {
  const std::span path(chain.path);
  if (path.front() == chain.super) return path.subspan(1);
  return path.back() == chain.super ? path.first(path.size() - 1) : path;
}

std::vector<Id> Roles::dropIrregularChains() {
  std::vector<std::pair<Id, Id>> uses = inclusions_;
  for (const Chain& chain : chains_) {
    for (const Id role : innerRolesOf(chain)) uses.emplace_back(role, chain.super);
  }
  const RoleHierarchy order(hierarchy_.roleCount(), uses);
  std::vector<Id> origins;
  std::erase_if(chains_, [&](const Chain& chain) {
    const bool isCyclic =
        std::ranges::any_of(innerRolesOf(chain), [&](Id role) { return order.isBelow(chain.super, role); });
    if (isCyclic) origins.push_back(chain.origin);
    return isCyclic;
  });
  sortUnique(origins);
  return origins;
}

void Roles::file(Chain chain) {
  withChains_.push_back(chain.super);
  if (chain.path.front() != chain.super) return traits_[chain.super].starts.push_back(std::move(chain.path));
  traits_[chain.super].continuations.emplace_back(chain.path.begin() + 1, chain.path.end());
}

std::vector<Id> Roles::close() {
  const Id count = countOf(traits_);
  hierarchy_ = RoleHierarchy(count, inclusions_);
  std::vector<std::vector<Id>> inherited(count);
  for (Id role = 0; role < count; ++role) {
    const auto supers = hierarchy_.supersOf(role);
    traits_[role].representative = *std::ranges::find_if(supers, [&](Id super) { return isBelow(super, role); });
    for (const Id super : supers) append(inherited[role], traits_[super].disjointFrom);
  }
  for (Id role = 0; role < count; ++role) traits_[role].disjointFrom = std::move(inherited[role]);

  for (Chain& chain : chains_) {
    for (Id& role : chain.path) role = traits_[role].representative;
    chain.super = traits_[chain.super].representative;
    for (const Id super : hierarchy_.supersOf(chain.super)) traits_[super].isSimple = false;
    if (chain.path != Path{chain.super, chain.super}) continue;
    traits_[chain.super].isTransitive = true;
    withChains_.push_back(chain.super);
  }
  std::erase_if(chains_, [&](const Chain& chain) { return isImpliedByTransitivity(chain.path, chain.super); });
  std::vector<Id> irregular = chains_.empty() ? std::vector<Id>() : dropIrregularChains();
  for (Chain& chain : std::exchange(chains_, {})) file(std::move(chain));
  sortUnique(withChains_);
  for (const Id role : withChains_) {
    if (!traits_[role].isTransitive && traits_[role].continuations.empty()) continue;
    const Id tail = add(false);
    traits_[role].tail = tail;
    traits_[tail].tailOf = role;
    traits_[tail].isSimple = false;
  }
  return irregular;
}

bool Roles::onlyRepeats(Id tail, Id role) const {
  const Traits& own = traits_[traits_[role].representative];
  return own.tail == tail && own.continuations.empty();
}

/// Whether the chains of a role strictly below `super` give paths that `super` would lack without them.
bool Roles::addsPaths(Id sub, Id super) const {
  if (sub == super || !isBelow(sub, super)) return false;
  const auto isNew = [&](const Path& path) { return !isImpliedByTransitivity(path, super); };
  return !traits_[super].isTransitive || std::ranges::any_of(traits_[sub].starts, isNew) ||
         std::ranges::any_of(traits_[sub].continuations, isNew);
}

void Roles::appendRemainders(std::vector<Path>& found, const Path& path, Id tail, Id edge) {
  for (Path rest : remaindersAfter(path[0], edge)) {
    append(rest, std::span(path).subspan(1));
    if (tail != noId) rest.push_back(tail);
    found.push_back(std::move(rest));
  }
}

std::vector<Roles::Path> Roles::derive(Id role, Id edge) {
  std::vector<Path> found;
  if (const Id whole = traits_[role].tailOf; whole != noId) {
    for (const Path& path : traits_[whole].continuations) appendRemainders(found, path, role, edge);
    if (traits_[whole].isTransitive) append(found, remaindersAfter(whole, edge));
    return found;
  }
  const Id tail = traits_[role].tail;
  if (isBelow(edge, role)) found.push_back(tail == noId ? Path() : Path{tail});
  for (const Path& path : traits_[role].starts) appendRemainders(found, path, path.back() == role ? noId : tail, edge);
  std::vector<Id> below;
  std::ranges::copy_if(withChains_, std::back_inserter(below), [&](Id sub) { return addsPaths(sub, role); });
  for (const Id sub : below) {
    if (std::ranges::none_of(below, [&](Id other) { return other != sub && isBelow(sub, other); }))
      appendRemainders(found, {sub}, tail, edge);
  }
  return found;
}

void Roles::findStart(Id role, Id edge) {
  if (starts_.size() <= edge) starts_.resize(edge + 1);
  if (starts_[edge].size() <= role) starts_[edge].resize(role + 1);
  starts_[edge][role] = remaindersAfter(role, edge).empty() ? Start::Impossible : Start::Possible;
}

std::vector<Roles::Path> Roles::remaindersAfter(Id role, Id edge) {
  if (isSimple(role)) return std::vector<Path>(isBelow(edge, role) ? 1 : 0);
  const std::uint64_t key = pairKey(traits_[role].representative, edge);
  if (const auto known = remainders_.find(key); known != remainders_.end()) return known->second;
  std::vector<Path> found = derive(highOf(key), edge);
  sortUnique(found);
  return remainders_[key] = std::move(found);
}

}  // namespace hyperduce::dl
