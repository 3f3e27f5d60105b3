// Owning buffers and the launch patterns built on the primitives, with their costs counted for --stats.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "primitives.cuh"
#include "support/monitor.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

/// One task's use of the device.
class Device {
 public:
  Device(Monitor& monitor, std::size_t memoryLimit) : monitor_(monitor), memoryLeft_(memoryLimit) {
    backend::attachThread();
  }
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device() { backend::release(workspace_); }

  void* allocate(std::size_t bytes) {
    if (bytes > memoryLeft_) throw OutOfDeviceMemory("the GPU is out of memory; try --backend cpu");
    void* memory = backend::allocate(bytes);
    memoryLeft_ -= bytes;
    return memory;
  }

  void release(void* memory, std::size_t bytes) {
    backend::release(memory);
    memoryLeft_ += bytes;
  }

  /// Between host and device, either way. The host waits for it.
  void transfer(void* to, const void* from, std::size_t bytes) {
    if (bytes == 0) return;
    backend::copy(to, from, bytes);
    ++synchronisations_;
    bytesCopied_ += bytes;
  }

  template <class T>
  T read(const T* onDevice) {
    T value;
    transfer(&value, onDevice, sizeof(T));
    return value;
  }

  /// Runs `body(index)` with a thread for each index.
  template <class Body>
  void forEach(Count count, Body body, Count workEach = 1) {
    if (count == 0) return;
    backend::launch(count, workEach, body);
    ++launches_;
  }

  void exclusiveSum(Count* values, Count count) {
    backend::exclusiveSum(values, count, [this](std::size_t bytes) { return workspace(bytes); });
    ++launches_;
  }

  void stableSort(std::uint64_t* keys, Id* values, Id count) {
    if (count == 0) return;
    backend::stableSort(keys, values, count, [this](std::size_t bytes) { return workspace(bytes); });
    ++launches_;
  }

  Monitor& monitor() const { return monitor_; }

  void reportCosts() {
    monitor_.count("kernel launches", std::exchange(launches_, 0));
    monitor_.count("host synchronisations", std::exchange(synchronisations_, 0));
    monitor_.count("bytes copied", std::exchange(bytesCopied_, 0));
  }

  Count launches() const { return launches_; }
  Count synchronisations() const { return synchronisations_; }
  Count bytesCopied() const { return bytesCopied_; }

 private:
  void* workspace(std::size_t bytes) {
    if (bytes > workspaceBytes_) {
      release(std::exchange(workspace_, nullptr), std::exchange(workspaceBytes_, 0));
      workspace_ = allocate(2 * bytes);
      workspaceBytes_ = 2 * bytes;
    }
    return workspace_;
  }

  Monitor& monitor_;
  std::size_t memoryLeft_;
  void* workspace_ = nullptr;
  std::size_t workspaceBytes_ = 0;
  Count launches_ = 0;
  Count synchronisations_ = 0;
  Count bytesCopied_ = 0;
};

/// Device memory for trivially copyable values. It grows geometrically.
template <class T>
class Buffer {
 public:
  explicit Buffer(Device& device) : device_(device) {}

  Buffer(Device& device, const std::vector<T>& values) : Buffer(device) { upload(values); }

  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { release(); }

  void release() { device_.release(std::exchange(data_, nullptr), std::exchange(capacity_, 0) * sizeof(T)); }

  T* data() const { return data_; }

  /// Makes room for `count` values and keeps the first `kept`.
  T* reserve(Count count, Count kept = 0) {
    if (count <= capacity_) return data_;
    Buffer larger(device_);
    const Count capacity = std::max(count, 2 * capacity_);
    if (kept == 0) release();  // first, which lowers the peak
    larger.data_ = static_cast<T*>(device_.allocate(capacity * sizeof(T)));
    larger.capacity_ = capacity;
    if (kept > 0) backend::copy(larger.data_, data_, kept * sizeof(T));
    std::swap(data_, larger.data_);
    std::swap(capacity_, larger.capacity_);
    return data_;
  }

  T* zeroed(Count count) { return filled(count, 0); }

  /// All bits set, which is `noId` and the empty key.
  T* vacant(Count count) { return filled(count, 0xFF); }

  T* upload(const std::vector<T>& values) {
    device_.transfer(reserve(values.size()), values.data(), values.size() * sizeof(T));
    return data_;
  }

