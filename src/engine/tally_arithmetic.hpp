// Every number of a tally, written once for all engines, which differ only in how they run these steps.
//
// A fault breaks a share r of an observation's silence, its *reach*. If the observation has the chance p under fault j,
// then adding fault i multiplies that by 1 + r(i) (1 - p) / p. So a pair weighs what j does alone, times i's own
// factor, times one such term for each observation that i reaches. Each observation is a *row* of r and (1 - p) / p.
// Where p may be 0 or tiny, the row is *direct*: it holds p, and every pair is multiplied by p + r(i) (1 - p).
//
// Without the direct rows, the weight of a fault is its *bound*. No fault adds more to another than it does alone, so
// two bounds add up to one for the pair. Faults are sorted by it, and a sweep ends where the rest cannot matter.
#pragma once

#include "engine/tallying.hpp"

namespace hyperduce::tallying {

using portable::fused;
using portable::Product;
using portable::times;
using Role = TallyQuery::Role;

/// A long sum is made of so many, of every so-manyth term, which are then added in order. It is the size of a warp.
inline constexpr Id lanes = 32;

/// A row is direct below this chance, so that the terms of one word of a mask cannot overflow.
inline constexpr double leastGradedChance = 0x1p-30;

/// In nats: more than rounding can add to a weight.
inline constexpr double roundingMargin = 1e-6;

HYPERDUCE_PORTABLE Id tilesFor(Id count) { return (count + lanes - 1) / lanes; }

HYPERDUCE_PORTABLE Id lowestBit(std::uint32_t bits) {
#ifdef __CUDA_ARCH__
  return __ffs(bits) - 1;
#else
  return static_cast<Id>(std::countr_zero(bits));
#endif
}

/// What is known of a fault besides its weight, as bits.
enum Mark : std::uint32_t {
  Active = 1,     ///< it bears on a row; the others are idle, and only multiply a weight
  Wanted = 2,     ///< its mass is returned, however small
  Candidate = 4,  ///< its mass may be among the greatest
};

/// A sign of a query, with its constants worked out.
struct Step {
  std::uint16_t role = 0;
  std::uint16_t isDirect = 0;
  Id row = noId;  ///< `noId` for a sign that only gives each fault a factor of its own
  Id firstPart = 0;
  Id endPart = 0;

  // Without any fault: that the class holds, that the sign is seen, and that it is not.
  double base = 0;
  double chance = 0;
  double silence = 1;

  double rate = 1;  ///< of the reach or the factor, in the entry's chance
  double odds = 0;  ///< of the silence

  HYPERDUCE_PORTABLE bool is(Role other) const { return role == static_cast<std::uint16_t>(other); }

  HYPERDUCE_PORTABLE double ownFactor(const Effect& effect) const {
    if (is(Role::Excluded)) return 0;
    return is(Role::Absent) ? fused(rate, effect.no, 1 - rate) / silence : 1 / fused(-rate, effect.yes, 1);
  }

  HYPERDUCE_PORTABLE double gradedReach(double yes) const {
    const double reach = times(yes - base, rate);
    return portable::select(portable::isBelow(reach, 0), 0, portable::select(portable::isBelow(reach, 1), reach, 1));
  }

  HYPERDUCE_PORTABLE double reach(double yes) const {
    if (is(Role::Observed)) return gradedReach(yes);
    return (yes > 0) == is(Role::Required) ? 1 : 0;
  }

  /// Of a row that is not direct: by how much the fault multiplies the chance of the sign.
  HYPERDUCE_PORTABLE double gain(double yes) const { return fused(gradedReach(yes), odds, 1); }
  HYPERDUCE_PORTABLE double chanceAt(double reach) const { return fused(silence, reach, chance); }

  /// Of a sign with one part that is not direct, for the fault's gain or its own factor.
  HYPERDUCE_PORTABLE double factorOf(const Effect& effect, double share) const {
    return row == noId ? ownFactor(effect) : gain(times(share, effect.yes));
  }

  /// What a direct row says of a single fault.
  HYPERDUCE_PORTABLE void multiplyDirectly(double yes, Product& product, std::uint32_t& marks) const {
    if (yes > 0) marks |= is(Role::Entangled) ? Active | Wanted : Active;
    if (!is(Role::Entangled)) product.multiply(chanceAt(reach(yes)));
  }

  /// What the row holds beside the reach.
  HYPERDUCE_PORTABLE double restAt(double reach) const {
    return isDirect != 0 ? chanceAt(reach) : fused(-silence, reach, silence) / chanceAt(reach);
  }
};

/// The constants of one query.
struct Constants {
  double exponent;
  double ofNone;      ///< the weight of the empty set
  double ofIdle;      ///< the bound of a fault with no factor at all
  double directBase;  ///< what the direct rows add to the bound of an idle set
  double furtherFault;
  double pairShift;  ///< what a pair adds to the bounds of its faults
  Id gradedRows;
  Id rows;
  Id capacity;  ///< at least the number of faults that are paired, in whole tiles
  Id isPlain;   ///< a pair's mass is a mere product that stays in range, and needs no logarithm

