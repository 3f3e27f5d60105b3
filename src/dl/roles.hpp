// What is said about roles: inclusions, chains and disjointness.
//
// Chains never make edges. The paths that a role stands for are a regular language (Horrocks, Kutz and Sattler), and a
// universal follows them one edge at a time, by derivatives that are worked out when an edge first calls for them.
#pragma once

#include <span>
#include <vector>

#include "owl/role_hierarchy.hpp"
#include "support/hash_map.hpp"

namespace hyperduce::dl {

class Roles {
 public:
  /// It relates everything to everything, and has no edges.
  static constexpr Id universal = 0;
  static constexpr bool isUniversal(Id role) { return role <= 1; }
  using Path = std::vector<Id>;

  Roles() { add(false); }

  Id add(bool isData);
  void include(Id sub, Id super);
  /// `origin` is the caller's number for it.
  void addChain(Path path, Id super, Id origin);
  void separate(Id first, Id second);
  /// Call once, after all of the above but `add`. Returns the origins of the chains that are not regular, and so are
  /// left out.
  std::vector<Id> close();

  bool isBelow(Id sub, Id super) const {
    return sub == super || (sub < hierarchy_.roleCount() && hierarchy_.isBelow(sub, super));
  }
  std::span<const Id> supersOf(Id role) const {
    return role < hierarchy_.roleCount() ? hierarchy_.supersOf(role) : std::span<const Id>();
  }
  bool isData(Id role) const { return traits_[role].isData; }
  /// Whether only single edges make it hold.
  bool isSimple(Id role) const { return traits_[role].isSimple; }
  bool mayBeDisjoint(Id role) const { return !traits_[role].disjointFrom.empty(); }
  bool areDisjoint(Id first, Id second) const;

  /// A tail is a role for what may still follow a whole path of another, which can be nothing at all.
  bool isTail(Id role) const { return traits_[role].tailOf != noId; }
  /// Whether it is the tail of `role`, and only starts that again.
  bool onlyRepeats(Id tail, Id role) const;
  /// Whether a path of `role` can start with such an edge. Most pairs have none, and this is asked for every universal
  /// and edge.
  bool canStartWith(Id role, Id edge) {
    if (edge >= starts_.size() || role >= starts_[edge].size() || starts_[edge][role] == Start::Unknown)
      findStart(role, edge);
    return starts_[edge][role] == Start::Possible;
  }
  /// For each way in which a path of `role` can start with such an edge, the roles that must follow.
  std::vector<Path> remaindersAfter(Id role, Id edge);

 private:
  enum class Start : std::uint8_t { Unknown, Possible, Impossible };

  struct Chain {
    Path path;
    Id super;
    Id origin;
  };

  /// Chains and the tail are kept with the first of equivalent roles.
  struct Traits {
    bool isData = false;
    bool isSimple = true;
    bool isTransitive = false;
    Id representative = noId;
    Id tail = noId;
    Id tailOf = noId;
    std::vector<Path> starts = {};         ///< chains that begin with another role
    std::vector<Path> continuations = {};  ///< the rest of those that begin with this one
    std::vector<Id> disjointFrom = {};
  };

  bool isImpliedByTransitivity(const Path& path, Id super) const;
  std::span<const Id> innerRolesOf(const Chain& chain) const;
  std::vector<Id> dropIrregularChains();
  void findStart(Id role, Id edge);
  void file(Chain chain);
  bool addsPaths(Id sub, Id super) const;
  std::vector<Path> derive(Id role, Id edge);
  void appendRemainders(std::vector<Path>& found, const Path& path, Id tail, Id edge);

  std::vector<Traits> traits_;
  std::vector<std::pair<Id, Id>> inclusions_;
  std::vector<Chain> chains_;
  std::vector<Id> withChains_;
  RoleHierarchy hierarchy_;
  std::vector<std::vector<Start>> starts_;  // by edge and role
  HashMap<std::uint64_t, std::vector<Path>> remainders_;
};

}  // namespace hyperduce::dl
