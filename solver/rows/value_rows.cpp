// The rows are those of the usual translations to integer programs (Refalo, CP 2000). Each is a relation of the model,
// or one of its inferences, or follows from some inferences for each value of one variable.
#include "solver/rows/value_rows.hpp"

#include <map>

#include "solver/rows/tuning.hpp"
#include "support/sort.hpp"

namespace putlog::solver {
namespace {

/// Of a variable that has three values or more: the same atom about one value, if there is such.
std::optional<Atom> as_equality(Atom atom, const Domain& declared) {
  if (!atom.is_bound()) return atom;
  const bool holds_at_top = atom.holds_for(declared.upper());
  if (atom.holds_for(declared.at_or_below(declared.upper() - 1)) != holds_at_top)
    return holds_at_top ? equal(atom.var, declared.upper()) : not_equal(atom.var, declared.upper());
  if (atom.holds_for(declared.at_or_above(declared.lower() + 1)) == holds_at_top)
    return holds_at_top ? not_equal(atom.var, declared.lower()) : equal(atom.var, declared.lower());
  return std::nullopt;
}

bool has_distinct_variables(const ExactRow& row) {
  std::vector<VarId> vars(row.terms.size());
  std::ranges::transform(row.terms, vars.begin(), &Term::var);
  sort_unique(vars);
  return vars.size() == row.terms.size();
}

ExactRow mirrored(const ExactRow& row) {
  ExactRow mirror{.terms = row.terms, .at_least = -row.at_least};
  for (Term& term : mirror.terms) term.coefficient = -term.coefficient;
  return mirror;
}

class ValueRowBuilder {
 public:
  ValueRowBuilder(std::vector<RowRef>& rows, Engine& engine, RowDomains& domains)
      : rows_(rows), engine_(engine), model_(engine.model()), store_(engine.store()), domains_(domains) {}

  void build() {
    for (const ConstraintId id : model_.constraints.ids()) {
      for (std::uint32_t number = 0; const Part& part : model_.constraints[id].parts) {
        origin_ = {id, number++, {}};
        std::visit([&](const auto& family) { add(family); }, part);
      }
    }
    engine_.nogoods().for_each_stated([&](std::span<const Literal> literals, OriginId origin) {
      if (literals.size() > 1 && literals.size() <= tuning::longest_relaxed_clause && !is_full())
        add_clause(literals, engine_.origin(origin));
    });
    tie_indicators();
  }

 private:
  bool is_full() const { return terms_ > tuning::most_value_terms; }

  void keep(const RowRef& row) {
    if (!row || row->terms.empty()) return;
    if (!row->is_equation && slack_of(mirrored(*row), domains_) <= 0) return;
    terms_ += row->terms.size();
    rows_.push_back(row);
  }

  void keep_equation(ExactRow row, ExactRow other_side) {
    row.is_equation = true;
    row.other_side = std::make_shared<ExactRow>(std::move(other_side));
    keep(std::make_shared<ExactRow>(std::move(row)));
  }

  bool needs_indicators(VarId var) const { return model_.domain(var).hull().size() > 2; }

  bool can_list(VarId var) const {
    const Wide size = model_.domain(var).size();
    return !needs_indicators(var) || is_listed_.contains(var) ||
           (size > 2 && size <= tuning::moderate_width && indicators_ + size <= tuning::most_indicators);
  }

  /// Gives each of the variables its indicators, or none of them.
  bool list(std::span<const VarId> vars) {
    if (is_full() || !std::ranges::all_of(vars, [&](VarId var) { return can_list(var); })) return false;
    for (const VarId var : vars) {
      if (!needs_indicators(var) || !is_listed_.emplace(var, true).second) continue;
      listed_.push_back(var);
      indicators_ += model_.domain(var).size();
      for (const Value value : model_.domain(var).values()) domains_.add_indicator(equal(var, value));
    }
    return true;
  }

  ExactRow::Inference inference(std::vector<Atom> atoms, std::string_view rule) const {
    std::erase_if(atoms, [&](Atom atom) { return model_.domain(atom.var).entails(atom); });
    return {{origin_.constraint, origin_.part, rule}, std::move(atoms)};
  }

  void add(const auto& /*family*/) {}

  void add(const AllDifferent& all_different) { add_distinct(all_different.vars, all_different.exceptions); }

  void add(const Circuit& circuit) {
    const Domain vertices(circuit.first, circuit.first + std::ssize(circuit.successors) - 1);
    add_distinct(circuit.successors, Domain(-limits::magnitude, limits::magnitude).without(vertices));
  }

