#include "stream/rows/json_readings.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace hyperduce {
namespace {

using Sort = JsonNode::Sort;

void appendString(std::string& json, std::string_view text) {
  json += '"';
  for (const char c : text) {
    if (c == '"' || c == '\\') json += '\\';
    json += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  json += '"';
}

void appendValue(std::string& json, const JsonNodes& nodes, Id node) {
  const JsonNode& value = nodes[node];
  if (value.sort == Sort::String) return appendString(json, value.text);
  if (value.isLeaf()) {
    json += value.sort == Sort::Null ? "null" : value.text;
    return;
  }
  json += value.sort == Sort::Object ? '{' : '[';
  nodes.forEachChild(node, [&](Id child) {
    if (child > node + 1) json += ',';
    if (value.sort == Sort::Object) appendString(json, nodes[child].key);
    appendValue(json += value.sort == Sort::Object ? ":" : "", nodes, child);
  });
  json += value.sort == Sort::Object ? '}' : ']';
}

}  // namespace

Label labelOf(const JsonNodes& nodes, Id node) {
  if (node == noId || nodes[node].sort == Sort::Null) return {};
  if (nodes[node].sort == Sort::String) return {Label::Form::Text, std::string(nodes[node].text)};
  Label label{Label::Form::Json};
  appendValue(label.text, nodes, node);
  return label;
}

JsonReadings::JsonReadings(const JsonNodes& nodes, const Wanted& wanted)
    : nodes_(nodes),
      wanted_(wanted),
      keyName_(columnKey(wanted.options.key)),
      timeName_(columnKey(wanted.options.timeColumn)),
      readings_(wanted.columns == nullptr ? 0 : wanted.columns->size()) {}

void JsonReadings::Found::offer(const Found& other) {
  if (node == noId || other.depth < depth) {
    *this = other;
  } else if (other.depth == depth && other.node != node) {
    rival = other.node;
  }
}

std::string_view JsonReadings::textOf(Id node) const {
  return node == noId || !nodes_[node].isLeaf() || nodes_[node].sort == Sort::Null ? "" : trim(nodes_[node].text);
}

/// At one depth, a whole key goes before the end of one, and a name as it stands before one with a unit.
void JsonReadings::offerAs(std::string_view path, Found value) {
  value.depth = 4 * value.depth + (path.size() < nodes_[value.node].key.size() ? 2 : 0);
  if (!keyName_.empty() && columnKey(path) == keyName_) key_.offer(value);
  if (!timeName_.empty() && columnKey(path) == timeName_) time_.offer(value);
  const auto [column, isExact] = wanted_.columns == nullptr ? Columns::Match{noId, false} : wanted_.columns->find(path);
  if (column == noId) return;
  value.depth += isExact ? 0 : 1;
  if (readings_[column].node == noId) foundColumns_.push_back(column);
  readings_[column].offer(value);
}

/// Under each ending of the current path. Telegraf's "measurement.field" is one more.
void JsonReadings::offer(const Found& value) {
  constexpr std::string_view fields = "fields.";
  for (std::string_view ending = path_; !ending.empty(); takeUntil(ending, '.')) offerAs(ending, value);
  if (!measurement_.empty() && path_.starts_with(fields))
    offerAs(measurement_ + "." + path_.substr(fields.size()), value);
}

void JsonReadings::walk(Id node, std::size_t depth) {
  if (nodes_[node].isLeaf()) return offer({node, depth});
  if (nodes_[node].sort == Sort::Object) return walkObject(node, depth);
  if (wanted_.columns == nullptr) return;
  const std::size_t length = path_.size();
  std::size_t index = 0;
  nodes_.forEachChild(node, [&](Id child) {
    path_ += "." + std::to_string(index++);
    walk(child, depth + 1);
    path_.resize(length);
  });
}

/// {"value": 12, "quality": "Good"} is one value: of its own key, or of the tag that it names.
void JsonReadings::walkObject(Id object, std::size_t depth) {
  const std::size_t length = path_.size();
  const std::size_t firstFound = foundColumns_.size();
  Roles roles;
  nodes_.forEachChild(object, [&](Id child) {
    const std::size_t before = foundColumns_.size();
    path_.append(length == 0 ? "" : ".").append(nodes_[child].key);
    walk(child, depth + 1);
    path_.resize(length);
    const bool isCode = nodes_[child].isLeaf() || !codeOf(child).empty();
    if (isCode && foundColumns_.size() == before) roles.consider(nodes_[child].key, child);
  });
  const auto nodeOf = [&](Roles::Role role) { return roles.has(role) ? static_cast<Id>(roles[role]) : noId; };
  const Id time = roles.has(Roles::Time) ? nodeOf(Roles::Time) : nodeOf(Roles::Date);
  if (timeName_.empty() && time != noId && (time_.node == noId || depth < time_.depth)) {
    time_ = {time, depth};
    date_ = roles.has(Roles::Time) ? nodeOf(Roles::Date) : noId;
  }
  const Id quality = nodeOf(Roles::Quality);
  if (!roles.has(Roles::Value))
    return presumeQualities(object, firstFound,
                            quality != noId && isCalledQuality(nodes_[quality].key) ? codeOf(quality) : "");
  Found value{nodeOf(Roles::Value),
              depth,
              noId,
              {codeOf(quality), codeOf(nodeOf(Roles::Status)), {}, textOf(nodeOf(Roles::Doubt))}};
  offer(value);
  if (path_ == "fields" && !measurement_.empty()) offerAs(measurement_, value);
  const Id tag = roles.has(Roles::Tag) || depth == 0 ? nodeOf(Roles::Tag) : nodes_.child(object, "id");
  if (tag == noId) return;
  hasTag_ = hasTag_ || (depth == 0 && foundColumns_.empty());
  value.depth += 2;  // below a key of that name
  offerAs(textOf(tag), value);
}

/// OPC UA writes a status as an object.
std::string_view JsonReadings::codeOf(Id node) const {
  if (node == noId || nodes_[node].isLeaf()) return textOf(node);
  const Id symbol = nodes_.child(node, "Symbol");
  return textOf(symbol != noId ? symbol : nodes_.child(node, "Code"));
}

/// For the readings that were found in an object: a quality beside them, their own or that of all.
void JsonReadings::presumeQualities(Id object, std::size_t firstFound, std::string_view ofAll) {
  if (firstFound == foundColumns_.size()) return;
  nodes_.forEachChild(object, [&](Id child) {
    const std::string_view subject = subjectOfQuality(nodes_[child].key);
    if (subject.empty() || wanted_.columns->find(nodes_[child].key).column != noId) return;
    if (const Id column = wanted_.columns->find(subject).column; column != noId && readings_[column].node != noId)
      readings_[column].quality.presumed = textOf(child);
  });
  for (const Id column : std::span(foundColumns_).subspan(firstFound)) {
    if (readings_[column].quality.isEmpty()) readings_[column].quality.presumed = ofAll;
  }
}

void JsonReadings::takeReadings(Row& row) {
  for (const Id column : foundColumns_) {
    const Found& found = readings_[column];
    if (found.rival != noId && textOf(found.rival) != textOf(found.node)) {
      throw Malformed("the record has " + quote((*wanted_.columns)[column].name) +
                      " twice; name the one that is meant by its path, as in `outlet.flow`");
    }
    addReading(row, wanted_, column, textOf(found.node), found.quality, numbers_);
  }
}

void JsonReadings::read(Id message, Row& row) {
  for (const Id column : std::exchange(foundColumns_, {})) readings_[column] = {};
  key_ = time_ = {};
  date_ = noId;
  hasTag_ = false;
  path_.clear();
  const Id fields = nodes_.child(message, "fields");
  const bool isMetric = fields != noId && nodes_[fields].sort == Sort::Object;
  measurement_ = isMetric ? textOf(nodes_.child(message, "name")) : "";
  walkObject(message, 0);
  row.key = labelOf(nodes_, key_.node);
  row.time.text = joinDateAndTime(textOf(date_), textOf(time_.node));
  row.mayHaveTime = time_.node != noId;
  row.timeUnit = time_.node == noId ? 0 : unitOfTime(nodes_[time_.node].key);
  if (wanted_.columns == nullptr) return;
  row.share = hasTag_ ? Row::Share::OneTag : isMetric && !measurement_.empty() ? Row::Share::Part : Row::Share::Whole;
  if (foundColumns_.empty() && row.share == Row::Share::Whole && wanted_.columns->size() > 0)
    throw Malformed("the record has none of the readings that the sensors file names, such as " +
                    quote((*wanted_.columns)[0].name));
  takeReadings(row);
}

}  // namespace hyperduce
