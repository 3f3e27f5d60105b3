// ECMA-376: the workbook lists sheets, its relationships say where they are, and a cell may refer to a shared string
// and to a style, whose number format alone tells a date from a number.

#include "stream/table/workbook.hpp"

#include <cmath>

#include "read/xml.hpp"
#include "stream/table/numbers.hpp"
#include "stream/table/times.hpp"
#include "stream/table/zip.hpp"
#include "support/error.hpp"
#include "support/hash_map.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

using Style = Workbook::Shared::Style;

/// Hands on elements by their local names, with the text that stands directly in each.
class PartReader final : public XmlHandler {
 public:
  std::function<void(std::string_view name, Attributes)> start = [](std::string_view, Attributes) {};
  std::function<void(std::string_view name, const std::string& text)> end = [](std::string_view, const std::string&) {};

  bool isInside(std::string_view name) const { return contains(open_, name); }

  static std::string_view attribute(Attributes attributes, std::string_view name) {
    for (; *attributes != nullptr; attributes += 2) {
      if (localName(*attributes) == name) return attributes[1];
    }
    return "";
  }

 private:
  /// Namespaces differ between the transitional and the strict form, but end alike.
  static std::string_view localName(std::string_view name) {
    for (const std::string_view ending : {"/main", "/relationships"}) {
      if (const std::size_t at = name.rfind(ending); at != std::string_view::npos)
        return name.substr(at + ending.size());
    }
    return name;
  }

  void onStart(std::string_view name, Attributes attributes) override {
    if (open_.size() == limits::nesting) throw Malformed("the workbook is nested too deeply");
    text_.clear();
    start(open_.emplace_back(localName(name)), attributes);
  }
  void onText(std::string_view text) override { text_ += text; }
  void onEnd() override {
    end(open_.back(), text_);
    open_.pop_back();
  }

  std::vector<std::string> open_;
  std::string text_;
};

bool readPart(PartReader& reader, std::string_view archive, const std::string& fileName, const std::string& path) {
  try {
    const std::optional<std::string> text = unzip(archive, path);
    if (text) reader.parse(*text, fileName + ": " + path);
    return text.has_value();
  } catch (const Malformed& problem) {
    throw problem.at(fileName);
  }
}

std::size_t indexIn(std::string_view text, std::size_t otherwise) {
  const double number = parseNumber(text).value_or(-1);
  return number >= 0 && number < noId ? static_cast<std::size_t>(number) : otherwise;
}

/// Letters count only outside quotes and brackets, and not after an escape.
Style styleOfFormat(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    if (at == code.size()) break;
    if (std::string_view("\\_*").find(code[at]) != std::string_view::npos) {
      ++at;  // what follows is shown as it stands, or pads
    } else {
      letters += code[at];
    }
  }
  letters = lowerCase(letters);
  return letters.find_first_of("hs") != std::string::npos    ? Style::Time
         : letters.find_first_of("ydm") != std::string::npos ? Style::Date
                                                             : Style::Number;
}

Style styleOfBuiltIn(std::size_t format) {
  if ((format >= 18 && format <= 22) || (format >= 45 && format <= 47)) return Style::Time;
  return (format >= 14 && format <= 17) || (format >= 27 && format <= 36) || (format >= 50 && format <= 58)
             ? Style::Date
             : Style::Number;
}

std::string numberCell(const std::string& value, Style style, bool countsFrom1904) {
  constexpr double daysFrom1900To1904 = 1462;
  const std::optional<double> days = style == Style::Number ? std::nullopt : parseNumber(value);
  if (days && *days >= 0 && *days < 1) return clockText(fromSerial(*days) - fromSerial(0));
  if (!days || !(*days >= 1 && *days < lastSerial))
    return isGrouped(value, '.') ? value + "0" : value;  // never thousands
  const Microseconds time = fromSerial(*days + (countsFrom1904 ? daysFrom1900To1904 : 0));
  return style == Style::Date && time % oneDay == 0 ? dateText(time) : dateText(time) + " " + clockText(time);
}

/// Of "AB12", 27.
std::size_t columnOf(std::string_view reference) {
  constexpr std::size_t mostLetters = 3;
  std::size_t column = 0;
  for (std::size_t at = 0; at < std::min(reference.size(), mostLetters) && isLetter(reference[at]); ++at)
    column = column * 26 + (reference[at] & 0x1F);
  return column - 1;
}

class SheetWriter {
 public:
  explicit SheetWriter(std::size_t mostBytes) : mostBytes_(mostBytes) {}

  void startRow(std::size_t number) {
    constexpr std::size_t mostRows = 1U << 20U;
    if (number > mostRows) throw Malformed("the workbook has a row beyond the last that a sheet can have");
    for (number = std::max(number, row_ + 1); row_ < number; ++row_) text_ += row_ == 0 ? "" : "\n";
    column_ = 0;
  }

