// Tallies a batch in slices that fit a bounded arena. A slice takes one launch, or five with pairs, and one wait. The
// table stays on the device; only each record's signs go there, and only what is listed comes back. Every call has a
// stream and an arena of its own. engine/tally_arithmetic.hpp has the method and all the numbers.

#include "engine/tally_plan.hpp"
#include "tallying/pairs.cuh"
#include "tallying/singles.cuh"
#include "tasks.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

/// Hands out the arrays of one allocation. Without one, it only measures them.
class TallyArena {
 public:
  explicit TallyArena(std::byte* start = nullptr) : start_(start) {}

  template <class T>
  void place(T*& array, Count count) {
    constexpr Count sector = 32;
    array = start_ == nullptr || count == 0 ? nullptr : reinterpret_cast<T*>(start_ + bytes_);
    bytes_ += (count * sizeof(T) + sector - 1) / sector * sector;
  }

  Count bytes() const { return bytes_; }

 private:
  std::byte* start_;
  Count bytes_ = 0;
};

/// A table with its copy on the device.
struct ResidentTable {
  ResidentTable(const Gpu& gpu, const TallyTable& table)
      : host(table),
        sizes(table),
        device(gpu),
        effects(device, table.effects),
        priors(device, table.priors),
        unmentioned(device, table.unmentioned),
        view{priors.data(), unmentioned.data(), table.faultCount(), sizes.sets, sizes.idle, table.faultsKept} {
    device.download({});  // other streams read it
    device.reportCosts();
  }

  bool has(std::span<const Effect> column) const {
    const std::less_equal<> isAtMost;
    return !column.empty() && isAtMost(host.effects.data(), column.data()) &&
           isAtMost(column.data() + column.size(), host.effects.data() + host.effects.size());
  }

  TallyJob layOut(const tallying::Plan& plan, TallyArena& arena) const {
    const tallying::Constants& constants = plan.constants;
    const Count faults = host.faultCount();
    const Count capacity = constants.capacity;
    TallyJob job{.pairing = {constants}, .stepCount = countOf(plan.steps)};
    arena.place(job.own, faults);
    arena.place(job.gains, faults);
    arena.place(job.direct, constants.rows > constants.gradedRows ? faults : 0);
    arena.place(job.marks, faults);
    for (double** array : {&job.chances, &job.ownWeights, &job.bounds, &job.singles}) arena.place(*array, faults);
    tallying::Pairing& pairing = job.pairing;
    for (double** array : {&pairing.tails, &pairing.asFirst, &pairing.asSecond, &job.leastMasses})
      arena.place(*array, capacity);
    arena.place(pairing.faults, capacity);
    arena.place(job.candidates, capacity);
    arena.place(pairing.reaches, constants.rows * capacity);
    arena.place(pairing.rests, constants.rows * capacity);
    arena.place(pairing.masks, tallying::tilesFor(constants.gradedRows) * capacity);
    arena.place(job.room, Shortlist<Block>::roomFor(std::max({sizes.sets, sizes.idle, host.faultsKept})));
    return job;
  }

  const TallyTable& host;
  tallying::Sizes sizes;
  Device device;
  Buffer<Effect> effects;
  Buffer<double> priors;
  Buffer<double> unmentioned;
  DeviceTallyTable view;
};

class TallyBatch {
 public:
  TallyBatch(const Gpu& gpu, const ResidentTable& table)
      : table_(table), budget_(gpu.memoryLimit, !Queue::isAsynchronous), device_(gpu) {}

  std::vector<hyperduce::Tally> run(std::span<const TallyQuery> queries, const Deadline& deadline) {
    std::vector<hyperduce::Tally> tallies(queries.size());
    for (std::size_t at = 0; at < queries.size(); ++at) {
      tallying::Plan plan(table_.host, table_.sizes, queries[at]);
      if (!plan.isWithinBudget) continue;
      TallyArena arena;
      table_.layOut(plan, arena);
      Count foreign = 0;
      for (const ColumnPart& part : queries[at].parts) foreign += table_.has(part.column) ? 0 : part.column.size();
      const Count bytes = slice_.arenaBytes + arena.bytes() + (slice_.foreign + foreign) * sizeof(Effect);
      if (bytes > budget_.bytes || slice_.work + plan.work > budget_.work) finishSlice(deadline);
      slice_.arenaBytes += arena.bytes();
      slice_.foreign += foreign;
      slice_.work += plan.work;
      slice_.capacity = std::max(slice_.capacity, plan.constants.capacity);
      slice_.seconds += queries[at].seconds > 0 ? queries[at].seconds : std::numeric_limits<double>::infinity();
      slice_.records.push_back({&queries[at], &tallies[at], std::move(plan)});
    }
    finishSlice(deadline);
    device_.reportCosts();
    return tallies;
  }

