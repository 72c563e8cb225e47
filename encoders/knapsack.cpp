#include "encoders/families.hpp"
#include "model/graphs.hpp"

namespace putlog {

/// Just the equations. The states of the dynamic programme are defined in the proof, if it needs them.
Layout encode(const Knapsack& knapsack, Encoder& encoder) {
  for (const Linear& equation : knapsack.equations) encode(equation, encoder);
  KnapsackLayout layout;
  if (const std::optional<CombinedEquation> combined = combine(knapsack, encoder.model())) {
    for (const auto& [coefficient, var] : combined->terms) {
      std::vector<Summand> sum{{coefficient, var}};
      if (!layout.partial_sums.empty()) sum.push_back({1, layout.partial_sums.back()});
      layout.partial_sums.push_back(encoder.variables().add_view(std::move(sum)));
    }
  }
  return layout;
}

}  // namespace putlog
