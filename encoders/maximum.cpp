#include "encoders/families.hpp"

namespace putlog {

/// The result is at least every entry, and some entry is at least the result.
Layout encode(const Maximum& maximum, Encoder& encoder) {
  std::vector<Atom> all_fall_short;
  for (const auto& [coefficient, var] : maximum.entries) {
    const Row reaches_result{.terms = {{coefficient, var}, {-maximum.result.coefficient, maximum.result.var}},
                             .at_least = 0};
    encoder.add(reaches_result.mirrored());
    all_fall_short.push_back(~encoder.reify(reaches_result).flag);
  }
  encoder.forbid(std::move(all_fall_short));
  return {};
}

}  // namespace putlog
