// From a finished saturation to the hierarchy, without its facts leaving the device. A thread takes each pair of a
// subject and a named subsumer, and asks the table of facts what lies between them. Subjects are numbered by their
// position, the classes first.

#include "expansion.cuh"
#include "owl/vocabulary.hpp"
#include "reducer.cuh"

namespace hyperduce::HYPERDUCE_TARGET {

// All members are public, as nvcc asks of functions that hold a kernel body.
struct DeviceReducer {
  /// Each pass finds one more parent of every subject. Few have more than this.
  static constexpr Id passes = 4;

  struct Sizes {
    Id subsumptions;
    Id direct;
    Id isInconsistent;
    Id undecided[passes + 1];  // NOLINT(modernize-avoid-c-arrays)
  };

  /// Pairs of which it is not yet known whether they are direct, and for each subject the deepest subsumer among them.
  struct Undecided {
    Log<Pair> log;
    std::uint64_t* deepest;
    const Id* depths;

    HYPERDUCE_ANYWHERE void add(Pair pair) const {
      log.push(pair);
      Atomic(deepest[pair.owner]).raiseTo(pairKey(depths[pair.value], pair.value));
    }
  };

  DeviceReducer(Device& on, FactSet::View table, const Subjects& wanted) : device(on), facts(table), subjects(wanted) {}

  Device& device;
  FactSet::View facts;
  const Subjects& subjects;
  Id classCount = countOf(subjects.classes);
  Id subjectCount = classCount + countOf(subjects.individuals);
  Buffer<Id> items{device};
  Buffer<Id> names{device, subjects.names};
  Buffer<Id> depths{device};  // how many subsumers each has
  Buffer<Id> representatives{device};
  Buffer<Pair> subsumptions{device};
  Buffer<Pair> direct{device};
  std::array<Buffer<Pair>, 2> undecided{Buffer<Pair>(device), Buffer<Pair>(device)};
  std::array<Buffer<std::uint64_t>, 2> deepest{Buffer<std::uint64_t>(device), Buffer<std::uint64_t>(device)};
  Buffer<Sizes> deviceSizes{device};
  Sizes sizes{};

  void checkConsistency() {
    const Buffer<Id> contexts(device, subjects.mustExist);
    const Id* context = contexts.data();
    const FactSet::View table = facts;
    Id* isInconsistent = &deviceSizes.data()->isInconsistent;
    device.forEach(
        subjects.mustExist.size(), HYPERDUCE_KERNEL(Count at) {
          if (table.contains(context[at], nothing)) Atomic(*isInconsistent).store(1);
        });
  }

  /// Those of the satisfiable subjects.
  void listSubsumptions(Id factCount) {
    Id* item = items.reserve(subjectCount);
    device.upload(item, subjects.classes.data(), classCount);
    device.upload(item + classCount, subjects.individuals.data(), subjects.individuals.size());
    Buffer<Id> positions(device);
    Id* position = positions.vacant(subjects.names.size());
    Id* representative = representatives.reserve(subjectCount);
    const Id* name = names.data();
    const FactSet::View table = facts;
    device.forEach(
        subjectCount, HYPERDUCE_KERNEL(Count at) {
          const bool isEmpty = table.contains(item[at], nothing);
          representative[at] = isEmpty ? builtin::nothing : name[item[at]];
          if (!isEmpty) position[item[at]] = static_cast<Id>(at);
        });
    Id* depth = depths.zeroed(subjectCount);
    const Log<Pair> log{subsumptions.reserve(factCount), &deviceSizes.data()->subsumptions};
    const Id classes = classCount;
    device.forEach(
        factCount, HYPERDUCE_KERNEL(Count at) {
          const Pair fact = table.log.values[at];
          const Pair pair{position[fact.owner], position[fact.value & ~Program::folded]};
          if (pair.owner == noId || pair.value >= classes) return;
          Atomic(depth[pair.owner]).add(1);
          log.push(pair);
        });
  }

  /// A subsumer with as many subsumers is an equivalent.
  void findRepresentatives() {
    const Pair* pairs = subsumptions.data();
    const Id* depth = depths.data();
    const Id* item = items.data();
    const Id* name = names.data();
    Id* representative = representatives.data();
    const Id classes = classCount;
    device.forEach(
        sizes.subsumptions, HYPERDUCE_KERNEL(Count at) {
          const auto [below, above] = pairs[at];
          if (below < classes && below != above && depth[below] == depth[above])
            Atomic(representative[below]).lowerTo(name[item[above]]);
        });
  }