  /// A fault's prior and its own factor, from what is absent or unmentioned.
  HYPERDUCE_PORTABLE double ownWeight(double prior, double unmentioned, const Product& own) const {
    return fused(exponent, unmentioned + own.log(), prior);
  }
  HYPERDUCE_PORTABLE double with(double weight, const Product& product) const {
    return fused(exponent, product.log(), weight);
  }
  HYPERDUCE_PORTABLE double bound(double ownWeight, const Product& gain) const {
    return with(ofIdle + ownWeight, gain);
  }
};

HYPERDUCE_PORTABLE bool isIdle(std::uint32_t marks, const Product& gain) {
  return (marks & Active) == 0 && gain.mantissa == 1 && gain.exponent == 0;
}

/// The idle faults that are too light to be listed. All their sets are added up at once.
struct Company {
  double bound = impossible;  ///< of the lightest that is paired
  double sum = 0;             ///< of their masses relative to that one
  double squares = 0;

  /// Of a single fault, alone and with each of them.
  HYPERDUCE_PORTABLE double massAround(double single, const Constants& constants, double scale) const {
    return fused(portable::exp(single + bound + constants.pairShift - scale), sum, portable::exp(single - scale));
  }

  /// Of the empty set, and the sets of them alone.
  HYPERDUCE_PORTABLE double massWithin(const Constants& constants, double scale) const {
    const double single = bound + constants.directBase;
    const double pairs = times(fused(sum, sum, -squares), 0.5);
    return fused(portable::exp(single + bound + constants.pairShift - scale), pairs,
                 fused(portable::exp(single - scale), sum, portable::exp(constants.ofNone - scale)));
  }
};

/// The faults that are paired, by position: the greatest bound first. Rows are `capacity` apart.
struct Pairing {
  Constants constants;
  Id count;
  double scale;  ///< the weight of the heaviest set

  RankedSet* faults;  ///< with their bounds
  double* tails;      ///< at least the logarithm of the sum of the bounds from here on
  double* reaches;
  double* rests;
  std::uint32_t* masks;  ///< a row for each 32 rows that are not direct: those that the fault reaches
  double* asFirst;       ///< what the fault adds to a pair beside its rows; and for the second, its bound
  double* asSecond;

  /// Once the faults are in order. The `ownWeights` are by fault.
  HYPERDUCE_PORTABLE void begin(Id position, const double* ownWeights) const {
    asFirst[position] = ownWeights[faults[position].last()] + constants.furtherFault;
    asSecond[position] = faults[position].weight;
    tails[position] = tailFrom(position);
  }

  /// Writes what a step says of one position. The steps must come in order.
  HYPERDUCE_PORTABLE void fill(const Step& step, Id position, double yes) const {
    const double reach = step.reach(yes);
    reaches[step.row * constants.capacity + position] = reach;
    rests[step.row * constants.capacity + position] = step.restAt(reach);
    if (step.isDirect != 0) return;
    std::uint32_t& mask = masks[step.row / lanes * constants.capacity + position];
    mask = (step.row % lanes == 0 ? 0 : mask) | (reach > 0 ? 1U << (step.row % lanes) : 0);
  }

  /// Cauchy's condensation: the 2^t bounds that follow the first 2^t - 1 are at most the first of them.
  HYPERDUCE_PORTABLE double tailFrom(Id position) const {
    double greatest = impossible;
    double doublings = 0;
    for (Id span = 1; position + span <= count; span *= 2, doublings += 1) {
      const double block = fused(doublings, portable::logOfTwo, faults[position + span - 1].weight);
      greatest = block > greatest ? block : greatest;
    }
    return greatest + portable::log(doublings);
  }

  HYPERDUCE_PORTABLE double boundOfPair(Id first, Id second) const {
    return faults[first].weight + faults[second].weight + constants.pairShift + roundingMargin;
  }

  /// Of all the pairs of one fault with those from `from` on.
  HYPERDUCE_PORTABLE double boundOfRest(Id position, Id from) const {
    return faults[position].weight + tails[from] + constants.pairShift + roundingMargin;
  }

  /// So many partners of a fault leave out less than the weight `floor`. It has one tile of them at least.
  HYPERDUCE_PORTABLE Id partnersAbove(Id position, double floor) const {
    Id least = count < lanes ? count : lanes;
    for (Id end = count; least < end;) {
      const Id middle = least + (end - least) / 2;
      if (boundOfRest(position, middle) < floor) {
        end = middle;
      } else {
        least = middle + 1;
      }
    }
    return least;
  }

