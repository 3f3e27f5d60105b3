// The labels of many small graphs in two launches. A block takes a graph through all its sizes in a slice of one
// allocation, and measures what is to be read; then all write that side by side.

#include <bit>

#include "engine/label_task.hpp"
#include "reader.cuh"
#include "steps.cuh"
#include "tasks.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// What the host reads of a graph.
struct LabelReport {
  Progress done;
  LabelExtent extent;
  Count trouble;
};

struct LabelJob {
  Labeller labeller;
  LabelReader reader;
  Count budget;
  Id leastSize;
  Id mostSize;

  HYPERDUCE_ANYWHERE bool isRead(const LabelReport& report) const {
    return report.trouble != Tally::NoRoom && report.done.size > leastSize;
  }
};

static_assert(std::has_unique_object_representations_v<LabelJob> &&
                  std::has_unique_object_representations_v<LabelReport>,
              "they are copied, and so may have no padding");

namespace {

/// Hands out the parts of one allocation. Without one, it only adds up their bytes.
class Carver {
 public:
  explicit Carver(std::byte* memory) : memory_(memory) {}

  template <class T>
  void carve(T*& part, Count count) {
    constexpr Count cacheLine = 128;
    part = memory_ == nullptr ? nullptr : reinterpret_cast<T*>(memory_ + bytes_);
    bytes_ += (count * sizeof(T) + cacheLine - 1) / cacheLine * cacheLine;
  }

  Count bytes() const { return bytes_; }

 private:
  std::byte* memory_;
  Count bytes_ = 0;
};

void carveRoom(LabelJob& job, Carver& carver) {
  Labeller& labeller = job.labeller;
  const Room& room = labeller.room;
  carver.carve(labeller.store.sets, room.sets);
  carver.carve(labeller.store.members, room.members);
  carver.carve(labeller.store.labels, labeller.graph.vertexCount);
  carver.carve(labeller.store.entries, room.entries);
  carver.carve(labeller.store.index, halfFullMask(room.entries) + Count{1});
  carver.carve(labeller.nextEntries, room.entries);
  carver.carve(labeller.arriving, labeller.graph.vertexCount);
  carver.carve(labeller.meetings, labeller.graph.joinCount);
  carver.carve(labeller.seeds, room.seeds);
  carver.carve(labeller.seedSlots, halfFullMask(room.seeds) + Count{1});
  carver.carve(labeller.slotOfSet, room.seeds);
  carver.carve(labeller.facts, room.facts);
  carver.carve(labeller.factSlots, Count{2} * room.facts);
  carver.carve(labeller.tally, 1);
  job.reader.places = labeller.factSlots;  // which are of no more use by then
}

Room roomFor(const LabelTask& task) {
  constexpr std::size_t leastRoom = 512;
  constexpr std::size_t mostRoom = 1U << 24U;
  static_assert(leastRoom >= 2 * Block::size);
  const auto room = static_cast<Id>(std::bit_ceil(std::clamp(task.room, leastRoom, mostRoom)));
  return {room, room, room, 4 * room, 2 * room, room * Id{tuning::pairsPerEntry + 1}};
}

}  // namespace

/// The labeller is in shared memory meanwhile, where the first thread moves it on from size to size.
HYPERDUCE_ANYWHERE inline void growLabels(LabelJob& job, LabelReport& report) {
  auto& labeller = Block::shared<Labeller>();
  auto& trouble = Block::shared<Id>();
  const bool leads = Block::rank() == 0;
  if (leads) labeller = job.labeller;
  for (Id size = 0;; ++size) {
    if (leads) {
      labeller.budget = size == 0 ? ~Count{0} : entriesForSize(size, job.budget);
      *labeller.tally = {};
      labeller.tally->trouble = labeller.troubleAhead();
    }
    Block::sync();
    labeller.runAll();
    if (leads) {
      trouble = labeller.tally->trouble;
      if (trouble == 0) labeller.advance(*labeller.tally);
    }
    Block::sync();
    if (trouble != 0 || size == job.mostSize || labeller.done.goalsRemain == 0) break;
  }
  if (leads) {
    report = {labeller.done, {}, trouble};
    job.labeller.store = labeller.store;
    job.reader.setCount = labeller.done.sets;
  }
  Block::sync();
  if (!job.isRead(report)) return;
  job.reader.clear({0, 1});
  Block::sync();
  job.reader.measure({0, 1}, labeller.store);
}

