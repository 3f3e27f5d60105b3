// The host's side of a saturation: it sizes the logs, lets the device run the rounds, and steps in only where a log
// runs full. That stage is then done again with more room. Earlier facts are loaded only as far as they can still take
// part.
#pragma once

#include "engine/engine.hpp"
#include "round.cuh"
#include "rounds.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

class Saturator {
 public:
  Saturator(Device& device, const Program& program);

  /// Returns whether it got to the end. Call it once.
  bool run(const Growth& growth, const Saturation& earlier, const Deadline& deadline);

  // The result, which stays on the device. The new facts are the last ones in the log.
  FactSet::View facts() const { return facts_.view(); }
  Id factCount() const { return std::min(sizes_.facts, facts_.capacity()); }

  /// Leaves `rows` as they are if the device fails.
  void appendNewFacts(std::vector<std::vector<Id>>& rows);

  void indexPorts();  // public for nvcc

 private:
  std::vector<Pair> factsToLoad(const Saturation& earlier, std::span<const Conclusion> news);
  void start(const Growth& growth, const Saturation& earlier);
  void reserveBesideFacts(SaturationSizes wanted);
  Id recover(Id stage);
  SaturationRound view() const;

  Device& device_;
  const Program& program_;
  Buffer<Program::Item> items_{device_, program_.items};
  Buffer<Program::Step> steps_{device_, program_.steps};
  Buffer<Program::Port> ports_{device_, program_.ports};
  DeviceCsr<Program::Export> exportRules_{device_, program_.exports};
  DeviceCsr<Id> superRoles_{device_, program_.superRoles};
  DeviceCsr<Id> portsByTarget_{device_};
  Buffer<std::uint8_t> wasStarted_{device_};

  SaturationSizes sizes_{};
  Buffer<SaturationSizes> deviceSizes_{device_, std::span(&sizes_, 1)};
  FactSet facts_{device_, &deviceSizes_.data()->facts};
  WaitingRoom waiting_{device_, &deviceSizes_.data()->waiters.size};
  Buffer<Id> awaited_{device_};
  Buffer<Id> offering_{device_};
  Buffer<Pair> concluded_{device_};
  Id concludedCapacity_ = 0;
  FactSet exported_{device_, &deviceSizes_.data()->exports.size};
  GrowingLists exportLists_{device_, program_.ports.size()};
  Buffer<Pair> readers_{device_};
  Buffer<Id> exportsBefore_{device_};
  Id readerCapacity_ = 0;
  GrowingLists readerLists_{device_, program_.ports.size()};
  Buffer<Piece> pieces_{device_};
  Id firstGrowable_ = 0;
  Id loaded_ = 0;
  Id mostFacts_ = 0;
};

}  // namespace hyperduce::HYPERDUCE_TARGET
