#include "engine/label_task.hpp"

#include <utility>

namespace hyperduce {

std::size_t workOf(std::span<const LabelTask> tasks) {
  std::size_t edges = 0;
  for (const LabelTask& task : tasks) edges += task.graph->edges.size();
  return edges;
}

Labels readLabels(Labelling& labelling, std::span<const Id> vertices) {
  std::vector<Id> present(vertices.begin(), vertices.end());
  std::erase(present, noId);
  Labels labels = labelling.read(present);
  const std::vector<Id> ends = std::exchange(labels.byVertex.offsets, {0});
  Id row = 0;
  for (const Id vertex : vertices) labels.byVertex.offsets.push_back(ends[vertex == noId ? row : ++row]);
  return labels;
}

GrownLabels resultOf(Labelling& labelling, const LabelTask& task) {
  return {true, labelling.depth(), labelling.goalsAreComplete(), labelling.nogoodsAreComplete(),
          labelling.depth() < task.leastSize ? Labels() : readLabels(labelling, task.vertices)};
}

}  // namespace hyperduce
