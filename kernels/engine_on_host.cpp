// The CUDA engine's own source, for the host compiler.
#include "engine.cu"  // NOLINT(bugprone-suspicious-include)