  std::vector<T> download(Count count) const {
    std::vector<T> values(count);
    device_.transfer(values.data(), data_, count * sizeof(T));
    return values;
  }

 private:
  T* filled(Count count, int byte) {
    if (count > 0) backend::fill(reserve(count), byte, count * sizeof(T));
    return data_;
  }

  Device& device_;
  T* data_ = nullptr;
  Count capacity_ = 0;
};

/// The first index in [begin, end) for which `isBefore` is false.
template <class IsBefore>
HYPERDUCE_ANYWHERE Count partitionPoint(Count begin, Count end, IsBefore isBefore) {
  while (begin < end) {
    const Count middle = begin + (end - begin) / 2;
    if (isBefore(middle)) {
      begin = middle + 1;
    } else {
      end = middle;
    }
  }
  return begin;
}

template <class Size>
struct MeasureRow {
  Count* offsets;
  Count rows;
  Size size;

  HYPERDUCE_ANYWHERE void operator()(Count row) const { offsets[row] = row < rows ? size(row) : 0; }
};

/// The outputs of an `Expansion` that one thread makes.
struct Tile {
  const Count* offsets;
  Count rows;
  Count begin;
  Count end;

  template <class Visit>
  HYPERDUCE_ANYWHERE void forEachOutput(const Visit& visit) const {
    for (Count row = 0, output = begin; output < end; ++row) {
      const auto isBefore = [&](Count at) { return offsets[at + 1] <= output; };
      if (isBefore(row)) {  // gallop, since after the first row the next is mostly near
        Count stride = output == begin ? rows : 1;
        for (; row + stride < rows && isBefore(row + stride); stride *= 2) row += stride;
        row = partitionPoint(row + 1, row + stride < rows ? row + stride : rows, isBefore);
      }
      const Count start = offsets[row];
      const Count stop = offsets[row + 1] < end ? offsets[row + 1] : end;
      for (; output < stop; ++output) visit(row, output - start);
    }
  }
};

template <class Body>
struct EachOutput {
  Body body;

  HYPERDUCE_ANYWHERE void operator()(Tile tile) const { tile.forEachOutput(body); }
};

template <class TileBody>
struct EachTile {
  Tile all;
  TileBody body;

  HYPERDUCE_ANYWHERE void operator()(Count index) const {
    const Count begin = all.begin + index * backend::outputsPerThread;
    const Count end = begin + backend::outputsPerThread;
    body(Tile{all.offsets, all.rows, begin, end < all.end ? end : all.end});
  }
};

/// Rows of very different lengths, spread evenly over threads: count, scan, then search for each output's row.
class Expansion {
 public:
  explicit Expansion(Device& device) : device_(device), offsets_(device) {}

  /// Takes the length of each row from `size(row)` and returns their sum.
  template <class Size>
  Count measure(Count rows, Size size) {
    rows_ = rows;
    if (rows == 0) return 0;
    device_.forEach(rows + 1, MeasureRow<Size>{offsets_.reserve(rows + 1), rows, size});
    device_.exclusiveSum(offsets_.data(), rows + 1);
    return device_.read(offsets_.data() + rows);
  }

  /// Runs `body(row, position in the row)` for the outputs from `begin` to `end`.
  template <class Body>
  void run(Count begin, Count end, Body body) {
    runTiles(begin, end, EachOutput<Body>{body});
  }

  template <class TileBody>
  void runTiles(Count begin, Count end, TileBody body) {
    const Count tiles = (end - begin + backend::outputsPerThread - 1) / backend::outputsPerThread;
    device_.forEach(tiles, EachTile<TileBody>{{offsets_.data(), rows_, begin, end}, body}, backend::outputsPerThread);
  }

  const Count* offsets() const { return offsets_.data(); }

 private:
  Device& device_;
  Buffer<Count> offsets_;
  Count rows_ = 0;
};

/// How many outputs to run at once where each may need a slot: most need none, so room is made a piece at a time.
inline Count pieceOf(Count outputsLeft, Count stored) {
  constexpr Count smallestPiece = 1U << 18U;
  return std::min(outputsLeft, std::max(smallestPiece, stored / 4));
}

}  // namespace hyperduce::HYPERDUCE_TARGET