  /// Returns false if time ran out.
  template <class Team>
  bool launch(TallyJob* jobs, const Deadline& deadline) {
    const DeviceTallyTable table = table_.view;
    if (!table_.host.hasPairs) {
      forEachJob<Team>(HYPERDUCE_KERNEL(Team, Count at) { SingleFaults<Team>(table, jobs[at]).tallyAlone(); });
      return true;
    }
    if (deadline.passed()) return false;
    forEachJob<Team>(HYPERDUCE_KERNEL(Team, Count at) { SingleFaults<Team>(table, jobs[at]).arrangePairs(); });
    if (!sumTiles(jobs, deadline)) return false;
    forEachJob<Team>(HYPERDUCE_KERNEL(Team team, Count at) { chooseCandidates(team, table, jobs[at]); });
    sumAllCandidates(jobs);
    forEachJob<Team>(HYPERDUCE_KERNEL(Team team, Count at) { listMasses(team, table, jobs[at]); });
    return true;
  }

  /// Where the deadline needs watching, it takes the tiles in several turns, and waits before each.
  bool sumTiles(const TallyJob* jobs, const Deadline& deadline) {
    constexpr Count turnsInSlice = 16;
    const bool isWatched = deadline.secondsLeft() > 0 || !Queue::isAsynchronous;
    const Count allTiles = tallying::tilesFor(slice_.capacity);
    const Count turns = isWatched ? std::min(allTiles, 1 + slice_.work / (budget_.work / turnsInSlice)) : 1;
    for (Count turn = 0; turn < turns; ++turn) {
      if (turns > 1) device_.download({});
      if (turns > 1 && deadline.passed()) return false;
      const Count tiles = (allTiles - turn + turns - 1) / turns;
      device_.forEachWarp(
          slice_.records.size() * tiles, HYPERDUCE_KERNEL(Warp warp, Count at) {
            sumTile(warp, jobs[at / tiles],
                    static_cast<Id>(allTiles - 1 - turn - at % tiles * turns));  // longest first
          });
    }
    return true;
  }

  void sumAllCandidates(const TallyJob* jobs) {
    constexpr Id mostWarps = 128;  // few records have more candidates
    const Id warps = std::min({mostWarps, table_.host.faultCount(), slice_.capacity});
    device_.forEachWarp(
        slice_.records.size() * warps, HYPERDUCE_KERNEL(Warp warp, Count at) {
          sumCandidates(warp, jobs[at / warps], static_cast<Id>(at % warps), warps);
        });
  }

 private:
  struct Record {
    const TallyQuery* query;
    hyperduce::Tally* tally;
    tallying::Plan plan;
    Count firstResult = 0;
  };

  struct Slice {
    std::vector<Record> records;
    Count arenaBytes = 0;
    Count foreign = 0;  ///< effects that the table lacks
    Count results = 0;
    std::size_t work = 0;
    Id capacity = 0;
    double seconds = 0;
  };

  template <class Team, class Body>
  void forEachJob(Body body) {
    if constexpr (std::is_same_v<Team, Warp>) {
      device_.forEachWarp(slice_.records.size(), body);
    } else {
      device_.forEachBlock(slice_.records.size(), body);
    }
  }

