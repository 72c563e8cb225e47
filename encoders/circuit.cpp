#include "encoders/families.hpp"

namespace putlog {

/// The successors are all different, and each vertex has a position along the tour: the first vertex has 0, a
/// successor has one more, and the vertex before the first has the last.
Layout encode(const Circuit& circuit, Encoding& encoding) {
  const Value size = std::ssize(circuit.successors);
  const Domain vertices(circuit.first, circuit.first + size - 1);
  CircuitLayout layout{};
  for (Value vertex = circuit.first; const VarId successor : circuit.successors) {
    encoding.forbid({at_most(successor, vertices.lower() - 1)});
    encoding.forbid({at_least(successor, vertices.upper() + 1)});
    encoding.forbid({equal(successor, vertex++)});
  }
  layout.range_rows = index_of(encoding.next_row());
  layout.all_different = encode_by_value(circuit.successors, vertices, encoding);

  layout.positions.push_back(encoding.variables().add(0, 0));
  while (std::ssize(layout.positions) < size) layout.positions.push_back(encoding.variables().add(1, size - 1));
  for (std::size_t from = 0; from < circuit.successors.size(); ++from) {
    const VarId successor = circuit.successors[from];
    std::map<Value, RowId>& steps = layout.steps.emplace_back();
    for (const Value value : encoding.model().domain(successor).intersection(vertices).values()) {
      const auto to = static_cast<std::size_t>(value - circuit.first);
      if (to == from) continue;
      const Row step = difference_row(layout.positions[to], layout.positions[from], to == 0 ? 1 - size : 1);
      steps[value] = encoding.add_equation(step.given(equal(successor, value)));
    }
  }
  return layout;
}

}  // namespace putlog
