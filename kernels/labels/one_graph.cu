// The labels of one graph, with the whole device. A size is launched without a wait, and its tally is read at the end.
// If it lacked room, it is run again with more. While there is little, one block does all its steps in one launch.

#include "steps.cuh"

#include <array>
#include <bit>

#include "reader.cuh"
#include "tasks.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

// All members are public, as nvcc asks of functions that hold a kernel body.
struct DeviceLabelling final : Labelling {
  static constexpr Id leastRoom = 1U << 11U;
  static constexpr Id roomForOneBlock = 1U << 13U;
  static constexpr Id roomGrowth = 4;
  static constexpr Count mostPairs = Count{3} << 30U;
  static_assert(tuning::censusEntries * tuning::pairsPerEntry < mostPairs, "pairs have 32-bit numbers");

  /// Some tens of milliseconds of work.
  static constexpr Id roomInSlice = Queue::isAsynchronous ? 1U << 21U : 1U << 16U;

  template <Labeller::Step Which>
  struct RunStep {
    Labeller labeller;
    Slice slice;
    Id blocks;

    HYPERDUCE_ANYWHERE void operator()(Block /*team*/, Count block) const {
      labeller.run(Which, {static_cast<Id>(block), blocks}, slice);
    }
  };

  DeviceLabelling(const Gpu& gpu, const DerivationGraph& graph) : device(gpu) {
    std::vector<Id> words;
    const PackedGraph packed(graph, words);
    labeller.graph = packed.within(graphWords.upload(words));
    labeller.store.labels = labels.reserve(graph.vertexCount);
    labeller.arriving = arriving.reserve(graph.vertexCount);
    labeller.meetings = meetings.reserve(packed.joinCount());
    room = std::max(leastRoom, std::bit_ceil(graph.vertexCount));
    addSize(SIZE_MAX, Deadline());
  }

  Device device;
  Buffer<Id> graphWords{device};
  Buffer<StoredSet> sets{device};
  Buffer<Id> members{device};
  Buffer<Label> labels{device};
  std::array<Buffer<Id>, 2> entries{Buffer<Id>(device), Buffer<Id>(device)};
  Buffer<Id> index{device};
  Buffer<Id> arriving{device};
  Buffer<Meeting> meetings{device};
  Buffer<Tally> tally{device};
  Labeller labeller{};
  Id room = 0;

  /// What only one size needs. The pool makes it cheap to give back.
  struct Scratch {
    Device& device;
    Buffer<Seed> seeds{device};
    Buffer<Id> seedSlots{device};
    Buffer<Id> slotOfSet{device};
    Buffer<Fact> facts{device};
    Buffer<std::uint64_t> factSlots{device};
  };

  /// Twice as many slots must still have 32-bit numbers.
  static Id narrowed(Count count) {
    if (count > 1U << 30U) throw DeviceError("the labels are too large for the CUDA engine");
    return static_cast<Id>(count);
  }

  /// A host's block, which is one thread, is worth starting only for as much work as a GPU's.
  Id blocksFor(Count threads) {
    const Id resident = device.residentBlocks<RunStep<Labeller::Follow>>();
    return static_cast<Id>(std::clamp<Count>(threads / std::max<Id>(Block::size, 256), 1, resident));
  }

  void makeRoom(Scratch& scratch) {
    const Progress& done = labeller.done;
    const Count mostSeeds = done.size > 1 ? std::min(done.pairs, labeller.budget) : labeller.graph.assumptionCount;
    const auto seeds = static_cast<Id>(std::clamp<Count>(mostSeeds, 1, room));
    Room& made = labeller.room;
    made = {seeds,
            room,
            narrowed(Count{done.sets} + seeds),
            narrowed(done.members + Count{seeds} * done.size),
            narrowed(Count{done.entries} + room),
            static_cast<Id>(done.pairs)};
    labeller.store.sets = sets.reserve(made.sets, done.sets);
    labeller.store.members = members.reserve(made.members, done.members);
    labeller.store.index = index.reserve(done.needsIndex() ? done.indexMask() + Count{1} : 0);
    labeller.nextEntries = entries.at(done.size % 2).reserve(made.entries);
    labeller.seeds = scratch.seeds.reserve(seeds);
    labeller.seedSlots = scratch.seedSlots.reserve(labeller.seedMask() + Count{1});
    labeller.slotOfSet = scratch.slotOfSet.reserve(seeds);
    labeller.facts = scratch.facts.reserve(room);
    labeller.factSlots = scratch.factSlots.reserve(Count{2} * room);
    labeller.tally = tally.zeroed(1);
  }

