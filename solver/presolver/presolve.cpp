#include "solver/presolver/presolve.hpp"

#include "solver/presolver/log.hpp"

namespace putlog {
namespace {

/// Each round is linear in the program, and late rounds find little.
constexpr int most_rounds = 50;
/// For probing and for dominance, which are quadratic if they run to the end.
constexpr std::int64_t base_budget = 2'000'000, budget_per_term = 100;

void simplify(presolver::Log& log) {
  std::int64_t probing_budget = base_budget;
  for (const opb::Row& row : log.program().rows) probing_budget += budget_per_term * std::ssize(row.terms);
  std::int64_t dominance_budget = probing_budget;
  presolver::reduce_rows(log);
  for (int round = 0; round < most_rounds; ++round) {
    const std::size_t before = log.reductions.size();
    presolver::reduce_variables(log, probing_budget, dominance_budget);
    presolver::reduce_rows(log);
    if (log.reductions.size() == before) break;
  }
}

}  // namespace

opb::Problem presolve(std::shared_ptr<const opb::Program> program, const PresolveOptions& options) {
  presolver::Log log{opb::Reducer(*program)};
  if (options.simplify) simplify(log);
  if (options.break_symmetries) presolver::break_symmetries(log);
  if (options.is_output) log.add({opb::Reduction::Kind::output});
  return {std::move(program), std::make_shared<const std::vector<opb::Reduction>>(std::move(log.reductions)),
          std::move(log.reducer).finish()};
}

}  // namespace putlog
