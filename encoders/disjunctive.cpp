#include "encoders/families.hpp"

namespace putlog {

/// For each pair, a row for each of its two precedences, and for each of its links.
Layout encode(const Disjunctive& disjunctive, Encoder& encoder) {
  DisjunctiveLayout layout;
  for (std::size_t pair = 0; 2 * pair < disjunctive.precedences.size(); ++pair) {
    layout.pairs.push_back(encoder.next_row());
    for (const Linear& precedence : std::span(disjunctive.precedences).subspan(2 * pair, 2))
      encode(precedence, encoder);
    if (disjunctive.links.empty()) continue;
    for (const Clause& link : disjunctive.links[pair]) encode(link, encoder);
  }
  layout.pairs.push_back(encoder.next_row());
  return layout;
}

}  // namespace putlog