  void uploadSigns() {
    std::vector<tallying::Step> steps;
    std::vector<DevicePart> parts;
    std::vector<Effect> foreign;
    const Effect* foreignOnDevice = foreign_.reserve(slice_.foreign);
    for (const Record& record : slice_.records) {
      append(steps, record.plan.steps);
      for (const auto& [column, share] : record.query->parts) {
        const bool isResident = table_.has(column);
        const Effect* start = isResident ? table_.effects.data() + (column.data() - table_.host.effects.data())
                                         : foreignOnDevice + foreign.size();
        parts.push_back({start, column.size(), share});
        if (!isResident) append(foreign, column);
      }
    }
    steps_.upload(steps);
    parts_.upload(parts);
    foreign_.upload(foreign);
  }

  TallyJob* uploadJobs() {
    const Count setsKept = table_.sizes.sets;
    for (Record& record : slice_.records) {
      const Count wanted = std::min<Count>(record.plan.constants.capacity, 2 * setsKept + record.plan.entangled);
      record.firstResult = slice_.results;
      slice_.results += setsKept + (table_.host.hasPairs ? wanted + table_.host.faultsKept : 0);
    }
    RankedSet* results = results_.zeroed(slice_.results);
    TallySummary* summaries = summaries_.zeroed(slice_.records.size());
    // A batch of several slices then needs no second arena.
    TallyArena arena(arena_.reserve(slice_.arenaBytes > budget_.bytes / 2 ? std::max(slice_.arenaBytes, budget_.bytes)
                                                                          : slice_.arenaBytes));
    const tallying::Step* steps = steps_.data();
    const DevicePart* parts = parts_.data();
    std::vector<TallyJob> jobs;
    for (const Record& record : slice_.records) {
      TallyJob& job = jobs.emplace_back(table_.layOut(record.plan, arena));
      job.steps = std::exchange(steps, steps + record.plan.steps.size());
      job.parts = std::exchange(parts, parts + record.query->parts.size());
      job.summary = summaries++;
      job.sets = results + record.firstResult;
      job.masses = job.sets + setsKept;
    }
    return jobs_.upload(jobs);
  }

  void downloadTallies() {
    std::vector<TallySummary> summaries;
    std::vector<RankedSet> results;
    device_.download({summaries_.into(summaries, slice_.records.size()), results_.into(results, slice_.results)});
    for (std::size_t at = 0; at < summaries.size(); ++at) {
      const Record& record = slice_.records[at];
      const std::span<const RankedSet> own = std::span(results).subspan(record.firstResult);
      *record.tally = tallyOf(table_.host, record.plan, own.first(summaries[at].sets), summaries[at].total,
                              own.subspan(table_.sizes.sets, summaries[at].masses));
    }
  }

  /// Its records run side by side, so they pool their time.
  void finishSlice(const Deadline& deadline) {
    if (slice_.records.empty()) return;
    const auto start = Deadline::Clock::now();
    const Deadline own = deadline.limitedTo(slice_.seconds);
    uploadSigns();
    TallyJob* jobs = uploadJobs();
    // With few faults, most threads of a block would only wait at its barriers.
    if (table_.host.faultCount() <= Block::size / 2 ? launch<Warp>(jobs, own) : launch<Block>(jobs, own))
      downloadTallies();
    const std::chrono::duration<double> each = (Deadline::Clock::now() - start) / slice_.records.size();
    for (const Record& record : slice_.records) record.tally->seconds = each.count();
    slice_ = {};
  }

  const ResidentTable& table_;
  tallying::SliceBudget budget_;
  Slice slice_;
  Device device_;
  Buffer<std::byte> arena_{device_};
  Buffer<tallying::Step> steps_{device_};
  Buffer<DevicePart> parts_{device_};
  Buffer<Effect> foreign_{device_};
  Buffer<TallyJob> jobs_{device_};
  Buffer<TallySummary> summaries_{device_};
  Buffer<RankedSet> results_{device_};
};

class DeviceTallier final : public Tallier {
 public:
  DeviceTallier(const Gpu& gpu, const TallyTable& table) : gpu_(gpu), table_(gpu, table) {}

  std::vector<hyperduce::Tally> tally(std::span<const TallyQuery> queries, const Deadline& deadline) const override {
    return TallyBatch(gpu_, table_).run(queries, deadline);
  }

 private:
  Gpu gpu_;
  ResidentTable table_;
};

std::unique_ptr<Tallier> makeTallier(const Gpu& gpu, const TallyTable& table) {
  return std::make_unique<DeviceTallier>(gpu, table);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