  void add_distinct(std::span<const VarId> vars, const Domain& exceptions) {
    if (!list(vars)) return;
    std::map<Value, ExactRow> by_value;
    for (const VarId var : vars) {
      for (const Value value : model_.domain(var).values()) {
        ExactRow& row = by_value.try_emplace(value, ExactRow{.at_least = -1}).first->second;
        if (!add_atom(row, -1, equal(var, value), domains_)) return;
      }
    }
    for (auto& [value, row] : by_value) {
      const Wide piece = Wide{value} - by_value.begin()->first;
      if (exceptions.contains(value) || piece > UINT32_MAX) continue;
      row.stated = {1, origin_.constraint, origin_.part, static_cast<std::uint32_t>(piece)};
      keep(std::make_shared<ExactRow>(std::move(row)));
    }
  }

  void add(const Cardinality& cardinality) {
    if (!list(cardinality.vars)) return;
    for (std::uint32_t piece = 0; piece < cardinality.values.size(); ++piece) {
      const VarId count = cardinality.counts[piece];
      ExactRow row{.is_equation = true, .stated = ConstraintMultiple{1, origin_.constraint, origin_.part, piece}};
      if (model_.domain(count).is_fixed()) {
        row.at_least = model_.domain(count).lower();
      } else {
        row.terms.push_back({-1, count});
      }
      const auto add_taker = [&](VarId var) {
        return add_atom(row, 1, equal(var, cardinality.values[piece]), domains_);
      };
      if (std::ranges::all_of(cardinality.vars, add_taker) && has_distinct_variables(row))
        keep(std::make_shared<ExactRow>(std::move(row)));
    }
  }

  void add(const Element& element) {
    std::map<Value, Interval> ranges;
    for (Value index = element.first; const VarId entry : element.entries)
      ranges[index++] = model_.domain(entry).hull();
    add_ranges(element.index, element.result, ranges, "element_entry");
    if (!model_.domain(element.result).is_fixed() || !is_listed_.contains(element.index)) return;
    for (Value index = element.first; const VarId entry : element.entries) {
      const Atom chosen = equal(element.index, index++),
                 differs = not_equal(entry, model_.domain(element.result).lower());
      if (store_.holds(~chosen) || store_.holds(~differs)) continue;
      keep(row_of_clause(inference({chosen, differs}, "element_entry"), domains_));
    }
  }

  /// The column with the widest range is likely to be a cost.
  void add(const Table& table) {
    if (table.vars.size() > tuning::most_relaxed_columns) return;
    const auto widest =
        std::ranges::max_element(table.vars, {}, [&](VarId var) { return domains_.declared(var).size(); });
    const auto cost = static_cast<std::size_t>(widest - table.vars.begin());
    for (std::size_t column = 0; column < table.vars.size(); ++column) {
      if (column == cost || !can_list(table.vars[column])) continue;
      std::map<Value, Interval> ranges;
      for (std::size_t number = 0; number < table.tuples->size(); ++number) {
        const std::span<const Value> tuple = (*table.tuples)[number];
        Interval& range = ranges.try_emplace(tuple[column], Interval{tuple[cost], tuple[cost]}).first->second;
        range = {std::min(range.lower, tuple[cost]), std::max(range.upper, tuple[cost])};
      }
      add_ranges(table.vars[column], *widest, ranges, "table");
    }
  }

  /// Each value of `index` confines `result` to a range. A value that has none is impossible.
  void add_ranges(VarId index, VarId result, const std::map<Value, Interval>& ranges, std::string_view rule) {
    const Interval declared = domains_.declared(result);
    const auto is_wide = [&](const auto& each) {
      return each.second.lower <= declared.lower && each.second.upper >= declared.upper;
    };
    if (index == result || model_.domain(index).is_fixed() || declared.size() == 1 ||
        std::max(magnitude(declared.lower), magnitude(declared.upper)) > tuning::most_indicator_weight ||
        std::ranges::all_of(ranges, is_wide) || !list({&index, 1}))
      return;
    ExactRow above{.terms = {{1, result}}}, below{.terms = {{-1, result}}};
    for (const Value value : model_.domain(index).values()) {
      const auto found = ranges.find(value);
      const Atom chosen = equal(index, value);
      const auto bound = [&](ExactRow& row, Value sign, Value end) {
        const Value limit = std::clamp(end, declared.lower, declared.upper);
        const Atom beyond = sign > 0 ? at_most(result, limit - 1) : at_least(result, limit + 1);
        if (!model_.domain(result).entails(~beyond)) row.cases.push_back(inference({chosen, beyond}, rule));
        return limit == 0 || add_atom(row, -sign * limit, chosen, domains_);
      };
      // Whatever an impossible value is said to imply is true.
      const Interval range = found != ranges.end() ? found->second : Interval{declared.lower, declared.lower};
      if (!bound(above, 1, range.lower) || !bound(below, -1, range.upper)) return;
    }
    if (!merge_terms(above) || !merge_terms(below)) return;
    if (mirrored(above).terms == below.terms && above.at_least == -below.at_least)
      return keep_equation(std::move(above), std::move(below));
    keep(std::make_shared<ExactRow>(std::move(above)));
    keep(std::make_shared<ExactRow>(std::move(below)));
  }

