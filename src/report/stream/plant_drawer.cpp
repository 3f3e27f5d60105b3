// The components form a tree of shortest ways from the fault. Each stands a row above or below its parent, by the
// direction of their link, and the drawing is turned so that symptoms lie below.

#include "report/stream/plant_drawer.hpp"

#include <fmt/core.h>

#include <map>
#include <queue>

#include "report/escape.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

using Link = PlantDrawer::Link;
using Role = Episode::Role;

constexpr std::size_t hubLinks = 8;  // more than a component has, as an area does

struct Part {
  Id name;
  Id parent;  ///< a position among the parts
  int row;
  std::size_t distance;
  bool isDrawn = false;
  double x = 0;
};

/// Nearest first. A way through a hub counts as long, so that pipes are followed before the area that they are in.
std::vector<Part> partsAround(Id fault, const Csr<Link>& links) {
  constexpr std::size_t mostVisited = 2000;
  const auto isFarther = [](const Part& one, const Part& other) {
    return std::tie(one.distance, one.name, one.parent, one.row) >
           std::tie(other.distance, other.name, other.parent, other.row);
  };
  std::priority_queue<Part, std::vector<Part>, decltype(isFarther)> queue(isFarther);
  queue.push({fault, noId, 0, 0});
  HashSet<Id> visited;
  std::vector<Part> parts;
  while (!queue.empty() && parts.size() < mostVisited) {
    const Part part = queue.top();
    queue.pop();
    if (!visited.insert(part.name).second) continue;
    const std::size_t step = part.parent == noId ? 1 : 1 + links[part.name].size() / 2;
    for (const Link& link : links[part.name]) {
      if (!visited.contains(link.other))
        queue.push({link.other, countOf(parts), part.row + (link.isOutgoing ? -1 : 1), part.distance + step});
    }
    parts.push_back(part);
  }
  return parts;
}

/// Marks the ways to the `wanted` parts while they fit, and then the nearest others.
void chooseParts(std::vector<Part>& parts, const HashSet<Id>& wanted) {
  constexpr std::size_t mostForWays = 14;
  constexpr std::size_t leastDrawn = 7;
  constexpr std::size_t mostInRow = 4;
  std::size_t drawn = 0;
  HashMap<int, std::size_t> inRow;
  const auto drawWayTo = [&](Id end, std::size_t most) {
    std::vector<Id> way;
    for (Id at = end; at != noId && !parts[at].isDrawn; at = parts[at].parent) way.push_back(at);
    if (drawn + way.size() > most || std::ranges::any_of(way, [&](Id at) { return inRow[parts[at].row] == mostInRow; }))
      return;
    for (const Id at : way) {
      parts[at].isDrawn = true;
      ++inRow[parts[at].row];
    }
    drawn += way.size();
  };
  for (Id at = 0; at < parts.size(); ++at) {
    if (wanted.contains(parts[at].name) || at == 0) drawWayTo(at, mostForWays);
  }
  for (Id at = 0; at < parts.size(); ++at) drawWayTo(at, parts[at].parent == 0 ? mostForWays + mostInRow : leastDrawn);
}

std::string shortened(std::string text, std::size_t width) {
  if (displayWidth(text) <= width) return text;
  while (displayWidth(text) >= width) text.pop_back();
  return text + "…";
}

constexpr double boxWidth = 150;
constexpr double boxHeight = 40;
constexpr double columnWidth = 164;
constexpr double rowHeight = 74;

/// Numbers the rows from 0, and puts each part as nearly below its parent as its row allows. Returns the size.
std::pair<double, double> layOut(std::vector<Part>& parts, bool isUpsideDown) {
  std::map<int, std::vector<Id>> rows;
  for (Id at = 0; at < parts.size(); ++at) {
    if (!parts[at].isDrawn) continue;
    std::vector<Id>& row = rows[parts[at].row *= isUpsideDown ? -1 : 1];
    parts[at].x = at == 0 ? 0 : parts[parts[at].parent].x;
    while (std::ranges::any_of(row, [&](Id other) { return parts[other].x == parts[at].x; }))
      parts[at].x += columnWidth;
    row.push_back(at);
  }
  double width = 0;
  for (Part& part : parts) {
    part.row -= rows.begin()->first;
    width = std::max(width, part.x + boxWidth);
  }
  return {width, (rows.rbegin()->first - rows.begin()->first) * rowHeight + boxHeight};
}

