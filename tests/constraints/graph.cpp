// Graphs.
#include <set>

#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

bool embeds(const Tuple& a) {
  const Numbers &images = a.list(0), &pattern = a.list(1), &target = a.list(3);
  const std::set<Number> taken(images.begin(), images.end());
  if (taken.size() < images.size() || (!taken.empty() && (*taken.begin() < 1 || *taken.rbegin() > a[2]))) return false;
  const auto image = [&](std::size_t end) { return images[static_cast<std::size_t>(pattern[end] - 1)]; };
  for (std::size_t i = 0; i < pattern.size(); i += 2) {
    bool is_edge = false;
    for (std::size_t j = 0; j < target.size(); ++j) is_edge |= target[j] == image(i) && target[j ^ 1] == image(i + 1);
    if (!is_edge) return false;
  }
  return true;
}

Argument random_edges(Instance& instance, Number vertices, int percent) {
  Numbers ends;
  for (Number from = 1; from <= vertices; ++from) {
    for (Number to = 1; to <= from; ++to) {
      if (instance.chance(from == to ? percent / 8 : percent)) ends.insert(ends.end(), {from, to});
    }
  }
  return Instance::array(ends);
}

std::vector<Argument> two_graphs(Instance& instance) {
  const Number pattern = instance.between(0, 4), target = instance.between(pattern, 6);
  return {instance.integers(pattern, instance.chance(20) ? -1 : 1, target + 1), random_edges(instance, pattern, 60),
          Instance::scalar(target), random_edges(instance, target, 60)};
}

}  // namespace

std::vector<Spec> graph_specs() {
  return {{.predicate = "putlog_subgraph_isomorphism", .signature = "", .holds = embeds, .make_arguments = two_graphs}};
}

}  // namespace putlog::testing
