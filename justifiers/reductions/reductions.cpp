#include "justifiers/reductions/reductions.hpp"

#include <algorithm>

#include "encoders/program.hpp"
#include "justifiers/reductions/dominated.hpp"
#include "justifiers/reductions/symmetry.hpp"
#include "scaffold/reduction_forms.hpp"
#include "scaffold/reductions/propagation.hpp"
#include "scaffold/reductions/reducer.hpp"

namespace putlog {
namespace {

/// Between two events, the checker's problem is the reducer's rows, and the clauses of the pending eliminations.
class ReductionJustifier {
 public:
  ReductionJustifier(const opb::Problem& problem, OutputFile& proof)
      : formula_(formula_for(problem.current(), nullptr)),
        rewriter_(formula_, problem.original->rows.size(), proof),
        dominated_(formula_, rewriter_),
        reducer_(*problem.original),
        program_(reducer_.program()),
        definitions_(program_.names.size()),
        is_needed_(program_.names.size(), false) {
    for (const opb::RowId row : program_.rows.ids()) {
      lines_.push_back(id_at<pb::Line>(index_of(row) + 1));
      if (program_.rows[row].is_trivial()) rewriter_.remove_implied(lines_[row], {});
    }
  }

  void justify(const opb::Reduction& reduction) {
    using Kind = opb::Reduction::Kind;
    const auto& [kind, literals, rows] = reduction;
    if (kind != Kind::dominated) fix_dominated();
    switch (kind) {
      case Kind::fix:
      case Kind::probe:
        fix(literals[0], literals.size() == 1 ? rup(literals) : by_cases(literals[0], literals[1]));
        break;
      case Kind::dual: fix(literals[0], by_dual_argument(literals[0])); break;
      case Kind::dominated: add_dominated(literals[0], literals[1]); break;
      case Kind::equate:
        definitions_[var_of(literals[0])] = {rewriter_.keep(rup({~literals[0], literals[1]})),
                                             rewriter_.keep(rup({literals[0], ~literals[1]}))};
        break;
      case Kind::substitute: substitute(); break;
      case Kind::tighten: tighten(rows[0]); break;
      case Kind::redundant: remove_redundant(rows[0], rows[1]); break;
      case Kind::order: symmetries_.emplace(program_, literals, rewriter_); break;
      case Kind::symmetry: symmetries_.value().add(literals); break;
      case Kind::output: break;
    }
    if (kind > Kind::equate) propagation_.reset();
    reducer_.apply(reduction);
  }

  ReducedRows finish(bool is_output) {
    if (symmetries_) {
      for (const pb::Line line : symmetries_->finish(reducer_.lex_leaders())) lines_.push_back(rewriter_.keep(line));
    }
    if (!is_output)
      std::ranges::for_each(reducer_.eliminations() | std::views::reverse, [&](const auto& each) { restore(each); });
    return {std::move(lines_), rewriter_.last_number()};
  }

 private:
  using Literal = opb::Literal;

  static pb::Inequality clause(const std::vector<Literal>& literals) { return as_pb(opb::Row::clause(literals)); }

  opb::Propagation& propagation() { return propagation_ ? *propagation_ : propagation_.emplace(program_); }

  void fix(Literal literal, pb::Line unit) {
    definitions_[var_of(literal)][0] = rewriter_.keep(unit);
    propagation().assign(literal);
  }

  /// The lines that propagate from the assumptions to a conflict, in order.
  std::vector<pb::Line> hints_against(const std::vector<Literal>& assumptions) {
    opb::Propagation& state = propagation();
    const std::size_t root = state.trail().size();
    state.assume(assumptions);
    const std::optional<opb::RowId> conflict = state.conflict();
    if (!conflict) {
      std::string text;
      for (const Literal literal : assumptions) text += (text.empty() ? "" : " and ") + program_.describe(literal);
      throw NotCertified("propagation does not refute {}", text);
    }
    std::vector<pb::Line> hints;
    std::vector<VarId> needed;
    const auto cite = [&](opb::RowId row, std::size_t time) {
      hints.push_back(lines_[row]);
      for (const opb::Term& term : program_.rows[row].terms) {
        const VarId var = var_of(term.literal);
        if (!state.is_true(~term.literal) || state.place_of(~term.literal) >= time || is_needed_[var]) continue;
        is_needed_[var] = true;
        needed.push_back(var);
      }
    };
    cite(*conflict, state.trail().size());
    for (std::size_t place = state.trail().size(); place-- > root;) {
      const auto& [literal, reason] = state.trail()[place];
      if (reason && is_needed_[var_of(literal)]) cite(*reason, place);
    }
    state.backtrack(root);
    for (const VarId var : needed) {
      is_needed_[var] = false;
      if (!state.is_open(opb::literal_of(var))) hints.push_back(definitions_[var][0]);
    }
    std::ranges::reverse(hints);
    return hints;
  }

  pb::Line rup(const std::vector<Literal>& literals) {
    std::vector<Literal> negations = literals;
    for (Literal& literal : negations) literal = ~literal;
    return rewriter_.rup(clause(literals), hints_against(negations));
  }

  pb::Line by_cases(Literal literal, Literal split) {
    const std::array cases{rup({literal, split}), rup({literal, ~split})};
    const pb::Line unit = rewriter_.rup(clause({literal}), cases);
    rewriter_.discard(cases);
    return unit;
  }

