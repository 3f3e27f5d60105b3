// What the engines leave open, and whether the tableau is to be asked about it.
#pragma once

#include "compile/set_aside.hpp"
#include "dl/allowance.hpp"
#include "engine/runtime.hpp"
#include "owl/influence.hpp"

namespace hyperduce {

/// Under `horn` the tableau only stands in for rules that would be too many; on Horn axioms it makes no choice either.
inline bool asksTableau(const Runtime& runtime, const SetAside& byEngines) {
  if (byEngines.isEmpty() || runtime.logic == Logic::El) return false;
  return runtime.logic != Logic::Horn || (byEngines.axioms().empty() && byEngines.isOnlyOverBudget());
}

/// With the tableau to fall back on, the refiner gives up early.
inline Runtime thrifty(Runtime runtime) {
  if (runtime.logic != Logic::El) runtime.spareItems = tuning::spareItemsBesideTableau;
  return runtime;
}

/// Once the time is up it is too late to ask the engines for an answer to fall back on, so they get the start of it.
inline Deadline enginesPartOf(const Deadline& deadline) {
  return deadline.movedBy(-deadline.secondsLeft() * (1 - tuning::enginesShare));
}

/// The default work for a task, or under `dl` any amount.
inline dl::Allowance allowanceFor(const Runtime& runtime, std::size_t work) {
  return dl::Allowance(runtime.deadline, runtime.logic == Logic::Dl ? dl::Allowance::unlimited : work);
}

/// Whether the engines can use anything that the tableau set aside.
bool enginesMayKnowMore(const Ontology& ontology, const SetAside& byTableau);

/// Forgets those of the ontology's axioms that are outside the module, or have no influence. The engines' must matter
/// beyond EL.
enum class SetAsideBy : bool { Engines, Tableau };
void keepWhatMatters(SetAside& setAside, SetAsideBy by, const Ontology& ontology, std::span<const Axiom> module,
                     const Influence& influence);

}  // namespace hyperduce
