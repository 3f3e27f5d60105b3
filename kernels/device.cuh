// A GPU, one task's use of it, and owning buffers. Costs are counted for --stats.
#pragma once

#include <utility>

#include "primitives/queue.cuh"
#include "support/monitor.hpp"

namespace hyperduce::HYPERDUCE_TARGET {

/// What all the tasks of one engine share.
struct Gpu {
  Monitor& monitor;
  std::size_t memoryLimit;  ///< for each task
  std::shared_ptr<Card> card;
};

/// One task's stream of work, for one thread at a time. Only `read` and `download` wait for the device.
class Device {
 public:
  explicit Device(const Gpu& gpu) : gpu_(gpu), queue_(*gpu.card), memoryLeft_(gpu.memoryLimit) {}
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device() { queue_.release(workspace_); }

  void* allocate(std::size_t bytes) {
    if (bytes > memoryLeft_) throw OutOfDeviceMemory();
    void* memory = queue_.allocate(bytes);
    memoryLeft_ -= bytes;
    return memory;
  }

  void release(void* memory, std::size_t bytes) {
    queue_.release(memory);
    memoryLeft_ += bytes;
  }

  template <class T>
  void upload(T* to, const T* from, Count count) {
    if (count > 0) queue_.upload(to, from, count * sizeof(T));
  }

  /// Within the device.
  template <class T>
  void copy(T* to, const T* from, Count count) {
    if (count > 0) queue_.copy(to, from, count * sizeof(T));
  }

  template <class T>
  void fill(T* values, int byte, Count count) {
    if (count > 0) queue_.fill(values, byte, count * sizeof(T));
  }

  /// All with one wait. See `Buffer::into`.
  void download(std::initializer_list<Download> copies) { queue_.download(copies); }

  template <class T>
  T read(const T* onDevice) {
    T value;
    download({{&value, onDevice, sizeof(T)}});
    return value;
  }

  /// Runs `body(index)` with a thread for each index. `workEach` tells the host when threads are worth starting.
  template <class Body>
  void forEach(Count count, Body body, Count workEach = 1) {
    if (count > 0) queue_.forEach(count, workEach, body);
  }

  /// Runs `body(warp, index)` with a warp for each index.
  template <class Body>
  void forEachWarp(Count count, Body body) {
    if (count > 0) queue_.forEachWarp(count, body);
  }

  /// Runs `body(block, index)` with a block for each index.
  template <class Body>
  void forEachBlock(Count count, Body body) {
    if (count > 0) queue_.forEachBlock(count, body);
  }

  /// How many blocks of `forEachBlock` run at once.
  template <class Body>
  Id residentBlocks() {
    return queue_.residentBlocks<Body>();
  }

  /// Of `Id` or `Count`.
  template <class T>
  void exclusiveSum(T* values, Count count) {
    if (count > 0) queue_.exclusiveSum(values, count, [this](std::size_t bytes) { return workspace(bytes); });
  }

  Monitor& monitor() const { return gpu_.monitor; }

  /// Those since the last call.
  void reportCosts() {
    const Costs costs = std::exchange(queue_.costs(), {});
    monitor().count("kernel launches", costs.launches);
    monitor().count("host synchronisations", costs.synchronisations);
    monitor().count("bytes copied", costs.bytesCopied);
  }

 private:
  void* workspace(std::size_t bytes) {
    if (bytes > workspaceBytes_) {
      release(std::exchange(workspace_, nullptr), std::exchange(workspaceBytes_, 0));
      workspace_ = allocate(2 * bytes);
      workspaceBytes_ = 2 * bytes;
    }
    return workspace_;
  }

  Gpu gpu_;
  Queue queue_;
  std::size_t memoryLeft_;
  void* workspace_ = nullptr;
  std::size_t workspaceBytes_ = 0;
};

/// Device memory for trivially copyable values. It grows geometrically.
template <class T>
class Buffer {
 public:
  explicit Buffer(Device& device) : device_(device) {}
  Buffer(Device& device, std::span<const T> values) : Buffer(device) { upload(values); }
  Buffer(Device& device, const std::vector<T>& values) : Buffer(device) { upload(values); }

  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { release(); }

  void release() { device_.release(std::exchange(data_, nullptr), std::exchange(capacity_, 0) * sizeof(T)); }

  T* data() const { return data_; }

  /// Makes room for `count` values and keeps the first `kept`, all of which must have been written.
  T* reserve(Count count, Count kept = 0) {
    if (count <= capacity_) return data_;
    Buffer larger(device_);
    const Count capacity = std::max(count, 2 * capacity_);
    if (kept == 0) release();  // first, which lowers the peak
    larger.data_ = static_cast<T*>(device_.allocate(capacity * sizeof(T)));
    larger.capacity_ = capacity;
    device_.copy(larger.data_, data_, kept);
    std::swap(data_, larger.data_);
    std::swap(capacity_, larger.capacity_);
    return data_;
  }

  T* zeroed(Count count) { return filled(count, 0); }

  /// All bits set, which is `noId` and the empty key.
  T* vacant(Count count) { return filled(count, 0xFF); }

  T* upload(std::span<const T> values) {
    device_.upload(reserve(values.size()), values.data(), values.size());
    return data_;
  }

  T* upload(const std::vector<T>& values) { return upload(std::span(values)); }

  /// For `Device::download`: the first `count` values, in place of those that the vector has.
  Download into(std::vector<T>& values, Count count) const {
    values.resize(count);
    return {values.data(), data_, count * sizeof(T)};
  }

  std::vector<T> download(Count count) const {
    std::vector<T> values;
    if (count > 0) device_.download({into(values, count)});
    return values;
  }

 private:
  T* filled(Count count, int byte) {
    device_.fill(reserve(count), byte, count);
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

}  // namespace hyperduce::HYPERDUCE_TARGET
