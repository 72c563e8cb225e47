// A linear step is proved by contradiction, in two sums.
//
// The first adds the bounds of the integers to the negated claim. It shows which atoms must then be false, because
// alone they would make the claim true. That covers saturation, and the conditions of the rows cited. The second adds
// the negated claim, times the divisor, to the rows, and cancels what is left with bounds. That covers division, so
// every Chvátal-Gomory cut is one step.
//
// A cut by mixed-integer rounding needs a split: each of two rows is added to the negated claim, and divided.
//
// Equations have one more argument, by parity (Gocht and Nordström, AAAI 2021). A claim about the single values of a
// variable is proved for each of those values, in the same way, and then because the variable has one of them.
#include "justifiers/linear_step.hpp"

#include "justifiers/linear_pairs.hpp"
#include "justifiers/routing/value_rows.hpp"
#include "justifiers/scheduling/workload_rows.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

struct Refusal {
  std::string cause;
};

/// `total + left * right`, with room to spare for negation and a step of one.
Wide plus_product(Wide total, Wide left, Wide right) {
  constexpr Wide largest = Wide{1} << 125;
  Wide product = 0;
  if (__builtin_mul_overflow(left, right, &product) || product > largest || product < -largest ||
      magnitude(total + product) > largest) {
    throw Refusal{"its sums pass the limit of 2^125 in magnitude"};
  }
  return total + product;
}

/// An inequality in which like terms have cancelled. A variable that is one bit counts as its atom.
class ExactSum {
 public:
  explicit ExactSum(const EncodedVariables& variables) : variables_(variables) {}

  /// Leaves out the conditions, unless they are all that the row has.
  void add(const Row& row, Wide multiplier) {
    at_least = plus_product(at_least, multiplier, row.at_least);
    for (const auto& [coefficient, var] : row.terms) add(plus_product(0, multiplier, coefficient), var);
    for (const auto& [coefficient, atom] : row.indicators) add(plus_product(0, multiplier, coefficient), atom);
    if (!is_clause(row)) return;
    for (const Atom& condition : row.conditions) add(plus_product(0, multiplier, row.at_least), ~condition);
  }

  static bool is_clause(const Row& row) { return row.terms.empty() && row.indicators.empty(); }

  /// Rounds the degree up, and gives the factor.
  Wide divide_by_common_factor() {
    Wide factor = 0;
    const auto include = [&](Wide number) {
      while (number != 0) number = std::exchange(factor, magnitude(number)) % number;
    };
    for (const auto& term : integers) include(term.second);
    for (const auto& term : atoms) include(term.second);
    factor = std::max<Wide>(factor, 1);
    for (auto term = integers.begin(); term != integers.end(); ++term) term.value() /= factor;
    for (auto term = atoms.begin(); term != atoms.end(); ++term) term.value() /= factor;
    at_least = ceil_div(at_least, factor);
    return factor;
  }

  /// Whether all the terms of the two cancel, and leave a positive degree.
  bool contradicts(ExactSum other) const {
    for (const auto& [var, coefficient] : integers) other.integers[var] += coefficient;
    for (const auto& [atom, coefficient] : atoms) other.atoms[atom] += coefficient;
    const auto is_zero = [](const auto& term) { return term.second == 0; };
    return at_least + other.at_least > 0 && std::ranges::all_of(other.integers, is_zero) &&
           std::ranges::all_of(other.atoms, is_zero);
  }

  HashMap<VarId, Wide> integers;
  HashMap<Atom, Wide> atoms;  // Positive ones.
  Wide at_least = 0;

 private:
  void add(Wide coefficient, VarId var) {
    if (!variables_.is_bit(var)) {
      Wide& total = integers[var];
      total = plus_product(total, coefficient, 1);
      return;
    }
    const auto [lower, upper] = variables_.hull(var);
    at_least = plus_product(at_least, -coefficient, lower);
    add(plus_product(0, coefficient, Wide{upper} - lower), putlog::at_least(var, upper));
  }

  void add(Wide coefficient, Atom atom) {
    const bool is_positive = AtomDefinition::is_positive(atom);
    if (!is_positive) at_least = plus_product(at_least, coefficient, -1);
    Wide& total = atoms[AtomDefinition::positive(atom)];
    total = plus_product(total, coefficient, is_positive ? 1 : -1);
  }

  const EncodedVariables& variables_;
};

