// The user's own row is violated once enough of its atoms are false.
#include "justifiers/families.hpp"

namespace putlog {

void refute(const LargeSum& large, const EncodedPart& encoded, Deduction& deduction) {
  Integer reachable;
  std::vector<Atom> premises;
  for (const auto& [weight, atom] : large.terms) {
    if (deduction.holds(~atom)) {
      premises.push_back(~atom);
    } else {
      reachable += weight;
    }
  }
  if (reachable < large.at_least) deduction.contradict(premises, {&encoded.rows.front().line, 1});
}

}  // namespace putlog
