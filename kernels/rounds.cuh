// Runs a task's rounds without a return to the host. Every size stays on the device, so the host asks for several
// rounds before it waits. One block, the leader, starts each round and goes on alone for as long as the stages are
// small, which makes a long tail of rounds one launch. At a large stage it leaves the rest of the round to the whole
// grid.
//
// A task is a trivially copyable view with these members:
//
//     static constexpr Id stages;
//     bool advance() const;                        one thread starts the next round; false if there is none
//     Id workOf(Id stage) const;                   in threads; reads nothing that this stage or a later one changes
//     template <Id Stage> bool run(Grid) const;    false for a thread that found a log full
#pragma once

#include <array>

#include "device.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

struct RoundState {
  Id firstForGrid;  ///< the leader has run the stages before it
  Id fullAt;        ///< the stage that found a log full, or `noId`; nothing runs after it
  Id isFinished;

  bool hasEnded() const { return isFinished != 0 || fullAt != noId; }
};

template <class Task>
struct Leader {
  /// Up to here a block is as fast as a launch.
  static constexpr Id smallStage = 512;

  /// So that a time limit is noticed, and no display's watchdog is.
  static constexpr Id mostRounds = 2048;

  Task task;
  RoundState* state;
  Id firstStage;  ///< `Task::stages` to start a new round

  HYPERDUCE_ANYWHERE void operator()(Block block, Count /*index*/) const {
    const bool leads = block.rank() == 0;
    if (block.any(leads && (state->isFinished != 0 || state->fullAt != noId))) return;
    if (leads) state->firstForGrid = Task::stages;
    for (Id round = 0, first = firstStage; round < mostRounds; ++round, first = Task::stages) {
      if (first == Task::stages && block.any(leads && !task.advance())) {
        if (leads) state->isFinished = 1;
        return;
      }
      if (!runFrom<0>(block, first % Task::stages)) return;
      block.sync();
    }
  }

  /// Whether it got to the end of the round.
  template <Id Stage>
  HYPERDUCE_ANYWHERE bool runFrom(Block block, Id first) const {
    if constexpr (Stage == Task::stages) {
      return true;
    } else {
      const Id work = Stage < first ? 0 : task.workOf(Stage);
      if (work > smallStage) {
        if (block.rank() == 0) state->firstForGrid = Stage;
        return false;
      }
      if (work > 0 && block.any(!task.template run<Stage>(Grid{0, 1}))) {
        if (block.rank() == 0) state->fullAt = Stage;
        return false;
      }
      return runFrom<Stage + 1>(block, first);
    }
  }
};

template <class Task, Id Stage>
struct WideStage {
  Task task;
  RoundState* state;
  Id launched;

  HYPERDUCE_ANYWHERE void operator()(Block block, Count index) const {
    Id& blocks = block.shared<Id>();
    if (block.rank() == 0) blocks = blocksWithWork();
    block.sync();
    if (index < blocks && !task.template run<Stage>(Grid{static_cast<Id>(index), blocks}))
      Atomic(state->fullAt).store(Stage);
  }

  HYPERDUCE_ANYWHERE Id blocksWithWork() const {
    if (state->firstForGrid > Stage || Atomic(state->fullAt).load() != noId) return 0;
    const Id needed = (task.workOf(Stage) + Block::size - 1) / Block::size;
    return needed < launched ? needed : launched;
  }
};

template <class Task>
class Rounds {
 public:
  explicit Rounds(Device& device) : device_(device), onDevice_(device) {}

  /// Runs the task from a stage of its current round, with at most so many threads at once, until it is finished, a log
  /// is full, or `mustStop()` after a wait. Each wait brings the task's `sizes` too.
  template <class MustStop>
  RoundState run(const Task& task, Id firstStage, Id mostThreads, Download sizes, MustStop mustStop) {
    RoundState state{Task::stages, noId, 0};
    onDevice_.upload(std::span(&state, 1));
    lead(task, firstStage);
    for (;;) {
      device_.download({{&state, onDevice_.data(), sizeof(state)}, sizes});
      if (state.hasEnded() || mustStop()) return state;
      const bool isWide = state.firstForGrid < Task::stages;
      for (Id round = 0; round < (isWide ? wideRoundsAtOnce : 1); ++round) {
        if (isWide) widen(task, std::max<Id>(1, mostThreads / Block::size));
        lead(task, Task::stages);
      }
    }
  }

 private:
  /// The host's threads gain nothing by a second, but so it is tested there too.
  static constexpr Id wideRoundsAtOnce = Queue::isAsynchronous ? 6 : 2;

  void lead(const Task& task, Id firstStage) {
    device_.forEachBlock(1, Leader<Task>{task, onDevice_.data(), firstStage});
  }

  template <Id Stage = 0>
  void widen(const Task& task, Id mostBlocks) {
    if constexpr (Stage < Task::stages) {
      Id& resident = residentBlocks_[Stage];
      if (resident == 0) resident = device_.residentBlocks<WideStage<Task, Stage>>();
      const Id blocks = std::min(mostBlocks, resident);
      device_.forEachBlock(blocks, WideStage<Task, Stage>{task, onDevice_.data(), blocks});
      widen<Stage + 1>(task, mostBlocks);
    }
  }

  Device& device_;
  Buffer<RoundState> onDevice_;
  std::array<Id, Task::stages> residentBlocks_{};
};

}  // namespace hyperduce::HYPERDUCE_TARGET