/// Where a relation lies among its part's rows. The second row of an equation is its other side.
struct RelationPlace {
  std::size_t row;
  bool is_equation;
};

std::optional<RelationPlace> place_of(const Part& part, std::size_t piece, const Model& model) {
  if (const auto* element = std::get_if<Element>(&part); element != nullptr && piece < element->entries.size()) {
    const auto is_constant = [&](VarId entry) { return model.domain(entry).is_fixed(); };
    if (!std::ranges::all_of(element->entries, is_constant)) return RelationPlace{2 + 2 * piece, true};
  }
  constexpr std::size_t rows_per_entry = 3;
  if (const auto* maximum = std::get_if<Maximum>(&part); maximum != nullptr && piece < maximum->entries.size()) {
    return RelationPlace{rows_per_entry * piece, false};
  }
  const auto* const knapsack = std::get_if<Knapsack>(&part);
  const auto* const cardinality = std::get_if<Cardinality>(&part);
  if ((knapsack != nullptr && piece < knapsack->equations.size()) ||
      (cardinality != nullptr && piece < cardinality->values.size())) {
    return RelationPlace{2 * piece, true};
  }
  if (piece != 0) return std::nullopt;
  if (const auto* linear = std::get_if<Linear>(&part); linear != nullptr && linear->relation != Relation::not_equal) {
    return RelationPlace{0, linear->relation == Relation::equal};
  }
  if (std::holds_alternative<Parity>(part)) return RelationPlace{0, true};
  return std::holds_alternative<Clause>(part) ? std::optional(RelationPlace{0, false}) : std::nullopt;
}

class LinearJustifier {
 public:
  /// With `supposed`, which gives a variable a value, it proves the claim for that case alone.
  LinearJustifier(const Row& claim, const LinearArgument& argument, Prover& prover, std::optional<Atom> supposed = {})
      : claim_(claim), argument_(argument), prover_(prover), variables_(prover.variables()), supposed_(supposed) {}

  pb::Line run() {
    std::array<pb::Cut, 2> cuts;
    const auto conclude = [&] {
      link_removed_values();
      return prover_.fragment().by_contradiction(prover_.expand(supposed_ ? claim_.given(*supposed_) : claim_), cuts,
                                                 hints_, argument_.divisor);
    };
    if (supposed_) suppose(*supposed_);
    for (const Lemma& narrowing : argument_.narrowings) {
      if (!narrow(narrowing)) return conclude();
    }
    const Row negation = claim_.opposite();
    ExactSum negated(variables_);
    negated.add(negation, 1);
    const Wide room = slack_of(negated, cuts[0]);
    if (room < 0) return conclude();
    for (const auto& [atom, coefficient] : negated.atoms) {
      if (magnitude(coefficient) > room && !truth_.contains(atom)) learn(coefficient > 0 ? atom : ~atom);
    }

    for (const Lemma& narrowing : argument_.narrowings) narrow_under_negation(narrowing);

    if (const std::optional<pb::Line> clause = cites_only_equations() ? by_parity() : std::nullopt) {
      hints_.push_back(*clause);
      return conclude();
    }

    ExactSum total(variables_);
    total.add(negation, argument_.divisor);
    for (const ConstraintMultiple& multiple : argument_.constraints) add_constraint(multiple, total, cuts[1]);
    for (const auto& [multiplier, row] : argument_.rows) add_row(*row, row->line, multiplier, total, cuts[1]);
    const Wide slack = slack_of(total, cuts[1]);
    if (slack < 0) return conclude();
    if (const std::optional<pb::Line> line = supposed_ ? std::nullopt : by_split(negation)) return *line;
    if (const std::optional<pb::Line> line = supposed_ ? std::nullopt : for_each_pair()) return *line;
    if (const std::optional<VarId> var = supposed_ ? std::nullopt : variable_of_cases()) return by_cases(*var, cuts[0]);
    throw Refusal{fmt::format("the sum of its multiples falls short by {}", slack / argument_.divisor + 1)};
  }

