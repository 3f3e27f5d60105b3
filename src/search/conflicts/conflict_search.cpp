// Sets up the master, and makes an answer of whatever there is when the listing ends or is stopped.

#include "search/conflicts/conflict_search.hpp"

#include "search/conflicts/graph_master.hpp"
#include "search/conflicts/landmark_master.hpp"
#include "search/conflicts/listing.hpp"
#include "search/question/weights.hpp"

namespace hyperduce {
namespace {

std::vector<Weight> informationValues(const Question& question, Oracle& oracle, const Deadline& deadline) {
  std::vector<std::size_t> explainers(question.open().size());
  std::vector<Id> abducibles;
  std::ranges::copy_if(oracle.candidates(), std::back_inserter(abducibles),
                       [&](Id assumption) { return !question.traits.isDefault(assumption); });
  oracle.tryEachAlone(abducibles, deadline, [&](Id assumption, Mask explained) {
    forEachBit(explained, {},
               [&](Id observation) { explainers[observation] += question.traits.standsFor(assumption); });
  });
  std::vector<Weight> values;
  values.reserve(explainers.size());
  for (const std::size_t count : explainers) values.push_back(informationWeight(count, question.traits.total));
  return values;
}

class ConflictSearch {
 public:
  ConflictSearch(const Question& question, const Knowledge& knowledge, const SearchOptions& options,
                 const Runtime& runtime)
      : question_(question),
        knowledge_(knowledge),
        options_(options),
        runtime_(runtime),
        goals_(question.openGoals()) {}

  Answer run(std::size_t enough, Answer earlier) {
    try {
      list(enough);
    } catch (const Stopped& stop) {
      salvage(stop.why, std::move(earlier));
    }
    sort();
    return std::move(answer_);
  }

 private:
  std::vector<Weight> values() const {
    if (!options_.weighsObservations()) return std::vector<Weight>(goals_.size(), 1);
    return options_.informationWeights ? informationValues(question_, knowledge_.oracle, runtime_.deadline)
                                       : question_.openValues();
  }

  void list(std::size_t enough) {
    Evaluator& evaluator = evaluator_.emplace(knowledge_.oracle, question_.traits, values(), options_.sizeLimit());
    const bool limitsSize = options_.weighsAssumptions();
    if (knowledge_.master == MasterKind::Landmarks) {
      master_ = std::make_unique<LandmarkMaster>(evaluator, limitsSize, runtime_.deadline, runtime_.monitor);
    } else {
      master_ = std::make_unique<GraphMaster>(evaluator, knowledge_.graph, goals_, limitsSize, runtime_.deadline);
    }
    Listing listing(*master_, evaluator, options_, question_.isListed, answer_);
    if (options_.seeksFront()) return listing.listFront(enough);
    return options_.top > 0 ? listing.listRanking() : listing.listUnbeaten(enough);
  }

  void salvage(Shortfall why, Answer earlier) {
    if (answer_.isFinished() && (why.isStop() || why.cause == Cause::WorkLimit)) why = whileListingTies(why);
    if (master_ && options_.top == 0) answer_.lowerBound = std::max(answer_.lowerBound, master_->lowerBound());
    if (evaluator_ && options_.seeksFront() && !answer_.isFinished()) {
      addIncumbents(*evaluator_, earlier);
    } else if (!answer_.isFinished() && earlier.solutions.size() > answer_.solutions.size()) {
      answer_ = std::move(earlier);
    }
    if (answer_.solutions.empty()) answer_.solutions = Answer::nothingFound(options_, goals_.size(), why).solutions;
    answer_.shortfalls.add(std::move(why));
  }

  /// Continues the proved points with the best sets that either search has met.
  void addIncumbents(Evaluator& evaluator, const Answer& earlier) {
    const Deadline grace = runtime_.deadline.withGrace();
    try {
      for (std::size_t at = 0; at < earlier.solutions.size() && !grace.passed(); ++at) {
        if (at == 0 || earlier.solutions[at].cost != earlier.solutions[at - 1].cost)
          evaluator.evaluate(earlier.solutions[at].assumed);
      }
      for (const Solution& incumbent : std::vector(evaluator.incumbents())) evaluator.shrink(incumbent, grace);
    } catch (const Stopped&) {  // then they stay as they are
    }
    for (const Solution& incumbent : evaluator.incumbents()) {
      const bool isBeyond = answer_.solutions.empty() || incumbent.value > answer_.solutions.back().value;
      if (isBeyond && (!options_.requireAll || incumbent.value == evaluator.totalValue()))
        answer_.solutions.push_back(incumbent);
    }
    answer_.lowerBound = std::max(answer_.lowerBound, earlier.lowerBound);
  }

  /// A ranking is cut to its length only now, when its ties are in order.
  void sort() {
    std::vector<Solution>& solutions = answer_.solutions;
    std::ranges::stable_sort(solutions, {}, &Solution::cost);
    arrange(answer_, goals_.size(), question_.traits, options_, runtime_.deadline);
    if (options_.top == 0) return;
    HashMap<std::size_t, std::size_t> ranks;
    std::erase_if(solutions, [&](const Solution& solution) { return ++ranks[solution.assumed.size()] > options_.top; });
  }

  const Question& question_;
  const Knowledge& knowledge_;
  const SearchOptions& options_;
  const Runtime& runtime_;
  std::vector<Id> goals_;
  std::optional<Evaluator> evaluator_;
  std::unique_ptr<Master> master_;
  Answer answer_{.lowerBound = 0};
};

}  // namespace

MasterKind masterFor(const DerivationGraph& graph, const AssumptionTraits& traits) {
  std::size_t abducibles = 0;
  std::size_t defaults = 0;
  for (Id assumption = 0; assumption < graph.assumptions.size(); ++assumption) {
    if (graph.assumptions[assumption] != noId) ++(traits.isDefault(assumption) ? defaults : abducibles);
  }
  if (defaults > tuning::mostDefaultsForLandmarks) return MasterKind::WholeGraph;
  const Id toleratedLoop = abducibles > tuning::manyAbducibles ? 1 : tuning::largeLoop;
  return graph.largestLoop() > toleratedLoop ? MasterKind::Landmarks : MasterKind::WholeGraph;
}

Answer searchConflicts(const Question& question, const Knowledge& knowledge, const SearchOptions& options,
                       std::size_t enough, const Runtime& runtime, Answer earlier) {
  const Monitor::Phase phase(runtime.monitor, "learning from conflicts");
  return ConflictSearch(question, knowledge, options, runtime).run(enough, std::move(earlier));
}

}  // namespace hyperduce
