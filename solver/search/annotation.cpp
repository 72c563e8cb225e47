#include "solver/search/annotation.hpp"

#include <algorithm>
#include <charconv>
#include <map>

namespace putlog::solver {
namespace {

/// An unknown name gives the first choice of the enumeration.
template <typename Choice>
Choice choice_named(std::string_view name, const std::map<std::string_view, Choice>& choices) {
  const auto found = choices.find(name);
  return found == choices.end() ? Choice{} : found->second;
}

VariableChoice variable_choice(std::string_view name) {
  using enum VariableChoice;
  return choice_named<VariableChoice>(name, {{"first_fail", first_fail},
                                             {"anti_first_fail", anti_first_fail},
                                             {"smallest", smallest},
                                             {"largest", largest},
                                             {"occurrence", occurrence},
                                             {"most_constrained", most_constrained},
                                             {"max_regret", max_regret},
                                             {"dom_w_deg", dom_w_deg}});
}

ValueChoice value_choice(std::string_view name) {
  using enum ValueChoice;
  return choice_named<ValueChoice>(name, {{"indomain_max", max},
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

Restarts restarts_of(const Annotation& annotation) {
  using enum Restarts::Schedule;
  const auto at_least_one = [](std::string_view number) {
    double value = 1;
    std::from_chars(number.begin(), number.end(), value);
    return std::max(1.0, value);
  };
  if (annotation.words.empty()) return {};
  return {.schedule = choice_named<Restarts::Schedule>(annotation.name, {{"restart_constant", constant},
                                                                         {"restart_linear", linear},
                                                                         {"restart_geometric", geometric},
                                                                         {"restart_luby", luby}}),
          .scale = at_least_one(annotation.words.back()),
          .base = at_least_one(annotation.words.front())};
}

}  // namespace

SearchAnnotation search_annotation_of(const Model& model) {
  SearchAnnotation search;
  for (const Annotation& annotation : model.annotations) {
    const auto& [name, words, arrays] = annotation;
    if (name.starts_with("restart_")) search.restarts = restarts_of(annotation);
    if (arrays.empty()) continue;
    if (name != "warm_start") search.phases.push_back({arrays[0], variable_choice(words[1]), value_choice(words[2])});
    for (std::size_t i = 0; name == "warm_start" && i < std::min(arrays[0].size(), arrays[1].size()); ++i)
      search.warm_start.push_back({arrays[0][i], arrays[1][i]});
  }
  return search;
}

}  // namespace putlog::solver