 private:
  /// With the negation, one row must bound some sum of integers from below, and the other from above, with no integer
  /// between them.
  std::optional<pb::Line> by_split(const Row& negation) {
    if (argument_.rows.size() != 2 || !argument_.constraints.empty()) return std::nullopt;
    std::vector<ExactSum> sums(2, ExactSum(variables_));
    std::array<pb::Cut, 2> cuts;
    std::array<Wide, 2> divisors{};
    for (std::size_t side = 0; const auto& [multiplier, row] : argument_.rows) {
      if (!row->conditions.empty() || row->line == pb::Line::none) return std::nullopt;
      sums[side].add(negation, argument_.divisor);
      add_row(*row, row->line, multiplier, sums[side], cuts[side]);
      divisors[side] = sums[side].divide_by_common_factor();
      if (sums[side].contradicts(ExactSum(variables_)))
        return prover_.fragment().by_contradiction(prover_.expand(claim_), {&cuts[side], 1}, {}, argument_.divisor);
      ++side;
    }
    if (!sums[0].contradicts(sums[1])) return std::nullopt;
    pb::Fragment::Subproof subproof(prover_.fragment(), prover_.expand(claim_));
    std::vector<std::pair<pb::Fragment::Subproof::Step, pb::Integer>> quotients;
    quotients.reserve(2);
    for (std::size_t side = 0; side < 2; ++side)
      quotients.emplace_back(subproof.add(cuts[side], argument_.divisor), divisors[side]);
    subproof.add_quotients(quotients);
    return subproof.finish();
  }

  std::optional<pb::Line> for_each_pair() {
    if (!argument_.rows.empty() || !argument_.constraints.empty() || !is_within_limits(claim_, variables_))
      return std::nullopt;
    return by_pairs(claim_, argument_.narrowings, prover_, [&](const Row& row, Atom supposed) {
      return LinearJustifier(row, {{}, {}, {}, {}, 1}, prover_, supposed).run();
    });
  }

  /// The variable that most of the claim's and the narrowings' atoms are about, if its values are few.
  std::optional<VarId> variable_of_cases() const {
    constexpr Wide most_cases = 1024;
    std::map<VarId, std::size_t> mentions;
    for (const Indicator& indicator : claim_.indicators) ++mentions[indicator.atom.var];
    for (const Lemma& narrowing : argument_.narrowings) {
      if (narrowing.atoms.size() > 1) ++mentions[narrowing.atoms.front().var];
    }
    std::erase_if(mentions, [&](const auto& each) { return variables_.domain(each.first).size() > most_cases; });
    const auto most = std::ranges::max_element(mentions, {}, [](const auto& each) { return each.second; });
    return most != mentions.end() ? std::optional(most->first) : std::nullopt;
  }

  /// Added to the negated claim, each case rules out its value. A value that the negation rules out by itself, with the
  /// bounds of `first_sum`, needs no case: that would be a tautology.
  pb::Line by_cases(VarId var, const pb::Cut& first_sum) {
    std::vector<pb::Cut> cases{first_sum};
    std::vector<Atom> no_value;
    for (const Value value : variables_.domain(var).values()) {
      no_value.push_back(not_equal(var, value));
      if (!holds(variables_.canonical(no_value.back())))
        cases.emplace_back(LinearJustifier(claim_, argument_, prover_, equal(var, value)).run());
    }
    hints_.push_back(prover_.lemma(std::move(no_value), [](Deduction& /*refuted*/) {}).line);
    return prover_.fragment().by_contradiction(prover_.expand(claim_), cases, hints_);
  }

  void link_removed_values() {
    if (removed_values_.empty()) return;
    sort_unique(removed_values_);
    std::vector<pb::Line> links;
    prover_.link_to_removals(variables_.canonical(*supposed_), removed_values_, links);
    hints_.insert(hints_.begin(), links.begin(), links.end());
  }

  void suppose(Atom equality) {
    if (std::ranges::count(claim_.terms, equality.var, &Summand::var) == 0) return;
    for (const Atom bound : {at_least(equality.var, equality.value), at_most(equality.var, equality.value)}) {
      const Atom canonical = variables_.canonical(bound);
      if (!variables_.is_always_true(canonical) && holds(canonical)) learn(canonical);
    }
  }

  bool is_supposed_true(Atom atom) const {
    return supposed_ && atom.var == supposed_->var && atom.holds_for(supposed_->value);
  }

