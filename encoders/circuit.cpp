#include "encoders/families.hpp"

namespace putlog {

/// The successors are all different, and each vertex has a position along the tour: the first vertex has 0, a
/// successor has one more, and the vertex before the first has the last.
Layout encode(const Circuit& circuit, Encoder& encoder) {
  const Value size = std::ssize(circuit.successors);
  const Domain vertices(circuit.first, circuit.first + size - 1);
  CircuitLayout layout{};
  for (Value vertex = circuit.first; const VarId successor : circuit.successors) {
    encoder.forbid({at_most(successor, vertices.lower() - 1)});
    encoder.forbid({at_least(successor, vertices.upper() + 1)});
    encoder.forbid({equal(successor, vertex++)});
  }
  layout.range_rows = index_of(encoder.next_row());
  layout.all_different = encode_by_value(circuit.successors, vertices, encoder);

  layout.positions.push_back(encoder.variables().add(0, 0));
  while (std::ssize(layout.positions) < size) layout.positions.push_back(encoder.variables().add(1, size - 1));
  for (std::size_t from = 0; from < circuit.successors.size(); ++from) {
    const VarId successor = circuit.successors[from];
    std::map<Value, RowId>& steps = layout.steps.emplace_back();
    for (const Value value : encoder.model().domain(successor).intersection(vertices).values()) {
      const auto to = static_cast<std::size_t>(value - circuit.first);
      if (to == from) continue;
      const Row step = difference_row(layout.positions[to], layout.positions[from], to == 0 ? 1 - size : 1);
      steps[value] = encoder.add_equation(step.given(equal(successor, value)));
    }
  }
  return layout;
}

}  // namespace putlog
