// The ranges of the first edition, which scaffolds of formats 1 and 2 are about. What this file computes never changes.
//
// It is plain interval arithmetic on unconditional constraints, and a constraint is visited again only when an open
// side of one of its variables closes.
#include <algorithm>
#include <deque>

#include "model/old_editions/first_ranges.hpp"
#include "model/ranges/range.hpp"

namespace putlog::flatzinc {
namespace {

constexpr Value assumed_magnitude = 2'147'483'647;

class Bounder {
 public:
  Bounder(std::span<const Call> calls, Variables& variables, Model& model)
      : calls_(calls), variables_(variables), model_(model), queued_(calls.size(), false) {}

  void run(std::span<const VarId> declared) {
    std::vector<VarId> open;
    for (const VarId each : declared) {
      const VarId var = variables_.representative(each);
      const bool whole = model_.domain(var) == Domain(-limits::magnitude, limits::magnitude);
      if (whole && open_.emplace(var, Open{}).second) open.push_back(var);
    }
    if (open.empty()) return;
    for (std::size_t call = 0; call < calls_.size(); ++call) {
      for (const Argument& argument : calls_[call].arguments) watch(argument, call);
    }
    settle();
    for (const VarId var : open) refuse_if_too_large(var);
    for (const VarId var : open) {
      const auto [lower, upper] = range(var);
      if (range(var).reach() == infinity)
        model_.assumed_ranges.push_back({var, model_.variables[var].name, lower == -infinity, upper == infinity});
    }
    for (const VarId var : open) assume_open_sides(var);
    for (const VarId var : open) {
      // Crossed bounds mean that there is no solution, which the constraints will show for any one value.
      const Range bounds = range(var);
      variables_.restrict(var,
                          Domain(clamp_to_value(bounds.lower), clamp_to_value(std::max(bounds.lower, bounds.upper))));
    }
  }

 private:
  struct Open {
    Range range;
    std::vector<std::size_t> calls;
    const Call* too_large_in = nullptr;
  };

  void watch(const Argument& argument, std::size_t call) {
    if (const auto* array = std::get_if<Argument::Array>(&argument.held)) {
      for (const Argument& item : **array) watch(item, call);
    } else if (const auto* var = std::get_if<VarId>(&argument.held)) {
      const auto found = open_.find(variables_.representative(*var));
      if (found == open_.end()) return;
      found.value().calls.push_back(call);
      enqueue(call);
    }
  }

  void enqueue(std::size_t call) {
    if (!queued_[call]) queue_.push_back(call);
    queued_[call] = true;
  }

  void settle() {
    for (; !queue_.empty(); queue_.pop_front()) {
      queued_[queue_.front()] = false;
      current_ = &calls_[queue_.front()];
      visit(current_->predicate, Arguments(*current_, model_.source, variables_));
    }
  }

  void refuse_if_too_large(VarId var) {
    const Open& open = open_[var];
    if (open.too_large_in == nullptr || open.range.reach() < infinity) return;
    throw Arguments(*open.too_large_in, model_.source, variables_)
        .error(fmt::format("{} can pass the limit of 2^62 in magnitude; give it a domain", model_.variables[var].name));
  }

  void assume_open_sides(VarId var) {
    const Range known = range(var);
    const std::string& name = model_.variables[var].name;
    Range assumed = known;
    if (known.lower == -infinity) assumed.lower = std::min<Wide>(-assumed_magnitude, known.upper);
    if (known.upper == infinity) assumed.upper = std::max<Wide>(assumed_magnitude, known.lower);
    if (known.reach() == infinity) {
      model_.assumptions.push_back(fmt::format("{} is unbounded, and is assumed to lie in {}..{}", name,
                                               clamp_to_value(assumed.lower), clamp_to_value(assumed.upper)));
    }
    narrow(var, assumed);
    settle();
  }

  Range range(VarId var) {
    if (const auto found = open_.find(var); found != open_.end()) return found->second.range;
    return {model_.domain(var).lower(), model_.domain(var).upper()};
  }

  void narrow(VarId var, Range implied) {
    const auto found = open_.find(var);
    if (found == open_.end()) return;
    Open& open = found.value();
    const auto raise = [&](Wide old, Wide bound) {
      if (bound <= old || magnitude(bound) >= infinity) return old;
      if (!fits_value(bound)) open.too_large_in = current_;
      if (fits_value(bound) && old == -infinity) std::ranges::for_each(open.calls, [&](auto call) { enqueue(call); });
      return fits_value(bound) ? bound : old;
    };
    open.range = {raise(open.range.lower, implied.lower), -raise(-open.range.upper, -implied.upper)};
  }

