#include "model/flatzinc/search_annotation.hpp"

#include <algorithm>
#include <charconv>
#include <map>

namespace putlog::flatzinc {
namespace {

/// An unknown name gives the first choice of the enumeration.
template <typename Choice>
Choice choose(const Expression& name, const std::map<std::string_view, Choice>& choices) {
  const auto found = choices.find(name.text);
  return found == choices.end() ? Choice{} : found->second;
}

VariableChoice variable_choice(const Expression& name) {
  using enum VariableChoice;
  return choose<VariableChoice>(name, {{"first_fail", first_fail},
                                       {"anti_first_fail", anti_first_fail},
                                       {"smallest", smallest},
                                       {"largest", largest},
                                       {"occurrence", occurrence},
                                       {"most_constrained", most_constrained},
                                       {"max_regret", max_regret},
                                       {"dom_w_deg", dom_w_deg}});
}

ValueChoice value_choice(const Expression& name) {
  using enum ValueChoice;
  return choose<ValueChoice>(name, {{"indomain_max", max},
                                    {"indomain_middle", middle},
                                    {"indomain_median", median},
                                    {"indomain_random", random},
                                    {"indomain_split", split},
                                    {"indomain_split_random", split},
                                    {"indomain_reverse_split", reverse_split},
                                    {"indomain_interval", interval},
                                    {"outdomain_min", exclude_min},
                                    {"outdomain_max", exclude_max}});
}

Restarts restarts(const Expression& annotation) {
  using enum Restarts::Schedule;
  const auto at_least_one = [](const Expression& number) {
    auto value = static_cast<double>(number.number);
    if (number.kind == Expression::Kind::real) std::from_chars(number.text.begin(), number.text.end(), value);
    return std::max(1.0, value);
  };
  if (annotation.items.empty()) return {};
  return {.schedule = choose<Restarts::Schedule>(annotation, {{"restart_constant", constant},
                                                              {"restart_linear", linear},
                                                              {"restart_geometric", geometric},
                                                              {"restart_luby", luby}}),
          .scale = at_least_one(annotation.items.back()),
          .base = at_least_one(annotation.items.front())};
}

/// A suggestion about floats or sets is ignored.
void add_warm_start(std::span<const Expression> arguments, FunctionRef<std::vector<VarId>(const Expression&)> vars_of,
                    SearchAnnotation& search) {
  try {
    const std::vector<VarId> vars = vars_of(arguments[0]), values = vars_of(arguments[1]);
    for (std::size_t i = 0; i < std::min(vars.size(), values.size()); ++i)
      search.warm_start.push_back({vars[i], values[i]});
  } catch (const InputError&) {
    return;
  }
}

}  // namespace

SearchAnnotation read_search_annotation(std::span<const Expression> annotations, Edition edition,
                                        FunctionRef<std::vector<VarId>(const Expression&)> vars_of) {
  SearchAnnotation search;
  for (const Expression& annotation : annotations) {
    const std::vector<Expression>& arguments = annotation.items;
    if ((annotation.is_named("seq_search") || annotation.is_named("warm_start_array")) && arguments.size() == 1) {
      SearchAnnotation nested = read_search_annotation(arguments[0].items, edition, vars_of);
      std::ranges::move(nested.phases, std::back_inserter(search.phases));
      std::ranges::move(nested.warm_start, std::back_inserter(search.warm_start));
    } else if (annotation.is_named("warm_start") && arguments.size() == 2 && edition > Edition::first) {
      add_warm_start(arguments, vars_of, search);
    } else if ((annotation.is_named("int_search") || annotation.is_named("bool_search")) && arguments.size() >= 3) {
      search.phases.push_back({vars_of(arguments[0]), variable_choice(arguments[1]), value_choice(arguments[2])});
    } else if (annotation.text.starts_with("restart_")) {
      search.restarts = restarts(annotation);
    }
  }
  return search;
}

}  // namespace putlog::flatzinc
