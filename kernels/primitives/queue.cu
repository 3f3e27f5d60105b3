// Memory comes from a pool in stream order, so neither allocating nor freeing waits. Small copies pass through a pinned
// buffer, which lets several downloads share one wait. A card keeps its streams and their buffers for the next task.

#include <cstring>
#include <cub/device/device_scan.cuh>

#include "queue.cuh"

namespace hyperduce::on_gpu {

void check(cudaError_t status, const char* call) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // so that the next check does not see it again
  if (status == cudaErrorMemoryAllocation) throw OutOfDeviceMemory();
  const std::string_view text(call);
  throw DeviceError(std::string(text.substr(0, text.find('('))) + " failed: " + cudaGetErrorString(status));
}

// Destructors cannot throw. A failure there that matters is one that every later call reports too.
#define HYPERDUCE_TRY(call) static_cast<void>((call) == cudaSuccess || cudaGetLastError())

struct Queue::Stream {
  /// The driver stages larger copies itself, at nearly the speed of pinned memory.
  static constexpr std::size_t stagingBytes = std::size_t{4} << 20U;

  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() {
    if (handle == nullptr) return;
    HYPERDUCE_TRY(cudaStreamSynchronize(handle));
    HYPERDUCE_TRY(cudaFreeHost(staging));
    HYPERDUCE_TRY(cudaStreamDestroy(handle));
  }

  /// Null if there is no room until the next wait.
  char* stage(std::size_t bytes) {
    constexpr std::size_t alignment = 64;
    if (bytes > stagingBytes - staged) return nullptr;
    return staging + std::exchange(staged, (staged + bytes + alignment - 1) / alignment * alignment);
  }

  cudaStream_t handle = nullptr;
  char* staging = nullptr;
  std::size_t staged = 0;
};

struct Card::State {
  int number;
  int multiprocessors = 0;
  cudaMemPool_t pool = nullptr;  // null where the driver has none
  std::mutex mutex;
  std::vector<std::unique_ptr<Queue::Stream>> idle;
};

namespace {

__global__ void probe() {}

void requireCode(int number) {
  cudaFuncAttributes attributes{};
  const cudaError_t status = cudaFuncGetAttributes(&attributes, probe);
  if (status != cudaErrorNoKernelImageForDevice && status != cudaErrorInvalidDeviceFunction)
    return check(status, "loading the kernels");
  static_cast<void>(cudaGetLastError());
  int major = 0;
  int minor = 0;
  HYPERDUCE_CHECK(cudaDeviceGetAttribute(&major, cudaDevAttrComputeCapabilityMajor, number));
  HYPERDUCE_CHECK(cudaDeviceGetAttribute(&minor, cudaDevAttrComputeCapabilityMinor, number));
  throw DeviceError("this build has no code for compute capability " + std::to_string(major) + "." +
                    std::to_string(minor));
}

template <class T>
void scan(T* values, Count count, const Workspace& workspace, cudaStream_t stream, Costs& costs) {
  std::size_t bytes = 0;
  HYPERDUCE_CHECK(cub::DeviceScan::ExclusiveSum(nullptr, bytes, values, count, stream));
  HYPERDUCE_CHECK(cub::DeviceScan::ExclusiveSum(workspace(bytes), bytes, values, count, stream));
  costs.launches += 2;  // CUB clears the tiles' states, and then scans
}

}  // namespace

Card::Card(int number) : state_(new State{number}) {
  HYPERDUCE_CHECK(cudaSetDevice(number));
  requireCode(number);
  HYPERDUCE_CHECK(cudaDeviceGetAttribute(&state_->multiprocessors, cudaDevAttrMultiProcessorCount, number));
  int hasPools = 0;
  HYPERDUCE_CHECK(cudaDeviceGetAttribute(&hasPools, cudaDevAttrMemoryPoolsSupported, number));
  if (hasPools == 0) return;
  cudaMemPoolProps properties{};
  properties.allocType = cudaMemAllocationTypePinned;
  properties.location = {cudaMemLocationTypeDevice, number};
  HYPERDUCE_CHECK(cudaMemPoolCreate(&state_->pool, &properties));
  std::uint64_t kept = UINT64_MAX;
  HYPERDUCE_TRY(cudaMemPoolSetAttribute(state_->pool, cudaMemPoolAttrReleaseThreshold, &kept));
}

Card::~Card() {
  HYPERDUCE_TRY(cudaSetDevice(state_->number));
  state_->idle.clear();
  if (state_->pool != nullptr) HYPERDUCE_TRY(cudaMemPoolDestroy(state_->pool));
}