std::vector<GrownLabels> labelTogether(const Gpu& gpu, std::span<const LabelTask> tasks) {
  if (tasks.empty()) return {};
  Device device(gpu);
  std::vector<Id> words;
  std::vector<PackedGraph> graphs;
  std::vector<std::size_t> firstVertices;
  for (const LabelTask& task : tasks) {
    graphs.emplace_back(*task.graph, words);
    firstVertices.push_back(words.size());
    append(words, task.vertices);
  }
  const Buffer<Id> graphWords(device, words);
  Buffer<LabelReport> reportBuffer(device);
  LabelReport* report = reportBuffer.reserve(tasks.size());
  std::vector<LabelJob> jobs;
  Carver measurer(nullptr);
  for (std::size_t at = 0; at < tasks.size(); ++at) {
    const LabelTask& task = tasks[at];
    const LabelReader reader{graphWords.data() + firstVertices[at], nullptr, &report[at].extent, countOf(task.vertices),
                             0};
    LabelJob& job = jobs.emplace_back(LabelJob{{}, reader, task.budget, task.leastSize, task.mostSize});
    job.labeller.graph = graphs[at].within(graphWords.data());
    job.labeller.room = roomFor(task);
    carveRoom(job, measurer);
  }
  Buffer<std::byte> rooms(device);
  Carver carver(rooms.reserve(measurer.bytes()));
  for (LabelJob& job : jobs) carveRoom(job, carver);
  const Buffer<LabelJob> jobBuffer(device, jobs);
  LabelJob* job = jobBuffer.data();
  device.forEachBlock(
      jobs.size(), HYPERDUCE_KERNEL(Block, Count at) { growLabels(job[at], report[at]); });

  const std::vector<LabelReport> reports = reportBuffer.download(jobs.size());
  std::vector<Count> starts{0};
  for (std::size_t at = 0; at < jobs.size(); ++at) {
    const LabelLayout layout(reports[at].extent, jobs[at].reader.vertexCount);
    starts.push_back(starts.back() + (jobs[at].isRead(reports[at]) ? layout.end : 0));
  }
  const Buffer<Count> startBuffer(device, starts);
  const Count* start = startBuffer.data();
  Buffer<Id> writtenBuffer(device);
  Id* written = writtenBuffer.reserve(starts.back());
  device.forEachBlock(
      starts.back() == 0 ? 0 : jobs.size(), HYPERDUCE_KERNEL(Block, Count at) {
        if (start[at] == start[at + 1]) return;
        const LabelReader& reader = job[at].reader;
        const LabelLayout layout({reader.extent->sets, reader.extent->entries, 0}, reader.vertexCount);
        reader.write({0, 1}, job[at].labeller.store, layout, written + start[at]);
      });
  words = writtenBuffer.download(starts.back());

  std::vector<GrownLabels> results;
  Count pairs = 0;
  Count entries = 0;
  for (std::size_t at = 0; at < jobs.size(); ++at) {
    const auto& [done, extent, trouble] = reports[at];
    GrownLabels& grown = results.emplace_back(GrownLabels{trouble != Tally::NoRoom});
    if (!grown.hadRoom) continue;
    grown.depth = done.size - 1;
    grown.goalsAreComplete = done.goalsRemain == 0;
    grown.nogoodsAreComplete = grown.goalsAreComplete && done.nogoodsSkipped == 0;
    if (jobs[at].isRead(reports[at]))
      grown.labels = LabelLayout(extent, jobs[at].reader.vertexCount).decode(words.data() + starts[at]);
    pairs += done.pairsTried;
    entries += done.entries;
  }
  device.monitor().count("pairs of sets tried", pairs);
  device.monitor().count("label entries", entries);
  device.reportCosts();
  return results;
}

}  // namespace hyperduce::HYPERDUCE_TARGET