  pb::Line by_dual_argument(Literal literal) {
    if (const auto against = propagation().occurrences(~literal); !against.empty()) {
      throw NotCertified("it can break row {}", index_of(against.front().row) + 1);
    }
    if (cost_of(program_, literal).is_positive()) throw NotCertified("it makes the objective worse");
    return rewriter_.by_redundance(clause({literal}), {{as_pb(literal)}});
  }

  void add_dominated(Literal worse, Literal better) {
    if (!propagation().dominates(better, worse)) {
      throw NotCertified("{} is not as good in every row and in the objective", program_.describe(better));
    }
    const std::size_t root = propagation().trail().size();
    const bool needs_earlier_ones = propagation().assume(std::array{worse, better});
    propagation().backtrack(root);
    if (needs_earlier_ones || dominated_.has(worse) || dominated_.has(better)) fix_dominated();
    dominated_.add(worse, better, rup({~worse, ~better}));
  }

  void fix_dominated() {
    if (dominated_.empty()) return;
    for (const auto& [literal, unit] : dominated_.justify(program_, propagation(), lines_)) fix(literal, unit);
  }

  void substitute() {
    for (const opb::RowId row : program_.rows.ids()) {
      if (reducer_.mentions_eliminated(program_.rows[row])) substitute_in(row);
    }
    std::vector<pb::Term> fixed_costs;
    for (const auto& [literal, equal_to] : reducer_.pending()) {
      const Integer cost = cost_of(program_, literal);
      if (cost == 0) continue;
      if (equal_to) {
        rewriter_.add_to_objective(std::array<pb::Term, 2>{{{-cost, as_pb(literal)}, {cost, as_pb(*equal_to)}}});
      } else {
        fixed_costs.push_back({cost, as_pb(~literal)});
      }
    }
    rewriter_.add_to_objective(fixed_costs);
    for (const auto& [literal, equal_to] : reducer_.pending()) {
      const auto [first, second] = definitions_[var_of(literal)];
      rewriter_.remove_definition(first, as_pb(equal_to ? ~literal : literal));
      if (equal_to) rewriter_.remove_definition(second, as_pb(literal));
    }
  }

  /// One sum leads from the old row to the new. Another leads back, which lets the old one go.
  void substitute_in(opb::RowId id) {
    pb::Sum forth{{lines_[id]}}, back;
    for (const auto& [weight, literal] : program_.rows[id].terms) {
      const opb::Elimination* const elimination = reducer_.elimination_of(var_of(literal));
      if (elimination == nullptr) continue;
      const auto [first, second] = definitions_[var_of(literal)];
      const bool is_same = literal == elimination->literal;
      if (elimination->equal_to) {
        forth.push_back({is_same ? first : second, weight});
        back.push_back({is_same ? second : first, weight});
      } else if (is_same) {
        forth.push_back({as_pb(~literal), weight});
        back.push_back({first, weight});
      } else {
        forth.push_back({first, weight});
      }
    }
    opb::Row row = program_.rows[id];
    reducer_.substitute(row);
    const pb::Line old = lines_[id];
    if (!row.is_trivial()) back.push_back({lines_[id] = rewriter_.keep(rewriter_.add_up(forth))});
    rewriter_.remove_implied(old, std::move(back));
  }

  void tighten(opb::RowId id) {
    const Integer divisor = common_divisor(saturated(program_.rows[id]));
    const pb::Line tight = rewriter_.keep(rewriter_.saturate_and_divide(lines_[id], divisor));
    rewriter_.remove_implied(std::exchange(lines_[id], tight), {{tight, divisor}});
  }

  void remove_redundant(opb::RowId row, opb::RowId by) {
    const std::optional<opb::Implication> implication = opb::find_implication(program_.rows[by], program_.rows[row]);
    if (!implication)
      throw NotCertified("row {} does not imply row {} term by term", index_of(by) + 1, index_of(row) + 1);
    rewriter_.remove_implied(lines_[row], {{lines_[by], implication->premise_times}}, implication->negation_times);
  }

  /// The variable is in no row by now, so it can be defined like a new one.
  void restore(const opb::Elimination& elimination) {
    for (const opb::Row& row : elimination.clauses()) {
      const Literal own = gain(row, elimination.literal).is_positive() ? elimination.literal : ~elimination.literal;
      lines_.push_back(rewriter_.by_redundance(as_pb(row), {{as_pb(own)}}));
    }
  }

  pb::Formula formula_;
  pb::Rewriter rewriter_;
  DominatedLiterals dominated_;
  opb::Reducer reducer_;
  const opb::Program& program_;
  IdVector<opb::RowId, pb::Line> lines_;
  IdVector<VarId, std::array<pb::Line, 2>> definitions_;  // Of `Elimination::clauses`.
  IdVector<VarId, bool> is_needed_;
  std::optional<opb::Propagation> propagation_;  // Its trail is the pending fixings.
  std::optional<SymmetryJustifier> symmetries_;
};

}  // namespace

ReducedRows justify_reductions(const opb::Problem& problem, std::string_view place, OutputFile& proof) {
  ReductionJustifier justifier(problem, proof);
  for (std::size_t number = 1; const opb::Reduction& reduction : reductions_of(problem)) {
    try {
      justifier.justify(reduction);
    } catch (const NotCertified& error) {
      throw NotCertified("{}: reduction {} ({}) cannot be justified: {}", place, number,
                         format_reduction(*problem.original, reduction), error.what());
    }
    ++number;
  }
  return justifier.finish(is_output(problem));
}

}  // namespace putlog