  /// False if the lemma is a contradiction.
  bool narrow(const Lemma& lemma) {
    if (std::ranges::any_of(lemma.atoms, [&](Atom atom) { return is_supposed_true(~atom); })) return true;
    std::optional<Atom> open;
    for (const Atom& atom : lemma.atoms) {
      if (variables_.is_always_false(atom)) return true;
      if (variables_.is_always_true(atom) || open == atom || (is_supposed_true(atom) && holds(atom))) continue;
      if (std::exchange(open, atom)) return true;
    }
    hints_.push_back(lemma.line);
    if (open) learn(~*open);
    return open.has_value();
  }

  /// A lemma bounds one variable if the negated claim makes its other atoms true.
  void narrow_under_negation(const Lemma& lemma) {
    const auto is_open = [&](Atom atom) { return !holds(atom); };
    if (supposed_ || lemma.atoms.size() < 2 || std::ranges::count_if(lemma.atoms, is_open) != 1) return;
    const Atom open = *std::ranges::find_if(lemma.atoms, is_open);
    if (variables_.is_always_true(open) || variables_.is_always_false(open)) return;
    hints_.push_back(lemma.line);
    learn(~open);
  }

  void learn(Atom atom) {
    truth_.try_emplace(AtomDefinition::positive(atom), AtomDefinition::is_positive(atom));
    if (!atom.is_bound() || variables_.is_bit(atom.var)) return;
    Interval& range = ranges_.try_emplace(atom.var, variables_.hull(atom.var)).first.value();
    if (atom.comparison == Comparison::at_least) {
      range.lower = std::max(range.lower, atom.value);
    } else {
      range.upper = std::min(range.upper, variables_.at_or_below(atom.var, atom.value));
    }
  }

  /// What the case implies is linked to it when it is first asked for.
  bool holds(Atom atom) {
    if (is_supposed_true(atom) &&
        truth_.try_emplace(AtomDefinition::positive(atom), AtomDefinition::is_positive(atom)).second) {
      if (atom.comparison == Comparison::not_equal) {
        removed_values_.push_back(atom.value);
      } else if (const Atom equality = variables_.canonical(*supposed_); equality != atom) {
        hints_.push_back(prover_.link(equality, atom));
      }
    }
    const auto found = truth_.find(AtomDefinition::positive(atom));
    return found != truth_.end() && found->second == AtomDefinition::is_positive(atom);
  }

  /// By how much the sum can pass its degree. Adds the bounds that this rests on to the cut.
  Wide slack_of(const ExactSum& sum, pb::Cut& cut) {
    Wide slack = -sum.at_least;
    for (const auto& [var, coefficient] : sum.integers) {
      if (coefficient == 0) continue;
      const auto narrowed = ranges_.find(var);
      const auto [lower, upper] = narrowed != ranges_.end() ? narrowed->second : variables_.hull(var);
      const Atom bound = coefficient > 0 ? at_most(var, upper) : at_least(var, lower);
      slack = plus_product(slack, coefficient, bound.value);
      cut.add(prover_.bound_line(var, bound.comparison, bound.value), magnitude(coefficient));
    }
    for (const auto& [atom, coefficient] : sum.atoms) {
      if (coefficient > 0 ? !holds(~atom) : holds(atom)) slack = plus_product(slack, coefficient, 1);
    }
    return slack;
  }

  void add_row(const Row& row, pb::Line line, Wide multiplier, ExactSum& total, pb::Cut& cut) {
    if (multiplier < 0) throw Refusal{"only an equation may have a negative multiplier"};
    if (!ExactSum::is_clause(row) && !std::ranges::all_of(row.conditions, [&](Atom atom) { return holds(atom); })) {
      throw Refusal{"it cites a relation whose condition may be false"};
    }
    total.add(row, multiplier);
    cut.add(line, multiplier);
  }

  /// One row, or the two of an equation.
  std::span<const Row> rows_of(const ConstraintMultiple& multiple) const {
    const Model& model = prover_.encoding().model();
    const std::vector<Part>& parts = model.constraints[multiple.constraint].parts;
    const auto place =
        multiple.part < parts.size() ? place_of(parts[multiple.part], multiple.piece, model) : std::nullopt;
    if (!place) throw Refusal{fmt::format("{} has no such linear relation", model.describe(multiple.constraint))};
    return prover_.encoding()
        .part(multiple.constraint, multiple.part)
        .rows.subspan(place->row, place->is_equation ? 2 : 1);
  }