  /// Returns false if time ran out between its slices.
  template <Labeller::Step Which>
  bool launch(Id slices = 1, const Deadline& deadline = {}) {
    const Id blocks = blocksFor(room / 2);
    for (Id slice = 0; slice < slices && labeller.needs(Which); ++slice) {
      if (slice > 0 && device.read(&labeller.tally->trouble) != 0) break;
      if (slice > 0 && deadline.passed()) return false;
      device.forEachBlock(blocks, RunStep<Which>{labeller, {slice, slices}, blocks});
    }
    return true;
  }

  bool launchSteps(const Deadline& deadline) {
    if (room <= roomForOneBlock) {
      const Labeller all = labeller;
      device.forEachBlock(
          1, HYPERDUCE_KERNEL(Block, Count) { all.runAll(); });
      return true;
    }
    launch<Labeller::Clear>();
    launch<Labeller::Index>();
    const auto pairSlices = static_cast<Id>(1 + labeller.done.pairs / tuning::pairsPerEntry / roomInSlice);
    if (!launch<Labeller::Meet>(pairSlices, deadline)) return false;
    launch<Labeller::Intern>();
    const Id setSlices = std::min(labeller.room.seeds, std::max<Id>(1, room / roomInSlice));
    if (!launch<Labeller::Follow>(labeller.done.size == 0 ? 1 : setSlices, deadline)) return false;
    launch<Labeller::Rank>();
    launch<Labeller::Move>();
    launch<Labeller::Keep>();
    launch<Labeller::Survey>();
    return true;
  }

  Outcome addSize(std::size_t budget, const Deadline& deadline) {
    labeller.budget = budget;
    if (labeller.troubleAhead() == Tally::OverBudget) return Outcome::OverBudget;
    if (labeller.done.pairs > 0 && deadline.passed()) return Outcome::OutOfTime;
    if (labeller.done.pairs > mostPairs) throw DeviceError("the labels are too large for the CUDA engine");
    room = std::max(room, std::bit_ceil(narrowed(labeller.done.pairs / tuning::pairsPerEntry)));
    while (true) {
      Scratch scratch{device};
      makeRoom(scratch);
      if (!launchSteps(deadline)) return Outcome::OutOfTime;
      const Tally counted = device.read(labeller.tally);
      if ((counted.trouble & Tally::OverBudget) != 0) return Outcome::OverBudget;
      if (counted.trouble == 0) {
        labeller.advance(counted);
        return Outcome::Deepened;
      }
      if (deadline.passed()) return Outcome::OutOfTime;
      room = narrowed(Count{room} * (Count{2} * room < budget ? roomGrowth : 2));
    }
  }

  Outcome deepen(std::size_t budget, const Deadline& deadline) override {
    const Progress before = labeller.done;
    const Outcome outcome = addSize(budget, deadline);
    device.reportCosts();
    if (outcome != Outcome::Deepened) return outcome;
    const Progress& done = labeller.done;
    depth_ = before.size;
    goalsAreComplete_ = done.goalsRemain == 0;
    skippedNogoods_ = done.nogoodsSkipped != 0;
    if (depth_ > 1) device.monitor().count("pairs of sets tried", before.pairs);
    device.monitor().count("label entries", done.entries - before.entries);
    return outcome;
  }

  Labels read(std::span<const Id> vertices) override {
    const Buffer<Id> asked(device, vertices);
    Buffer<Count> places(device);
    Buffer<LabelExtent> extent(device);
    const Id setCount = labeller.done.sets;
    const LabelReader reader{asked.data(), places.vacant(setCount), extent.zeroed(1), countOf(vertices), setCount};
    const LabelStore store = labeller.store;
    const Id blocks = blocksFor(labeller.done.entries);
    device.forEachBlock(
        blocks, HYPERDUCE_KERNEL(Block, Count block) {
          reader.measure({static_cast<Id>(block), blocks}, store);
        });
    const LabelLayout layout(device.read(reader.extent), reader.vertexCount);
    Buffer<Id> written(device);
    Id* words = written.reserve(narrowed(layout.end));
    device.forEachBlock(
        blocks, HYPERDUCE_KERNEL(Block, Count block) {
          reader.write({static_cast<Id>(block), blocks}, store, layout, words);
        });
    Labels result = layout.decode(written.download(layout.end).data());
    device.reportCosts();
    return result;
  }
};

std::unique_ptr<Labelling> makeLabelling(const Gpu& gpu, const DerivationGraph& graph) {
  return std::make_unique<DeviceLabelling>(gpu, graph);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