  /// For the total, each fault of a tile is paired with those before it, up to this position.
  HYPERDUCE_PORTABLE Id partnersOfTile(Id tile) const {
    return partnersAbove(tile * lanes, scale - tuning::negligibleInTally - portable::log(count));
  }

  /// For the mass of one fault, of which so much is known.
  HYPERDUCE_PORTABLE Id partnersOfFault(Id position, double leastMass) const {
    return partnersAbove(position, scale + portable::log(leastMass) - tuning::negligibleInTally);
  }

  /// Whether a fault's mass can reach the `bar`, once its tile has been summed with so many `partners`.
  HYPERDUCE_PORTABLE bool mayReach(Id position, Id partners, double leastMass, double bar) const {
    const double rest = boundOfRest(position, partners < position ? partners : position) - scale;
    return rest > 700 || times(leastMass + portable::exp(rest), 1 + roundingMargin) >= bar;
  }

  /// Once the scale is known, a plain query needs no more logarithms.
  HYPERDUCE_PORTABLE void turnIntoMasses(Id position) const {
    asFirst[position] = portable::exp(asFirst[position]);
    asSecond[position] = portable::exp(asSecond[position] - scale);
  }
};

/// One fault paired with so many that follow each other. A GPU's thread takes one, and a processor a tile.
template <Id width>
class Pairs {
 public:
  HYPERDUCE_PORTABLE Pairs(const Pairing& pairing, Id first, Id second)
      : pairing_(pairing), first_(first), second_(second) {}

  /// Only before `turnIntoMasses`.
  HYPERDUCE_PORTABLE void weigh(double* weights) const {
    double mantissas[width];  // NOLINT(modernize-avoid-c-arrays): apart, so that they vectorise
    double exponents[width];  // NOLINT(modernize-avoid-c-arrays)
    double terms[width];      // NOLINT(modernize-avoid-c-arrays)
    for (Id lane = 0; lane < width; ++lane) {
      mantissas[lane] = terms[lane] = 1;
      exponents[lane] = 0;
    }
    const auto takeTerms = [&](Id lane) {
      Product product{mantissas[lane], exponents[lane]};
      product.multiply(terms[lane]);
      mantissas[lane] = product.mantissa;
      exponents[lane] = product.exponent;
    };
    const Constants& constants = pairing_.constants;
    for (Id word = 0; word < tilesFor(constants.gradedRows); ++word) {
      for (Id lane = 0; lane < width; ++lane) terms[lane] = 1;
      multiplyByWord(word, terms);
      for (Id lane = 0; lane < width; ++lane) takeTerms(lane);
    }
    for (Id row = constants.gradedRows; row < constants.rows; ++row) {
      const double reach = pairing_.reaches[row * constants.capacity + first_];
      const double* chances = pairing_.rests + (row * constants.capacity + second_);
      for (Id lane = 0; lane < width; ++lane) terms[lane] = fused(reach, 1 - chances[lane], chances[lane]);
      for (Id lane = 0; lane < width; ++lane) takeTerms(lane);
    }
    const double own = pairing_.asFirst[first_];
    const double* bounds = pairing_.asSecond + second_;
    for (Id lane = 0; lane < width; ++lane)
      terms[lane] = constants.with(bounds[lane] + own, {mantissas[lane], exponents[lane]});
    for (Id lane = 0; lane < width; ++lane) weights[lane] = terms[lane];
  }

  HYPERDUCE_PORTABLE void measure(double* masses) const {
    if (pairing_.constants.isPlain == 0) {
      const double scale = pairing_.scale;
      weigh(masses);
      for (Id lane = 0; lane < width; ++lane) masses[lane] = portable::exp(masses[lane] - scale);
      return;
    }
    const double own = pairing_.asFirst[first_];
    const double* alone = pairing_.asSecond + second_;
    for (Id lane = 0; lane < width; ++lane) masses[lane] = alone[lane];
    for (Id word = 0; word < tilesFor(pairing_.constants.gradedRows); ++word) multiplyByWord(word, masses);
    for (Id lane = 0; lane < width; ++lane) masses[lane] = times(masses[lane], own);
  }

 private:
  HYPERDUCE_PORTABLE void multiplyByWord(Id word, double* products) const {
    const Id capacity = pairing_.constants.capacity;
    for (std::uint32_t mask = pairing_.masks[word * capacity + first_]; mask != 0; mask &= mask - 1) {
      const Id start = (word * lanes + lowestBit(mask)) * capacity;
      const double reach = pairing_.reaches[start + first_];
      const double* odds = pairing_.rests + (start + second_);
      for (Id lane = 0; lane < width; ++lane) products[lane] = times(products[lane], fused(reach, odds[lane], 1));
    }
  }

  const Pairing& pairing_;
  Id first_;
  Id second_;
};

}  // namespace hyperduce::tallying
