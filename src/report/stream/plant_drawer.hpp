// Draws the components around a fault: the ways to its nearest symptoms, and a few neighbours.
#pragma once

#include "owl/manchester_writer.hpp"
#include "report/stream/episodes.hpp"

namespace hyperduce {

class PlantDrawer {
 public:
  /// A link is an object property assertion. The writer must outlive it.
  PlantDrawer(const Ontology& ontology, const ManchesterWriter& writer);

  /// An SVG element and a line that explains it.
  std::string draw(const Episodes& episodes, const Episode& episode) const;

  struct Link {
    Id other;
    Id property;
    bool isOutgoing;
  };

 private:
  const ManchesterWriter& writer_;
  Csr<Link> links_;  // by name
};

}  // namespace hyperduce