  /// An index with two values gives two terms of itself. False if they cancel.
  static bool merge_terms(ExactRow& row) {
    if (row.terms.size() != 3 || row.terms[1].var != row.terms[2].var) return true;
    row.terms[1].coefficient += row.terms[2].coefficient;
    row.terms.pop_back();
    return row.terms[1].coefficient != 0;
  }

  void add_clause(std::span<const Literal> literals, const Origin& origin) {
    if (origin.derivation != StepId::none) return;
    const bool is_stated = std::holds_alternative<Clause>(model_.constraints[origin.constraint].parts[origin.part]);
    std::vector<Atom> atoms;
    std::vector<VarId> wider;
    for (const Literal literal : literals) {
      const Atom atom = atoms.emplace_back(store_.atom_of(literal));
      if (store_.is_false(literal)) return;
      if (!needs_indicators(atom.var)) continue;
      if (!(is_stated ? can_list(atom.var) : is_listed_.contains(atom.var))) return;
      // A bound is no reason to give a variable indicators.
      if (atom.is_bound() && (!is_listed_.contains(atom.var) || !as_equality(atom, model_.domain(atom.var)))) return;
      wider.push_back(atom.var);
    }
    if ((!is_stated || !wider.empty()) && list(wider)) keep(row_of_clause({origin, std::move(atoms)}, domains_));
  }

  void tie_indicators() {
    IdVector<VarId, bool> is_used(domains_.size(), false);
    if (model_.goal != Goal::satisfy) is_used[model_.objective] = true;
    for (const RowRef& row : rows_) {
      for (const Term& term : row->terms) is_used[term.var] = true;
    }
    for (const VarId var : listed_) {
      const Interval declared = domains_.declared(var);
      ExactRow one_value{.at_least = 1}, that_value{.terms = {{1, var}}, .at_least = declared.lower};
      for (const Value value : model_.domain(var).values()) {
        const VarId indicator = domains_.add_indicator(equal(var, value));
        one_value.terms.push_back({1, indicator});
        if (value != declared.lower)
          that_value.terms.push_back({clamp_to_value(Wide{declared.lower} - value), indicator});
      }
      keep_equation(one_value, mirrored(one_value));
      if (is_used[var] && declared.size() <= tuning::most_indicator_weight)
        keep_equation(that_value, mirrored(that_value));
    }
  }

  std::vector<RowRef>& rows_;
  Engine& engine_;
  const Model& model_;
  const Store& store_;
  RowDomains& domains_;
  Origin origin_{};  // Of the part being added.
  std::vector<VarId> listed_;
  HashMap<VarId, bool> is_listed_;
  Wide indicators_ = 0;
  std::size_t terms_ = 0;
};

}  // namespace

bool add_atom(ExactRow& row, Value weight, Atom atom, const RowDomains& domains) {
  const Domain& declared = domains.model().domain(atom.var);
  if (declared.entails(~atom)) return true;
  Wide at_least = Wide{row.at_least} - weight;
  if (!declared.entails(atom)) {
    if (declared.hull().size() > 2) {
      const std::optional<Atom> about_value = declared.size() > 2 ? as_equality(atom, declared) : std::nullopt;
      if (!about_value || !domains.find_indicator(equal(atom.var, about_value->value))) return false;
      atom = domains.in_rows(*about_value);
    }
    const auto [lower, upper] = domains.declared(atom.var);
    const bool is_upper = atom.holds_for(upper);
    at_least = row.at_least + Wide{weight} * (is_upper ? lower : -upper);
    row.terms.push_back({is_upper ? weight : -weight, atom.var});
  }
  row.at_least = clamp_to_value(at_least);
  return fits_value(at_least);
}

RowRef row_of_clause(ExactRow::Inference inference, const RowDomains& domains) {
  ExactRow row{.at_least = 1};
  if (!std::ranges::all_of(inference.atoms, [&](Atom atom) { return add_atom(row, 1, ~atom, domains); }) ||
      !has_distinct_variables(row))
    return nullptr;
  row.clause = std::move(inference);
  return std::make_shared<ExactRow>(std::move(row));
}

void add_value_rows(std::vector<RowRef>& rows, Engine& engine, RowDomains& domains) {
  ValueRowBuilder(rows, engine, domains).build();
}

}  // namespace putlog::solver
