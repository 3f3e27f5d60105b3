#include "stream/rows/headings.hpp"

#include <cmath>

#include "stream/table/states.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

/// In the order of `Role`, each with the most usual first, and without their blanks and marks.
constexpr std::array<std::string_view, Roles::Count> usualNames{
    "timestamp datetime dateandtime time ts tstamp eventtime sampletime sourcetimestamp sourcetime localtime "
    "localtimestamp "
    "timeutc utctime timestamputc utctimestamp datetimeutc utc epoch unixtime unixtimestamp timestampms tsms timems "
    "times "
    "timesec timemin elapsedtime elapsed measuredat recordedat observedat createdat receivedat zeitstempel datumzeit "
    "datumuhrzeit zeit uhrzeit horodatage dateheure heure fechahora hora",
    "date datum fecha",
    "tag tagname tagpath tagid field point pointname item itemname itemid signal sensor sensorname variable varname "
    "parameter channel metric attribute nodeid name measurement sensorid messstelle",
    "value val reading varvalue floatvalue v wert messwert valeur valor",
    "quality opcquality qualitycode dataquality isgood good q qualität qualité",
    "status statuscode"};

/// "Date/Time (UTC)" gives "datetime".
std::string squeezed(std::string_view heading) {
  std::string name = columnKey(splitOffUnit(heading).first);
  std::erase_if(name, [](char c) { return std::string_view(" _-./@&").find(c) != std::string_view::npos; });
  return name;
}

}  // namespace

void Roles::consider(std::string_view heading, std::size_t position) {
  static const HashMap<std::string, std::pair<std::size_t, std::size_t>> roles = [] {
    HashMap<std::string, std::pair<std::size_t, std::size_t>> byName;
    for (std::size_t role = 0; role < Count; ++role) {
      for (std::string_view rest = usualNames[role]; !rest.empty();)
        byName.emplace(takeUntil(rest, ' '), std::pair(role, byName.size()));
    }
    return byName;
  }();
  const auto [role, rank] = valueOr(roles, squeezed(heading), {Count, 0});
  if (role != Count && rank < found_[role].rank) found_[role] = {position, rank};
}

Microseconds unitOfTime(std::string_view heading) {
  const std::string_view unit = splitOffUnit(heading).second;
  return lengthOfUnit(unit.empty() ? heading.substr(heading.find_last_of("_ ") + 1) : unit).value_or(0);
}

std::string joinDateAndTime(std::string_view date, std::string_view time) {
  const std::size_t colon = time.find(':');
  if (time.empty() || date.empty() || colon > 2) return std::string(time.empty() ? date : time);
  if (date.ends_with(" 00:00:00")) date.remove_suffix(9);
  return std::string(date) + " " + std::string(time);
}

/// In OPC DA, 192 to 219 are good. In OPC UA, a status is good unless one of its two top bits is set.
bool isGoodQuality(std::string_view quality, std::string_view status, const StreamOptions& options) {
  constexpr double firstUncertainStatus = 1U << 30U;
  const std::string word = lowerCase(quality.empty() ? status : quality);
  if (word.empty()) return true;
  if (!options.goodQualities.empty()) return std::ranges::count(options.goodQualities, word, lowerCase) > 0;
  const double number = parseNumber(word).value_or(std::nan(""));
  if (quality.empty()) return !isFailedState(word) && !(number < 0 || number >= firstUncertainStatus);
  return word.starts_with("good") || isAmong(word, "ok g valid true normal gut bon 1 100") ||
         (number >= 192 && number < 220);
}

void addReading(Row& row, const Columns& columns, Id column, std::string_view cell, const NumberReader& numbers) {
  double number = std::nan("");
  try {
    if (columns[column].isNumber) number = numbers.read(cell);
  } catch (const Malformed& problem) {
    throw Malformed("in the column " + quote(columns[column].name) + ", " + problem.what());
  }
  if (columns[column].isText ? !cell.empty() : std::isnan(number) && !isPlaceholder(cell)) {
    row.readings.emplace_back(column, number, cell);
  } else if (!std::isnan(number) || row.share != Row::Share::Whole) {
    row.readings.emplace_back(column, number);
  }
}

Reading lostReading(Id column, std::string_view quality, std::string_view status) {
  const std::string word(quality.empty() ? status : quality);
  return {column, std::nan(""), isFailedState(word) && !isPlaceholder(word) ? word : "bad quality " + word};
}

}  // namespace hyperduce
