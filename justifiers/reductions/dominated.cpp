#include "justifiers/reductions/dominated.hpp"

#include <fmt/core.h>

#include <map>

#include "encoders/program.hpp"

namespace putlog {

void DominatedLiterals::add(opb::Literal worse, opb::Literal better, pb::Line not_both) {
  pairs_.push_back({worse, better, not_both});
  variables_.insert({var_of(worse), var_of(better)});
}

pb::Literal DominatedLiterals::sum_variable(std::size_t number, std::string_view prefix) {
  if (number == sum_variables_.size())
    sum_variables_.push_back(formula_.add_variable(fmt::format("{}sum{}", prefix, number)));
  return pb::literal_of(sum_variables_[number]);
}

std::vector<std::pair<opb::Literal, pb::Line>> DominatedLiterals::justify(const opb::Program& program,
                                                                          const opb::Propagation& rows,
                                                                          const IdVector<opb::RowId, pb::Line>& lines) {
  pb::Inequality none_is_true{{}, std::ssize(pairs_)};
  pb::Witness witness;
  std::map<pb::Line, pb::Sum> sums;
  std::vector<pb::Line> temporary;
  for (std::size_t number = 0; const auto& [worse, better, not_both] : pairs_) {
    const pb::Literal sum = sum_variable(number++, program.unused_prefix);
    const pb::Line at_least =
        rewriter_.by_redundance({{{1, sum}, {1, as_pb(~worse)}, {1, as_pb(~better)}}, 2}, {{sum}});
    const pb::Line at_most = rewriter_.by_redundance({{{1, ~sum}, {1, as_pb(worse)}, {1, as_pb(better)}}, 1}, {{~sum}});
    temporary.insert(temporary.end(), {not_both, at_least, at_most});
    none_is_true.terms.push_back({1, as_pb(~worse)});
    witness.insert(witness.end(), {{as_pb(~worse)}, {as_pb(better), sum}});

    // In any other row, the witness can only raise the sum.
    for (const auto& [row, weight] : rows.occurrences(better)) sums[lines[row]].push_back({at_least, *weight});
    for (const auto& [row, weight] : rows.occurrences(~better)) sums[lines[row]].push_back({at_most, *weight});
    if (const Integer cost = cost_of(program, better); cost != 0) {
      sums[pb::Line::none].push_back({cost.is_positive() ? at_most : at_least, std::max(cost, -cost)});
    }
  }
  std::vector<pb::Rewriter::Repair> repairs;
  repairs.reserve(sums.size());
  for (auto& [row, sum] : sums) repairs.push_back({row, std::move(sum)});
  temporary.push_back(rewriter_.by_redundance(none_is_true, witness, repairs));

  std::vector<std::pair<opb::Literal, pb::Line>> units;
  units.reserve(pairs_.size());
  for (const Pair& pair : pairs_)
    units.emplace_back(~pair.worse, rewriter_.rup({{{1, as_pb(~pair.worse)}}, 1}, {&temporary.back(), 1}));
  rewriter_.discard(temporary);
  pairs_.clear();
  variables_.clear();
  return units;
}

}  // namespace putlog
