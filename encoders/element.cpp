#include <algorithm>

#include "encoders/families.hpp"

namespace putlog {
namespace {

/// These rows follow from the others, but to derive one takes a step for every entry.
ElementLayout encode_constants(const Element& element, Encoder& encoder) {
  std::map<Value, std::vector<Atom>> unchosen;
  for (Value index = element.first; const VarId entry : element.entries) {
    unchosen[encoder.model().domain(entry).lower()].push_back(not_equal(element.index, index++));
  }
  ElementLayout layout;
  Value previous = unchosen.begin()->first;
  for (auto& [value, atoms] : unchosen) {
    atoms.push_back(equal(element.result, value));
    ElementLayout::Support& support = layout.values[value] = {encoder.forbid(std::move(atoms)), std::nullopt};
    if (previous < value - 1)
      support.gap = encoder.forbid({at_least(element.result, previous + 1), at_most(element.result, value - 1)});
    previous = value;
  }
  return layout;
}

}  // namespace

/// Two rows keep the index in range. Then each entry has the same number of rows: one if all are constants, else two.
Layout encode(const Element& element, Encoder& encoder) {
  const Model& model = encoder.model();
  encoder.forbid({at_most(element.index, element.first - 1)});
  encoder.forbid({at_least(element.index, element.first + std::ssize(element.entries))});
  const bool are_constants =
      std::ranges::all_of(element.entries, [&](VarId entry) { return model.domain(entry).is_fixed(); });
  for (Value index = element.first; const VarId entry : element.entries) {
    const Atom chosen = equal(element.index, index++);
    if (are_constants) {
      encoder.forbid({chosen, not_equal(element.result, model.domain(entry).lower())});
    } else {
      encoder.add_equation(difference_row(element.result, entry).given(chosen));
    }
  }
  constexpr std::size_t most_entries_without_supports = 64;
  const bool is_long = element.entries.size() > most_entries_without_supports;
  return are_constants && is_long && model.edition > Edition::first ? Layout(encode_constants(element, encoder))
                                                                    : Layout();
}

}  // namespace putlog