  Undecided startPass(Id pass) {
    return {{undecided[pass % 2].reserve(sizes.subsumptions), &deviceSizes.data()->undecided[pass]},
            deepest[pass % 2].zeroed(subjectCount),
            depths.data()};
  }

  /// The deepest subsumer is direct, and rules out its own. Each pass does that with what the last one has left.
  void takeDeepest() {
    const Pair* pairs = subsumptions.data();
    const Id* item = items.data();
    const Id* name = names.data();
    const Id* representative = representatives.data();
    const Undecided all = startPass(0);
    device.forEach(
        sizes.subsumptions, HYPERDUCE_KERNEL(Count at) {
          const auto [below, above] = pairs[at];
          if (below != above && representative[below] == name[item[below]] &&
              representative[above] == name[item[above]])
            all.add(pairs[at]);
        });
    const FactSet::View table = facts;
    const Log<Pair> found{direct.reserve(sizes.subsumptions), &deviceSizes.data()->direct};
    Undecided last = all;
    for (Id pass = 1; pass <= passes; ++pass) {
      const Undecided next = startPass(pass);
      device.forEach(
          sizes.subsumptions, HYPERDUCE_KERNEL(Count at) {
            if (at >= *last.log.size) return;
            const Pair pair = last.log.values[at];
            const Id parent = lowOf(last.deepest[pair.owner]);
            if (!table.contains(item[parent], item[pair.value])) next.add(pair);
            if (pair.value == parent) found.push(pair);
          });
      last = next;
    }
  }

  /// Each pair that is left rules out the subsumers of its own subsumer, all at once. So a class with a million parents
  /// takes no million passes.
  void decideTheRest() {
    const Id count = sizes.undecided[passes];
    const Pair* left = undecided[passes % 2].data();
    const Pair* pairs = subsumptions.data();
    DeviceCsr<Id> subsumers(device);
    subsumers.group(
        subjectCount, sizes.subsumptions, HYPERDUCE_KERNEL(Id at) { return pairs[at]; });
    const DeviceCsr<Id>::View above = subsumers.view();
    const FactSet::View table = facts;
    const Id* item = items.data();
    Buffer<std::uint8_t> marks(device);
    std::uint8_t* isCovered = marks.zeroed(table.mask + Count{1});  // by the slot of the fact
    Expansion expansion(device);
    const Count total = expansion.measure(
        count, HYPERDUCE_KERNEL(Count at) { return above.sizeOf(left[at].value); });
    expansion.run(
        0, total, HYPERDUCE_KERNEL(Count at, Count position) {
          const Id higher = above.row(left[at].value)[position];
          if (higher != left[at].value) isCovered[table.find(item[left[at].owner], item[higher])] = 1;
        });
    const Log<Pair> found{direct.data(), &deviceSizes.data()->direct};
    device.forEach(
        count, HYPERDUCE_KERNEL(Count at) {
          if (isCovered[table.find(item[left[at].owner], item[left[at].value])] == 0) found.push(left[at]);
        });
  }

  void download(Reduction& result) {
    const Pair* pairs = direct.data();
    const Id* representative = representatives.data();
    DeviceCsr<Id> byName(device);
    byName.group(
        subjectCount, sizes.direct, HYPERDUCE_KERNEL(Id at) {
          return Pair{pairs[at].owner, representative[pairs[at].value]};
        });
    Csr<Id>& all = result.parents;
    device.download({representatives.into(result.representatives, classCount), byName.offsetsInto(all, subjectCount),
                     byName.valuesInto(all, sizes.direct)});
    all.sortRows();
    for (Id individual = classCount; individual < subjectCount; ++individual) result.types.addRow(all[individual]);
    all.offsets.resize(classCount + 1);
    all.values.resize(all.offsets.back());
  }

  Reduction run(Id factCount) {
    Reduction result;
    deviceSizes.zeroed(1);
    checkConsistency();
    listSubsumptions(factCount);
    sizes = device.read(deviceSizes.data());
    result.consistent = sizes.isInconsistent == 0;
    if (!result.consistent) return result;
    findRepresentatives();
    takeDeepest();
    sizes = device.read(deviceSizes.data());
    if (sizes.undecided[passes] > 0) {
      decideTheRest();
      sizes = device.read(deviceSizes.data());
    }
    download(result);
    return result;
  }
};

Reduction reduceOnDevice(Device& device, FactSet::View facts, Id factCount, const Subjects& subjects) {
  return DeviceReducer(device, facts, subjects).run(factCount);
}

}  // namespace hyperduce::HYPERDUCE_TARGET