  void add(std::size_t column, std::string_view cell) {
    if (cell.empty()) return;
    if (column > column_) text_.append(column - std::exchange(column_, column), ',');
    text_ += '"';
    for (const char c : cell) text_.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    text_ += '"';
    if (text_.size() > mostBytes_) throw Malformed("the workbook expands too far; save it as CSV");
  }

  std::string finish() { return std::move(text_) + "\n"; }

 private:
  std::size_t mostBytes_;
  std::string text_;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
};

}  // namespace

Workbook::Workbook(std::string bytes, std::string fileName) : bytes_(std::move(bytes)), fileName_(std::move(fileName)) {
  const auto attribute = PartReader::attribute;
  HashMap<std::string, std::string> targets;  // by id, and by the last word of the type
  PartReader relationships;
  relationships.start = [&](std::string_view, XmlHandler::Attributes attributes) {
    const std::string target(attribute(attributes, "Target"));
    const std::string_view type = attribute(attributes, "Type");
    const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
    targets.emplace(type.substr(type.rfind('/') + 1), path);
    if (type.ends_with("/worksheet")) targets.emplace(attribute(attributes, "Id"), path);
  };
  readPart(relationships, bytes_, fileName_, "xl/_rels/workbook.xml.rels");

  PartReader book;
  book.start = [&](std::string_view name, XmlHandler::Attributes attributes) {
    if (name == "workbookPr") shared_.countsFrom1904 |= isAmong(attribute(attributes, "date1904"), "1 true");
    const std::string path = name == "sheet" ? valueOr(targets, std::string(attribute(attributes, "id")), "") : "";
    if (path.empty() || isAmong(attribute(attributes, "state"), "hidden veryHidden")) return;
    names_.emplace_back(attribute(attributes, "name"));
    paths_.push_back(path);
  };
  readPart(book, bytes_, fileName_, "xl/workbook.xml");
  if (names_.empty()) throw Error(fileName_ + ": this zip archive is no xlsx workbook, or has no visible sheet");

  PartReader strings;
  strings.start = [&](std::string_view name, XmlHandler::Attributes) {
    if (name == "si") shared_.strings.emplace_back();
  };
  strings.end = [&](std::string_view name, const std::string& text) {
    if (name == "t" && strings.isInside("si") && !strings.isInside("rPh")) shared_.strings.back() += text;
  };
  readPart(strings, bytes_, fileName_, valueOr(targets, "sharedStrings", "xl/sharedStrings.xml"));

  HashMap<std::size_t, Style> formats;
  PartReader styles;
  styles.start = [&](std::string_view name, XmlHandler::Attributes attributes) {
    const std::size_t format = indexIn(attribute(attributes, "numFmtId"), 0);
    if (name == "numFmt") formats.emplace(format, styleOfFormat(attribute(attributes, "formatCode")));
    if (name == "xf" && styles.isInside("cellXfs"))
      shared_.styles.push_back(valueOr(formats, format, styleOfBuiltIn(format)));
  };
  readPart(styles, bytes_, fileName_, valueOr(targets, "styles", "xl/styles.xml"));
}

std::string Workbook::asCsv(std::size_t sheet) const {
  const auto attribute = PartReader::attribute;
  SheetWriter writer(limits::mostExpanded(bytes_.size()));
  std::size_t column = 0;
  std::string type;
  std::string value;
  Style style = Style::Number;
  PartReader reader;
  reader.start = [&](std::string_view name, XmlHandler::Attributes attributes) {
    if (name == "row") writer.startRow(indexIn(attribute(attributes, "r"), column = 0));
    if (name != "c") return;
    if (const std::string_view place = attribute(attributes, "r"); !place.empty() && isLetter(place[0]))
      column = columnOf(place);
    const std::size_t number = indexIn(attribute(attributes, "s"), 0);
    style = number < shared_.styles.size() ? shared_.styles[number] : Style::Number;
    type = attribute(attributes, "t");
    value.clear();
  };
  reader.end = [&](std::string_view name, const std::string& text) {
    if (name == "v" || (name == "t" && !reader.isInside("rPh"))) value += text;
    if (name != "c") return;
    if (type == "s" && !value.empty()) {
      const std::size_t number = indexIn(value, noId);
      if (number >= shared_.strings.size()) throw Malformed("a cell refers to a text that the workbook lacks");
      value = shared_.strings[number];
    }
    if (type == "b") value = value == "1" ? "TRUE" : "FALSE";
    writer.add(column++, type.empty() || type == "n" ? numberCell(value, style, shared_.countsFrom1904) : value);
  };
  if (!readPart(reader, bytes_, fileName_, paths_[sheet]))
    throw Error(fileName_ + ": the workbook lacks its sheet " + quote(names_[sheet]));
  return writer.finish();
}

}  // namespace hyperduce