  /// The sum of the terms, times `sign`, is at most the constant times `sign`.
  void visit_inequality(const std::vector<Term>& terms, Wide constant, int sign) {
    const auto least = [&](const Term& term) {
      const Wide coefficient = Wide{sign} * term.coefficient;
      return times({coefficient, coefficient}, range(term.var)).lower;
    };
    Wide slack = sign * constant;
    std::vector<Wide> leasts;
    for (const Term& term : terms) {
      leasts.push_back(least(term));
      if (leasts.back() != -infinity) slack -= leasts.back();
      if (magnitude(slack) >= infinity) return;
    }
    const auto open_terms = std::ranges::count(leasts, -infinity);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const bool is_open = leasts[i] == -infinity;
      const Wide coefficient = Wide{sign} * terms[i].coefficient;
      if (open_terms > (is_open ? 1 : 0) || coefficient == 0) continue;
      const Range scaled{.upper = floor_div(slack + (is_open ? 0 : leasts[i]), magnitude(coefficient))};
      narrow(terms[i].var, coefficient > 0 ? scaled : -scaled);
    }
  }

  void visit_equation(const std::vector<Term>& terms, Wide constant) {
    for (const int sign : {1, -1}) visit_inequality(terms, constant, sign);
  }

  /// The result is one of the entries.
  void visit_choice(VarId result, const std::vector<VarId>& entries) {
    Range hull{infinity, -infinity};
    for (const VarId entry : entries) {
      hull = {std::min(hull.lower, range(entry).lower), std::max(hull.upper, range(entry).upper)};
    }
    narrow(result, hull);
  }

  void visit_extremum(VarId result, const std::vector<VarId>& entries, int sign) {
    visit_choice(result, entries);
    for (const VarId entry : entries) visit_inequality({{1, entry}, {-1, result}}, 0, sign);
  }

  void visit(std::string_view name, const Arguments& a) {
    if (name == "int_lin_eq") return visit_equation(a.terms(0), a.integer(2));
    if (name == "int_lin_le") return visit_inequality(a.terms(0), a.integer(2), 1);
    if (name == "int_eq" || name == "bool2int") return visit_equation({{1, a.var(0)}, {-1, a.var(1)}}, 0);
    if (name == "int_le") return visit_inequality({{1, a.var(0)}, {-1, a.var(1)}}, 0, 1);
    if (name == "int_lt") return visit_inequality({{1, a.var(0)}, {-1, a.var(1)}}, -1, 1);
    if (name == "int_plus") return visit_equation({{1, a.var(0)}, {1, a.var(1)}, {-1, a.var(2)}}, 0);
    if (name == "int_max") return visit_extremum(a.var(2), {a.var(0), a.var(1)}, 1);
    if (name == "int_min") return visit_extremum(a.var(2), {a.var(0), a.var(1)}, -1);
    if (name == "array_int_maximum") return visit_extremum(a.var(0), a.vars(1), 1);
    if (name == "array_int_minimum") return visit_extremum(a.var(0), a.vars(1), -1);
    if (name == "int_times") return narrow(a.var(2), times(range(a.var(0)), range(a.var(1))));
    if (name == "int_div" || name == "int_mod") return narrow(a.var(2), times({-1, 1}, range(a.var(0))));
    if (name == "int_pow" || name == "int_pow_fixed") return narrow(a.var(2), power(range(a.var(0)), range(a.var(1))));
    if (name == "set_in" && !a.set(1).empty()) return narrow(a.var(0), {a.set(1).lower(), a.set(1).upper()});
    if (name == "bool_lin_eq") {
      std::vector<Term> terms = a.terms(0);
      terms.push_back({-1, a.var(2)});
      visit_equation(terms, 0);
    } else if (name == "int_abs") {
      narrow(a.var(1), {0, range(a.var(0)).reach()});
      narrow(a.var(0), {-range(a.var(1)).upper, range(a.var(1)).upper});
    } else if (name.starts_with("array_") && name.ends_with("_element")) {
      const std::vector<VarId> entries = a.vars(1);
      narrow(a.var(0), {1, entries.size()});
      visit_choice(a.var(2), entries);
    }
  }

  std::span<const Call> calls_;
  Variables& variables_;
  Model& model_;
  HashMap<VarId, Open> open_;
  std::deque<std::size_t> queue_;
  std::vector<bool> queued_;
  const Call* current_ = nullptr;
};

}  // namespace

void bound_as_first_edition(std::span<const VarId> declared, std::span<const Call> calls, Variables& variables,
                            Model& model) {
  Bounder(calls, variables, model).run(declared);
}

}  // namespace putlog::flatzinc
