#include "constraints/specs.hpp"

namespace putlog::testing {

const std::vector<Spec>& all_specs() {
  static const std::vector<Spec> specs = [] {
    std::vector<Spec> all;
    for (const auto& group : {boolean_specs(), integer_specs(), multiplication_specs(), counting_specs(),
                              extensional_specs(), sequence_specs(), scheduling_specs(), graph_specs()})
      all.insert(all.end(), group.begin(), group.end());
    return all;
  }();
  return specs;
}

}  // namespace putlog::testing
