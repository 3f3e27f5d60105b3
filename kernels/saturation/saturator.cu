#include "engine/continuation.hpp"
#include "saturator.cuh"

namespace hyperduce::HYPERDUCE_TARGET {
namespace {

/// The other logs have at least this share of the room for facts.
constexpr Id factsForEachEntry = 8;

/// A thread may add one key to a table whose log is full, and the smallest table has room for twice as many.
constexpr Id factsForEachThread = 2 * factsForEachEntry;

constexpr Count fewestFacts = Count{factsForEachThread} * Block::size;

/// While memory is cheap, a log that has run full grows fourfold.
Id grown(Id size, Id capacity) {
  constexpr Id cheap = 1U << 23U;
  return size <= capacity ? capacity : checkedCapacity(Count{capacity} * (capacity <= cheap ? 4 : 2));
}

/// Real ontologies have from ten to some hundred facts in a context.
Count guessFacts(Count roots) { return std::min<Count>(64 * roots, Count{1} << 25U); }

}  // namespace

Saturator::Saturator(Device& device, const Program& program) : device_(device), program_(program) {
  if (std::max(program.items.size(), program.steps.size()) >= Row::longest)
    throw DeviceError("the problem is too large for the CUDA engine: it has 2^27 rules");
  indexPorts();
}

void Saturator::indexPorts() {
  const Program::Port* ports = ports_.data();
  portsByTarget_.group(
      program_.itemCount(), countOf(program_.ports), HYPERDUCE_KERNEL(Id port) {
        return Pair{ports[port].target, port};
      });
}

SaturationRound Saturator::view() const {
  SaturationSizes* sizes = deviceSizes_.data();
  return {.items = items_.data(),
          .steps = steps_.data(),
          .ports = ports_.data(),
          .exportRules = exportRules_.view(),
          .superRoles = superRoles_.view(),
          .portsByTarget = portsByTarget_.view(),
          .wasStarted = wasStarted_.data(),
          .sizes = sizes,
          .facts = facts_.view(),
          .waiting = waiting_.view(),
          .awaited = {awaited_.data(), &sizes->awaited},
          .offering = {offering_.data(), &sizes->offering},
          .concluded = {concluded_.data(), &sizes->concluded, concludedCapacity_},
          .exported = exported_.view(),
          .exportLists = exportLists_.view(),
          .readers = {readers_.data(), &sizes->readers.size, readerCapacity_},
          .exportsBefore = exportsBefore_.data(),
          .readerLists = readerLists_.view(),
          .pieces = pieces_.data(),
          .pieceCapacity = facts_.capacity() / Piece::length * factsForEachEntry,
          .firstGrowable = firstGrowable_,
          .mostFacts = mostFacts_};
}

/// The first round then finds again what the earlier facts wait for, read and export. None is unfolded again.
std::vector<Pair> Saturator::factsToLoad(const Saturation& earlier, std::span<const Conclusion> news) {
  std::vector<Pair> pairs;
  if (earlier.facts.empty()) return pairs;
  const std::vector<bool> growable = findGrowable(program_, earlier, news);
  std::vector<std::uint8_t> started(program_.itemCount());
  for (const bool grows : {false, true}) {
    firstGrowable_ = countOf(pairs);
    for (Id context = 0; context < earlier.facts.size(); ++context) {
      if (growable[context] != grows) continue;
      started[context] = earlier.facts[context].empty() ? 0 : 1;
      for (const Id item : earlier.facts[context]) {
        if (grows || program_.items[item].exported) pairs.push_back({context, item | Program::folded});
      }
    }
  }
  wasStarted_.upload(started);
  return pairs;
}

/// The roots and the news are the conclusions of a round that has only its delivery left.
void Saturator::start(const Growth& growth, const Saturation& earlier) {
  const std::vector<Pair> old = factsToLoad(earlier, growth.news);
  std::vector<Pair> first;
  first.reserve(growth.news.size() + 2 * growth.roots.size());
  for (const Id root : growth.roots) {
    if (root < earlier.facts.size() && !earlier.facts[root].empty()) continue;
    first.push_back({root, thing});
    first.push_back({root, root});
  }
  const Count expected = old.size() + guessFacts(first.size() / 2) + first.size() + 2 * growth.news.size();
  for (const auto [context, item] : growth.news) first.push_back({context, item});
  facts_.load(old, std::max(expected, fewestFacts));
  sizes_.facts = loaded_ = countOf(old);
  mostFacts_ = loaded_ + static_cast<Id>(std::min<Count>(growth.mostNewFacts, noId - loaded_));
  concluded_.upload(first);
  sizes_.concluded = checkedCapacity(first.size());
  reserveBesideFacts(sizes_);
}

/// Makes more room in each log whose size in `wanted` has passed its capacity.
void Saturator::reserveBesideFacts(SaturationSizes wanted) {
  const Id least = facts_.capacity() / factsForEachEntry;
  waiting_.reserve(sizes_.waiters.size, std::max(4 * least, grown(wanted.waiters.size, waiting_.capacity())));
  awaited_.reserve(facts_.capacity());
  offering_.reserve(facts_.capacity());
  concludedCapacity_ = std::max(least, grown(wanted.concluded, concludedCapacity_));
  concluded_.reserve(concludedCapacity_ + 2 * program_.ports.size(), sizes_.concluded);
  exported_.rebuild(sizes_.exports.size, std::max(least, grown(wanted.exports.size, exported_.capacity())));
  exportLists_.reserve(exported_.capacity());
  readerCapacity_ = std::max(least, grown(wanted.readers.size, readerCapacity_));
  readers_.reserve(readerCapacity_, sizes_.readers.size);
  exportsBefore_.reserve(readerCapacity_, sizes_.readers.size);
  readerLists_.reserve(readerCapacity_);
  pieces_.reserve(view().pieceCapacity);
  deviceSizes_.upload(std::span(&sizes_, 1));
}

/// Makes room after a log ran full in this stage, and returns the stage to go on from. Facts stay, since finding one
/// again does no harm. All else that a join has logged is taken back.
Id Saturator::recover(Id stage) {
  if (sizes_.hasEndlessRow != 0)
    throw DeviceError(
        "the problem is too large for the CUDA engine: the links to a class and the existentials on one of its "
        "superclasses make 2^32 pairs");
  const SaturationSizes wanted = sizes_;
  const bool wasJoining = stage <= SaturationRound::JoinPieces;
  if (wasJoining) {
    for (Extent* log : {&sizes_.waiters, &sizes_.exports, &sizes_.readers}) log->size = log->before;
    sizes_.awaited = sizes_.offering = sizes_.concluded = 0;
  }
  sizes_.joinPieces = sizes_.deliveryPieces = 0;
  sizes_.facts = factCount();
  if (wanted.facts > sizes_.facts) facts_.rebuild(sizes_.facts, grown(wanted.facts, sizes_.facts));
  reserveBesideFacts(wanted);
  return wasJoining ? SaturationRound::Join : SaturationRound::Deliver;
}

bool Saturator::run(const Growth& growth, const Saturation& earlier, const Deadline& deadline) {
  Monitor& monitor = device_.monitor();
  start(growth, earlier);
  const auto mustStop = [&] {
    monitor.progress("saturating", sizes_.facts, "facts");
    return deadline.passed();
  };
  Rounds<SaturationRound> rounds(device_);
  RoundState state{};
  for (Id stage = SaturationRound::Deliver;; stage = recover(state.fullAt)) {
    state = rounds.run(view(), stage, facts_.capacity() / factsForEachThread,
                       {&sizes_, deviceSizes_.data(), sizeof(sizes_)}, mustStop);
    if (state.fullAt == noId || factCount() > mostFacts_ || mustStop()) break;
  }
  sizes_.facts = factCount();
  monitor.count("facts", sizes_.facts - loaded_);
  monitor.count("saturation rounds", sizes_.rounds);
  return state.isFinished != 0 && sizes_.facts <= mostFacts_ && !deadline.passed();
}

void Saturator::appendNewFacts(std::vector<std::vector<Id>>& rows) {
  facts_.releaseTable();
  const Pair* log = facts_.view().log.values + loaded_;
  const Id count = sizes_.facts - loaded_;
  DeviceCsr<Id> byContext(device_);
  byContext.group(
      program_.itemCount(), count, HYPERDUCE_KERNEL(Id at) {
        return Pair{log[at].owner, log[at].value & ~Program::folded};
      });
  Csr<Id> found;
  device_.download({byContext.offsetsInto(found, program_.itemCount()), byContext.valuesInto(found, count)});
  rows.resize(program_.itemCount());
  for (Id context = 0; context < rows.size(); ++context) append(rows[context], found[context]);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
