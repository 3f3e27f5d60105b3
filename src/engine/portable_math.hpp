// Powers and logarithms that come out the same, bit for bit, on every processor and GPU. Those of a mathematical
// library do not, so these use only operations whose rounding IEEE 754 prescribes. A compiler may fuse a product with a
// sum, or not; so code that is to agree multiplies only with `fused` and `times`, which leave nothing to fuse. Nothing
// here branches, so that loops over it vectorise.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

#ifdef __CUDACC__
#define HYPERDUCE_PORTABLE __host__ __device__ __forceinline__
#else
#define HYPERDUCE_PORTABLE [[gnu::always_inline]] inline
#endif

namespace hyperduce {

/// The logarithm of 0.
inline constexpr double impossible = -std::numeric_limits<double>::infinity();

namespace portable {

inline constexpr double logOfTwo = std::numbers::ln2;
inline constexpr int mantissaBits = 52;

HYPERDUCE_PORTABLE std::uint64_t bitsOf(double value) { return std::bit_cast<std::uint64_t>(value); }
HYPERDUCE_PORTABLE double fromBits(std::uint64_t bits) { return std::bit_cast<double>(bits); }

HYPERDUCE_PORTABLE double fused(double one, double other, double addend) { return std::fma(one, other, addend); }
HYPERDUCE_PORTABLE double times(double one, double other) { return fused(one, other, 0.0); }

/// To twelve digits, so that values tie that differ only by the order of their arithmetic.
HYPERDUCE_PORTABLE double rounded(double value) {
  constexpr std::uint64_t unit = std::uint64_t{1} << 12U;
  return fromBits((bitsOf(value) + unit / 2) & ~(unit - 1));
}

/// At most any value that is `rounded` to the same as this one.
HYPERDUCE_PORTABLE double lowestTie(double value) { return times(value, value < 0 ? 1 + 0x1p-38 : 1 - 0x1p-38); }

HYPERDUCE_PORTABLE double select(bool condition, double ifSo, double ifNot) {
  const std::uint64_t mask = std::uint64_t{0} - static_cast<std::uint64_t>(condition);
  return fromBits((bitsOf(ifSo) & mask) | (bitsOf(ifNot) & ~mask));
}

/// Compares with a `bound` of at least 0 as integers, which a consumer GPU does far faster.
HYPERDUCE_PORTABLE bool isBelow(double value, double bound) {
  return static_cast<std::int64_t>(bitsOf(value)) < static_cast<std::int64_t>(bitsOf(bound));
}

/// Horner's rule, with the constant term first.
template <class... Higher>
HYPERDUCE_PORTABLE double polynomial([[maybe_unused]] double x, double constant, Higher... higher) {
  if constexpr (sizeof...(higher) == 0) {
    return constant;
  } else {
    return fused(polynomial(x, higher...), x, constant);
  }
}

/// A product of any number of chances or their inverses, which a double could not hold.
struct Product {
  double mantissa = 1;  ///< between the roots of 1/2 and of 2
  double exponent = 0;  ///< a whole number, or `impossible`

  /// The `factor` is at most 2^1020. Below 2^-1021 it may count as 0.
  HYPERDUCE_PORTABLE void multiply(double factor) {
    constexpr double rootOfHalf = 0x1.6A09E667F3BCDp-1;
    constexpr std::uint64_t mantissaMask = (std::uint64_t{1} << mantissaBits) - 1;
    constexpr double units = 0x1p52;  // whose last bit is worth 1
    constexpr double bias = 1023;
    const double product = times(mantissa, factor);
    const std::uint64_t shifted = bitsOf(product) + (bitsOf(1) - bitsOf(rootOfHalf));
    mantissa = fromBits((shifted & mantissaMask) + bitsOf(rootOfHalf));
    const double more = fromBits((shifted >> mantissaBits) | bitsOf(units)) - (units + bias);
    exponent += select(isBelow(product, 0x1p-1022), impossible, more);
  }

  /// By the series of 2 artanh((m - 1) / (m + 1)), whose first missing term is below 10^-17.
  HYPERDUCE_PORTABLE double log() const {
    const double ratio = (mantissa - 1) / (mantissa + 1);
    const double series = polynomial(times(ratio, ratio), 2.0, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13,
                                     2.0 / 15, 2.0 / 17, 2.0 / 19);
    return fused(exponent, logOfTwo, times(ratio, series));
  }
};

HYPERDUCE_PORTABLE double log(double value) {
  Product product;
  product.multiply(value);
  return product.log();
}

/// For powers up to 709; those below -707 give 0. The power is split into a multiple of log 2, and a rest that is small
/// enough for Taylor's series.
HYPERDUCE_PORTABLE double exp(double power) {
  constexpr double units = 0x1.8p52;  // adding it rounds to a whole number, which then stands in the last bits
  constexpr double restOfLogOfTwo = 0x1.ABC9E3B39803Fp-56;
  const double rounded = fused(power, 1 / logOfTwo, units);
  const double whole = rounded - units;
  const double rest = fused(whole, -restOfLogOfTwo, fused(whole, -logOfTwo, power));
  const double series = polynomial(rest, 1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040,
                                   1.0 / 40'320, 1.0 / 362'880, 1.0 / 3'628'800, 1.0 / 39'916'800, 1.0 / 479'001'600);
  return select(bitsOf(power) > bitsOf(-707), 0, fromBits(bitsOf(series) + (bitsOf(rounded) << mantissaBits)));
}

}  // namespace portable
}  // namespace hyperduce
