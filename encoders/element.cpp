#include <algorithm>

#include "encoders/families.hpp"

namespace putlog {

/// Two rows keep the index in range. Then each entry has the same number of rows: one if all are constants, else two.
Layout encode(const Element& element, Encoding& encoding) {
  const Model& model = encoding.model();
  encoding.forbid({at_most(element.index, element.first - 1)});
  encoding.forbid({at_least(element.index, element.first + std::ssize(element.entries))});
  const bool are_constants =
      std::ranges::all_of(element.entries, [&](VarId entry) { return model.domain(entry).is_fixed(); });
  for (Value index = element.first; const VarId entry : element.entries) {
    const Atom chosen = equal(element.index, index++);
    if (are_constants) {
      encoding.forbid({chosen, not_equal(element.result, model.domain(entry).lower())});
    } else {
      encoding.add_equation(difference_row(element.result, entry).given(chosen));
    }
  }
  return {};
}

}  // namespace putlog
