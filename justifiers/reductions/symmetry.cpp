#include "justifiers/reductions/symmetry.hpp"

#include <algorithm>
#include <set>

#include "encoders/program.hpp"
#include "support/error.hpp"

namespace putlog {

SymmetryCheck::SymmetryCheck(const opb::Program& program) : program_(program), rows_with_(program.names.size()) {
  for (const opb::RowId row : program.rows.ids()) {
    by_hash_.emplace(hash_of_literals(program.rows[row]), row);
    for (const opb::Term& term : program.rows[row].terms) rows_with_[var_of(term.literal)].push_back(row);
  }
}

SymmetryJustifier::SymmetryJustifier(const opb::Program& program, std::span<const opb::Literal> order,
                                     pb::Rewriter& rewriter)
    : check_(program), rewriter_(rewriter) {
  for (Integer weight = 1; const opb::Literal digit : order | std::views::reverse) {
    number_.terms.push_back({weight, digit});
    weight = weight * 2;
  }
  number_.normalise();
  rewriter.load_order(as_pb(number_).terms, program.unused_prefix);
}

void SymmetryCheck::require_symmetry(std::span<const opb::Literal> pairs) const {
  const opb::Permutation permutation(pairs);
  std::set<opb::RowId> moved;
  for (const opb::Literal literal : pairs) {
    if (cost_of(program_, literal) != cost_of(program_, permutation(literal)))
      throw NotCertified("it changes the objective");
    moved.insert(rows_with_[var_of(literal)].begin(), rows_with_[var_of(literal)].end());
  }
  for (const opb::RowId row : moved) {
    const opb::Row image = permutation(program_.rows[row]);
    const auto [first, end] = by_hash_.equal_range(hash_of_literals(image));
    if (std::none_of(first, end, [&](const auto& entry) { return program_.rows[entry.second] == image; })) {
      throw NotCertified("the image of row {} is not a row", index_of(row) + 1);
    }
  }
}

void SymmetryJustifier::add(std::span<const opb::Literal> pairs) {
  const opb::Permutation permutation(pairs);
  check_.require_symmetry(pairs);
  opb::Row difference = permutation(number_);
  for (const auto& [weight, digit] : number_.terms) difference.terms.push_back({-weight, digit});
  difference.normalise();
  pb::Witness witness;
  for (std::size_t i = 0; i < pairs.size(); i += 2) witness.push_back({as_pb(pairs[i]), as_pb(pairs[i + 1])});
  inequalities_.push_back(rewriter_.by_dominance(as_pb(difference), witness));
}

std::vector<pb::Line> SymmetryJustifier::finish(std::span<const opb::LexLeader> leaders) {
  rewriter_.unload_order();
  std::vector<pb::Line> lines;
  for (std::size_t i = 0; i < leaders.size(); ++i) derive_clauses(leaders[i], inequalities_[i], lines);
  return lines;
}

void SymmetryJustifier::derive_clauses(const opb::LexLeader& leader, pb::Line inequality,
                                       std::vector<pb::Line>& lines) {
  std::vector<pb::Line> earlier_guards;  // The latest first.
  for (std::size_t link = 0; link < leader.links().size(); ++link) {
    const std::size_t first = lines.size();
    for (const opb::Row& clause : leader.definition(link)) {
      const opb::Literal guard = leader.guard(link);
      lines.push_back(
          rewriter_.by_redundance(as_pb(clause), {{as_pb(gain(clause, guard).is_positive() ? guard : ~guard)}}));
    }
    if (link > 0) {
      const auto& [own, image, is_swap] = leader.links()[link - 1];
      const Integer weight = gain(number_, own) - (is_swap ? gain(number_, image) : 0);
      const pb::Line old = std::exchange(inequality, rewriter_.add_up({{inequality}, {lines[first], weight}}));
      rewriter_.discard({&old, 1});
    }
    if (link > 1) earlier_guards.insert(earlier_guards.begin(), lines[first + 1]);
    std::vector<pb::Line> hints = earlier_guards;
    hints.push_back(inequality);
    lines.push_back(rewriter_.rup(as_pb(leader.comparison(link)), hints));
  }
  rewriter_.discard({&inequality, 1});
}

}  // namespace putlog
