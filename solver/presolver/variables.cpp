// Reductions that eliminate variables, as surveyed by Achterberg, Bixby, Gu, Rothberg and Weninger (2020).
//
// The rows stay as they are for a whole pass, so that a long one is rewritten once for many fixings. The trail holds
// the fixings so far, each of them logged. The costly techniques wait until the cheap ones find nothing.
#include <algorithm>

#include "scaffold/reductions/propagation.hpp"
#include "solver/presolver/log.hpp"

namespace putlog::presolver {
namespace {

using opb::Literal;

class VariablePass {
 public:
  explicit VariablePass(Log& log) : log_(log), program_(log.program()), propagation_(program_) {}

  void fix_by_propagation() {
    propagation_.start();
    log_consequences(0, 0);
  }

  /// A literal that no row minds, and that costs nothing, may as well be true.
  void fix_dually() {
    for_each_open_literal([&](Literal literal) {
      if (propagation_.occurrences(~literal).empty() && !cost_of(program_, literal).is_positive())
        fix(literal, {Kind::dual, {literal}});
    });
  }

  /// In waves of pairs that share no variable, since the elaborator justifies such a run in one step.
  void fix_dominated(std::int64_t& budget) {
    signatures_.assign(2 * program_.names.size(), 0);
    std::vector<Literal> waiting;
    for (const Literal literal : signatures_.ids()) {
      waiting.push_back(literal);
      for (const auto& occurrence : propagation_.occurrences(literal)) {
        signatures_[literal] |= std::uint64_t{1} << mix_hash(0, index_of(occurrence.row)) % 64;
      }
    }
    while (!waiting.empty()) {
      IdVector<VarId, bool> is_taken(program_.names.size(), false);
      for (const Literal worse : std::exchange(waiting, {})) {
        const std::optional<Literal> better = is_open(worse) ? find_dominating(worse, budget) : std::nullopt;
        if (!better) continue;
        if (is_taken[var_of(worse)] || is_taken[var_of(*better)]) {
          waiting.push_back(worse);
        } else {
          is_taken[var_of(*better)] = true;
          fix(~worse, {Kind::dominated, {worse, *better}});
        }
      }
    }
  }

  /// Tries both values of each variable.
  void probe(std::int64_t& budget) {
    IdVector<Literal, std::optional<Literal>> implied_by(2 * program_.names.size());
    for_each_open_literal([&](Literal probed) {
      if (is_negated(probed) || budget < 0) return;
      const auto if_true = consequences_of({&probed, 1}, budget);
      if (!if_true) return fix(~probed, {Kind::probe, {~probed}});
      const auto if_false = consequences_of(std::array{~probed}, budget);
      if (!if_false) return fix(probed, {Kind::probe, {probed}});
      for (const Literal literal : *if_true) implied_by[literal] = probed;
      for (const Literal literal : *if_false) {
        if (implied_by[~literal] == probed) equivalences_.emplace_back(~literal, probed);
        if (implied_by[literal] == probed && is_open(literal) && is_open(probed))
          fix(literal, {Kind::probe, {literal, probed}});
      }
    });
  }

  /// After the fixings. An equivalence that would make a chain is found again in the next pass.
  void equate() {
    IdVector<VarId, bool> is_kept(program_.names.size(), false);
    for (const auto& [replaced, kept] : equivalences_) {
      if (!is_open(replaced) || !is_open(kept) || is_kept[var_of(replaced)]) continue;
      is_kept[var_of(kept)] = true;
      log_.add({Kind::equate, {replaced, kept}});
    }
  }

 private:
  using Kind = opb::Reduction::Kind;

  bool is_open(Literal literal) const {
    return !propagation_.conflict() && log_.reducer.elimination_of(var_of(literal)) == nullptr;
  }

  /// False comes first, which is the natural value for a variable that does not matter.
  void for_each_open_literal(const auto& visit) {
    for (const VarId var : program_.names.ids()) {
      for (const bool positive : {false, true}) {
        if (is_open(opb::literal_of(var))) visit(opb::literal_of(var, positive));
      }
    }
  }

  std::span<const opb::Term> shortest_row(Literal literal) const {
    std::span<const opb::Term> shortest;
    for (const auto& occurrence : propagation_.occurrences(literal)) {
      const std::vector<opb::Term>& terms = program_.rows[occurrence.row].terms;
      if (shortest.empty() || terms.size() < shortest.size()) shortest = terms;
    }
    return shortest;
  }

  /// What dominates a literal is in each of its rows. If it has none, try those beside it where it is unwelcome.
  std::optional<Literal> find_dominating(Literal worse, std::int64_t& budget) {
    const bool has_rows = !propagation_.occurrences(worse).empty();
    for (const opb::Term& term : shortest_row(has_rows ? worse : ~worse)) {
      if (--budget < 0) break;
      const Literal better = has_rows ? term.literal : ~term.literal;
      if ((signatures_[worse] & ~signatures_[better]) != 0 || (signatures_[~better] & ~signatures_[~worse]) != 0)
        continue;
      budget -= std::ssize(propagation_.occurrences(worse));
      if (better == worse || !is_open(better) || !propagation_.dominates(better, worse)) continue;
      if (!consequences_of(std::array{worse, better}, budget)) return better;
    }
    return std::nullopt;
  }

  /// Nothing, if the literals propagate to a conflict.
  std::optional<std::vector<Literal>> consequences_of(std::span<const Literal> literals, std::int64_t& budget) {
    const std::size_t size = propagation_.trail().size();
    const std::uint64_t work = propagation_.work();
    std::optional<std::vector<Literal>> consequences;
    if (propagation_.assume(literals)) {
      consequences.emplace();
      for (const auto& entry : propagation_.trail().subspan(size + literals.size()))
        consequences->push_back(entry.literal);
    }
    propagation_.backtrack(size);
    budget -= static_cast<std::int64_t>(propagation_.work() - work);
    return consequences;
  }

  void fix(Literal literal, opb::Reduction reduction) {
    log_.add(std::move(reduction));
    const std::size_t place = propagation_.trail().size();
    propagation_.assign(literal);
    log_consequences(place, place + 1);
  }

  /// A conflict needs no event: substitution makes its row a contradiction.
  void log_consequences(std::size_t propagated, std::size_t logged) {
    propagation_.propagate(propagated);
    for (const auto& entry : propagation_.trail().subspan(logged)) log_.add({Kind::fix, {entry.literal}});
  }

  Log& log_;
  const opb::Program& program_;
  opb::Propagation propagation_;
  IdVector<Literal, std::uint64_t> signatures_;  // A bit for each row of the literal, by its hash.
  std::vector<std::pair<Literal, Literal>> equivalences_;
};

}  // namespace

void reduce_variables(Log& log, std::int64_t& probing_budget, std::int64_t& dominance_budget) {
  const auto has_found = [&] { return !log.reducer.pending().empty(); };
  VariablePass pass(log);
  pass.fix_by_propagation();
  pass.fix_dually();
  if (!has_found()) {
    pass.fix_dominated(dominance_budget);
    pass.probe(probing_budget);
    pass.equate();
  }
  if (has_found()) log.add({opb::Reduction::Kind::substitute});
}

}  // namespace putlog::presolver