Queue::Queue(Card& card) : card_(card) {
  if (const std::lock_guard lock(card.state_->mutex); !card.state_->idle.empty()) {
    stream_ = std::move(card.state_->idle.back());
    card.state_->idle.pop_back();
    return;
  }
  HYPERDUCE_CHECK(cudaSetDevice(card.state_->number));
  stream_ = std::make_unique<Stream>();
  HYPERDUCE_CHECK(cudaStreamCreateWithFlags(&stream_->handle, cudaStreamNonBlocking));
  HYPERDUCE_CHECK(cudaMallocHost(&stream_->staging, Stream::stagingBytes));
}

Queue::~Queue() {
  const std::lock_guard lock(card_.state_->mutex);
  try {
    card_.state_->idle.push_back(std::move(stream_));
  } catch (const std::bad_alloc&) {  // then the stream just ends
  }
}

cudaStream_t Queue::attach() const {
  HYPERDUCE_CHECK(cudaSetDevice(card_.state_->number));
  return stream_->handle;
}

void Queue::noteLaunch() {
  check(cudaGetLastError(), "a kernel launch");
  ++costs_.launches;
}

unsigned Queue::blocksFor(Count count, Id each) {
  const Count blocks = (count + each - 1) / each;
  if (blocks > INT32_MAX) throw DeviceError("the problem is too large for one launch of the CUDA engine");
  return static_cast<unsigned>(blocks);
}

Id Queue::residentBlocksOf(const void* kernel) const {
  attach();
  int each = 0;
  HYPERDUCE_CHECK(cudaOccupancyMaxActiveBlocksPerMultiprocessor(&each, kernel, Block::size, 0));
  return std::max(1, each) * card_.state_->multiprocessors;
}

void* Queue::allocate(std::size_t bytes) {
  const cudaStream_t stream = attach();
  void* memory = nullptr;
  if (card_.state_->pool != nullptr) {
    HYPERDUCE_CHECK(cudaMallocFromPoolAsync(&memory, bytes, card_.state_->pool, stream));
  } else {
    HYPERDUCE_CHECK(cudaMalloc(&memory, bytes));
  }
  return memory;
}

void Queue::release(void* memory) noexcept {
  if (memory == nullptr) return;
  HYPERDUCE_TRY(cudaSetDevice(card_.state_->number));
  HYPERDUCE_TRY(card_.state_->pool != nullptr ? cudaFreeAsync(memory, stream_->handle) : cudaFree(memory));
}

void Queue::upload(void* to, const void* from, std::size_t bytes) {
  if (char* staged = stream_->stage(bytes); staged != nullptr) from = std::memcpy(staged, from, bytes);
  HYPERDUCE_CHECK(cudaMemcpyAsync(to, from, bytes, cudaMemcpyHostToDevice, attach()));
  costs_.bytesCopied += bytes;
}

void Queue::download(std::span<const Download> copies) {
  const cudaStream_t stream = attach();
  std::vector<Download> staged;
  for (const auto [to, from, bytes] : copies) {
    if (bytes == 0) continue;
    char* place = stream_->stage(bytes);
    HYPERDUCE_CHECK(cudaMemcpyAsync(place != nullptr ? place : to, from, bytes, cudaMemcpyDeviceToHost, stream));
    if (place != nullptr) staged.push_back({to, place, bytes});
    costs_.synchronisations += place != nullptr ? 0 : 1;  // a copy to pageable memory waits
    costs_.bytesCopied += bytes;
  }
  HYPERDUCE_CHECK(cudaStreamSynchronize(stream));
  ++costs_.synchronisations;
  for (const auto [to, from, bytes] : staged) std::memcpy(to, from, bytes);
  stream_->staged = 0;
}

void Queue::copy(void* to, const void* from, std::size_t bytes) {
  HYPERDUCE_CHECK(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDeviceToDevice, attach()));
}

void Queue::fill(void* memory, int byte, std::size_t bytes) {
  HYPERDUCE_CHECK(cudaMemsetAsync(memory, byte, bytes, attach()));
}

void Queue::exclusiveSum(Id* values, Count count, const Workspace& workspace) {
  scan(values, count, workspace, attach(), costs_);
}

void Queue::exclusiveSum(Count* values, Count count, const Workspace& workspace) {
  scan(values, count, workspace, attach(), costs_);
}

}  // namespace hyperduce::on_gpu
