// Abduction beyond Horn, or where the Horn rules would be too many.
#pragma once

#include "abduce/problem/procedure.hpp"
#include "abduce/problem/strength.hpp"
#include "abduce/tableau/tableau_search.hpp"

namespace hyperduce {

/// What the tableau knows from earlier problems. It serves as long as the module and the abducibles stay the same.
struct TableauBase {
  ListedAbducibles listed;
  std::vector<Axiom> module;
  std::unique_ptr<TableauSearch> search;
  std::size_t setAsideAtFirst = 0;
};

class TableauProcedure final : public Procedure {
 public:
  TableauProcedure(const Problem& problem, std::span<const Axiom> module, TableauBase& base);

  std::string_view name() const override { return "tableau"; }
  /// It can grow in `solve`.
  const SetAside& setAside() const override { return setAside_; }
  Abduction solve() override;

 private:
  std::vector<Id> findCandidates() const;
  std::vector<Id> findNearby(std::span<const Id> candidates) const;
  DerivationGraph groundHornPart(std::span<const Id> positions, std::vector<Id>& goals) const;

  TableauBase& base_;
  dl::Allowance allowance_;
  SetAside setAside_;
};

/// Its answers throw `Stopped` where the tableau gives up.
Comparison compareByTableau(const Ontology& ontology, std::span<const Axiom> module, std::span<const Axiom> assumptions,
                            const Runtime& runtime);

}  // namespace hyperduce