std::string arrow(const Part& from, const Part& to, const std::string& property) {
  const double x1 = from.x + boxWidth / 2;
  const double x2 = to.x + boxWidth / 2;
  const double y1 = from.row * rowHeight + (to.row > from.row ? boxHeight : 0);
  const double y2 = to.row * rowHeight + (to.row > from.row ? 0 : boxHeight);
  return fmt::format(
      R"svg(<path class="edge" d="M{} {}L{} {}" marker-end="url(#tip)"/><text class="link" x="{}" y="{}">{}</text>)svg",
      x1, y1, x2, y2, (x1 + x2) / 2 + 6, (y1 + y2) / 2 + 4, escapeHtml(shortened(property, 16)));
}

}  // namespace

PlantDrawer::PlantDrawer(const Ontology& ontology, const ManchesterWriter& writer) : writer_(writer) {
  links_ = Csr<Link>::build(ontology.nameCount(), [&](auto put) {
    for (const Axiom& axiom : ontology.axioms) {
      if (ontology.kindOf(axiom.term) != Kind::ObjectPropertyAssertion) continue;
      const auto arguments = ontology.argumentsOf(axiom.term);
      const bool isInverse = !arguments[0].isName();
      const Id property = (isInverse ? ontology.argumentsOf(arguments[0])[0] : arguments[0]).index();
      put(arguments[1].index(), Link{arguments[2].index(), property, !isInverse});
      put(arguments[2].index(), Link{arguments[1].index(), property, isInverse});
    }
  });
}

std::string PlantDrawer::draw(const Episodes& episodes, const Episode& episode) const {
  HashMap<Id, std::vector<Episode::Count>> roles;
  HashSet<Id> wanted;
  for (const Episode::Count& count : episode.counts) {
    const Id individual = episodes.membershipOf(count.mention).individual;
    roles[individual].push_back(count);
    if (count.role == Role::Symptom) wanted.insert(individual);
  }
  const Membership fault = episodes.membershipOf(episode.fault);
  std::vector<Part> parts = partsAround(fault.individual, links_);
  chooseParts(parts, wanted);
  int symptomRows = 0;
  HashMap<Id, const Part*> drawn;
  for (const Part& part : parts) {
    if (part.isDrawn) drawn.emplace(part.name, &part);
    if (part.isDrawn && wanted.contains(part.name)) symptomRows += part.row;
  }
  const auto [width, height] = layOut(parts, symptomRows < 0);

  std::string arrows;
  std::string boxes;
  for (const Part& part : parts) {
    if (!part.isDrawn) continue;
    HashSet<Id> joined;
    for (const auto [name, property, isOutgoing] : links_[part.name]) {
      const Part* other = valueOr(drawn, name, nullptr);
      if (!isOutgoing || other == nullptr || std::abs(other->row - part.row) != 1 || !joined.insert(name).second)
        continue;
      const bool isInTree = other->parent == &part - parts.data() || part.parent == other - parts.data();
      if (isInTree || links_[name].size() <= hubLinks) arrows += arrow(part, *other, writer_.name(property));
    }
    const bool isFaulty = part.name == fault.individual;
    std::string style = isFaulty ? " faulty" : "";
    std::vector<std::string> notes;
    if (isFaulty) notes.push_back(writer_.name(fault.type));
    for (const Episode::Count& count : valueOr(roles, part.name, {})) {
      constexpr std::array styles{" showing", " rival", " odd"};
      if (!isFaulty) style += styles[static_cast<std::size_t>(count.role)];
      notes.push_back(writer_.name(episodes.membershipOf(count.mention).type) + (count.role == Role::Rival ? "?" : ""));
    }
    const std::string name = writer_.name(part.name);
    boxes += fmt::format(
        R"svg(<g transform="translate({} {})" text-anchor="middle"><title>{}</title><rect class="part{}" width="{}" height="{}" rx="5"/><text x="{}" y="{}">{}</text><text class="note" x="{}" y="32">{}</text></g>)svg",
        part.x, part.row * rowHeight, escapeHtml(name + (notes.empty() ? "" : ": ") + join(notes, ", ")), style,
        boxWidth, boxHeight, boxWidth / 2, notes.empty() ? 25 : 17, escapeHtml(shortened(name, 20)), boxWidth / 2,
        escapeHtml(shortened(join(notes, ", "), 25)));
  }
  return fmt::format(
      R"svg(<svg width="{0}" height="{1}" viewBox="-2 -2 {0} {1}" role="img" aria-label="The components around the fault"><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" orient="auto"><path d="M0 0L8 4L0 8z" fill="#8795a4"/></marker>{2}{3}</svg>)svg"
      "<p class=\"quiet\">Orange: the fault. Blue: its symptoms. Dashed: where another fault would do as well. Red: "
      "unexplained.</p>",
      width + 4, height + 4, arrows, boxes);
}

}  // namespace hyperduce