  void add_constraint(const ConstraintMultiple& multiple, ExactSum& total, pb::Cut& cut) {
    if (const std::optional<Row> row = value_row_of(multiple, argument_, prover_))
      return add_row(*row, row->line, magnitude(multiple.multiplier), total, cut);
    if (const std::optional<Row> row = workload_row_of(multiple, argument_, prover_))
      return add_row(*row, row->line, multiple.multiplier, total, cut);
    const std::span<const Row> rows = rows_of(multiple);
    const bool is_mirrored = multiple.multiplier < 0 && rows.size() == 2;
    const Row& row = rows[is_mirrored ? 1 : 0];
    // What a 0-1 program states as a clause may have any weights in its file.
    const bool restates = prover_.encoding().translation().program() != nullptr && !row.conditions.empty();
    const pb::Line line = restates ? prover_.rup_once(row.conditions, {&row.line, 1}).line : row.line;
    add_row(row, line, is_mirrored ? -multiple.multiplier : multiple.multiplier, total, cut);
  }

  /// Of the constraints with an odd multiplier, since the others vanish modulo two.
  bool cites_only_equations() const {
    return std::ranges::all_of(argument_.constraints, [&](const ConstraintMultiple& multiple) {
      if (multiple.multiplier % 2 == 0) return true;
      const Model& model = prover_.encoding().model();
      const std::vector<Part>& parts = model.constraints[multiple.constraint].parts;
      const auto place =
          multiple.part < parts.size() ? place_of(parts[multiple.part], multiple.piece, model) : std::nullopt;
      return place && place->is_equation && rows_of(multiple)[0].conditions.empty();
    });
  }

  /// A clause that the known atoms break, if the equations add up to one whose odd terms they fix at the wrong parity.
  std::optional<pb::Line> by_parity() {
    ExactSum total(variables_);
    std::vector<std::span<const Row>> equations;
    for (const ConstraintMultiple& multiple : argument_.constraints) {
      if (multiple.multiplier % 2 == 0) continue;
      const std::span<const Row> rows = equations.emplace_back(rows_of(multiple));
      total.add(rows[0], 1);
    }
    if (std::ranges::any_of(total.integers, [](const auto& term) { return term.second % 2 != 0; })) return std::nullopt;
    bool is_broken = total.at_least % 2 != 0;
    pb::Inequality false_literals;
    for (const auto& [atom, coefficient] : total.atoms) {
      if (coefficient % 2 == 0) continue;
      if (!holds(atom) && !holds(~atom)) return std::nullopt;
      is_broken ^= holds(atom);
      false_literals.add(1, prover_.literal(holds(atom) ? ~atom : atom));
    }
    if (!is_broken || equations.empty()) return std::nullopt;

    // These literals make each side's terms even, and leave its degree odd.
    pb::Fragment& fragment = prover_.fragment();
    const pb::Line padding = false_literals.terms.empty() ? pb::Line::none : fragment.rup(false_literals, {});
    pb::Cut both_sides;
    for (std::size_t side = 0; side < 2; ++side) {
      pb::Cut half(padding);
      for (const std::span<const Row> rows : equations) {
        half.add(rows[side].line != pb::Line::none ? rows[side].line : fragment.rup(prover_.expand(rows[side]), {}));
      }
      both_sides.add(prover_.derive(half.divide(2)));
    }
    return prover_.derive(both_sides);
  }

  const Row& claim_;
  const LinearArgument& argument_;
  Prover& prover_;
  const EncodedVariables& variables_;
  std::optional<Atom> supposed_;
  // What the narrowings and the negated claim propagate.
  HashMap<Atom, bool> truth_;
  HashMap<VarId, Interval> ranges_;
  std::vector<pb::Line> hints_;
  std::vector<Value> removed_values_;  // By the supposed one.
};

}  // namespace

std::variant<pb::Line, std::string> justify_linear(const Row& claim, const LinearArgument& argument, Prover& prover) {
  try {
    return LinearJustifier(claim, argument, prover).run();
  } catch (const Refusal& refusal) {
    return refusal.cause;
  }
}

bool is_within_limits(const Row& row, const EncodedVariables& variables) {
  try {
    Wide reach = 0;
    for (const auto& [coefficient, var] : row.terms) {
      const auto [lower, upper] = variables.hull(var);
      reach = plus_product(reach, magnitude(coefficient), magnitude(lower) + magnitude(upper));
    }
    return true;
  } catch (const Refusal&) {
    return false;
  }
}

}  // namespace putlog
