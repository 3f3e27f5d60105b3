// Times as exports spell them. All are read into one scale, and written in ISO 8601.
#pragma once

#include <string>

#include "hyperduce/options.hpp"
#include "support/error.hpp"
#include "support/extent.hpp"

namespace hyperduce {

struct Time {
  enum class Sort : std::uint8_t {
    Unknown,  ///< there is none, or it could not be read
    Date,     ///< since 1970; in UTC if it has a zone
    Clock,    ///< since some midnight
    Elapsed,  ///< since some start
  };

  std::string text;  ///< as it was written if that is ISO 8601, or if it is no date
  Sort sort = Sort::Unknown;
  Microseconds at = 0;
  Microseconds zone = 0;  ///< how far its clock is ahead of `at`

  bool isKnown() const { return sort != Sort::Unknown; }
};

struct AmbiguousDate : Malformed {
  using Malformed::Malformed;
};

/// Learns from the first plain case, such as 13/03/2026, whether a stream puts the day first, and from its first number
/// what numbers count.
class TimeReader {
 public:
  explicit TimeReader(DateOrder order) : order_(order), isOrderGiven_(order != DateOrder::Auto) {}

  /// Fills in a time that has only its text. `unit` is that of its column, or 0. Throws `AmbiguousDate`, and
  /// `Malformed` for a date in the other order.
  void read(Time& time, Microseconds unit);

  bool knowsOrder() const { return order_ != DateOrder::Auto; }
  bool readsSerials() const { return numbers_ == Numbers::Serial; }

 private:
  enum class Numbers : std::uint8_t { Unknown, Elapsed, Serial, Epoch };

  void readNumber(Time& time, double number, Microseconds unit);
  std::optional<Microseconds> readDate(std::string_view text);
  DateOrder orderOf(std::string_view text, int first, int second, bool hasShortYear);

  DateOrder order_;
  bool isOrderGiven_;
  Numbers numbers_ = Numbers::Unknown;
};

/// Makes times of day run on past midnight.
class Midnights {
 public:
  void carry(Time& time);

 private:
  Microseconds latest_ = 0;
};

/// Spreadsheets count days from 1899-12-30, to about a millisecond, up to the year 9999.
Microseconds fromSerial(double days);
inline constexpr double lastSerial = 2'958'466;

std::string dateText(Microseconds time);   ///< 2026-03-01
std::string clockText(Microseconds time);  ///< 06:10:00, with a fraction if there is one

}  // namespace hyperduce
