#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

/// The Glasgow Constraint Solver's names, less `glasgow_`, for predicates that have the same arguments here.
constexpr std::pair<std::string_view, std::string_view> glasgow_synonyms[] = {
    {"alldifferent", "fzn_all_different_int"},
    {"all_different_except_int", "fzn_alldifferent_except"},
    {"among", "fzn_among"},
    {"count_eq", "fzn_count_eq"},
    {"cumulative", "fzn_cumulative"},
    {"diffn", "fzn_diffn"},
    {"diffn_nonstrict", "fzn_diffn_nonstrict"},
    {"disjunctive", "fzn_disjunctive"},
    {"disjunctive_strict", "fzn_disjunctive_strict"},
    {"global_cardinality", "fzn_global_cardinality"},
    {"global_cardinality_closed", "fzn_global_cardinality_closed"},
    {"increasing_bool", "fzn_increasing_bool"},
    {"increasing_int", "fzn_increasing_int"},
    {"knapsack", "fzn_knapsack"},
    {"lex_less_bool", "fzn_lex_less_bool"},
    {"lex_less_int", "fzn_lex_less_int"},
    {"lex_lesseq_bool", "fzn_lex_lesseq_bool"},
    {"lex_lesseq_int", "fzn_lex_lesseq_int"},
    {"mdd", "fzn_mdd"},
    {"nvalue", "fzn_nvalue"},
    {"strictly_increasing_int", "fzn_strictly_increasing_int"},
    {"table_bool", "putlog_table"},
    {"table_int", "putlog_table"},
    {"value_precede_int", "fzn_value_precede_int"},
};

const Predicate* find_predicate(std::string_view name) {
  static const auto by_name = [] {
    NameMap<const Predicate*> table;
    for (const auto group : {boolean_predicates(), integer_predicates(), multiplication_predicates(),
                             permutation_predicates(), counting_predicates(), extensional_predicates(),
                             ordering_predicates(), scheduling_predicates(), span_predicates(), graph_predicates()}) {
      for (const Predicate& predicate : group) table.emplace(predicate.name, &predicate);
    }
    for (const auto& [name, ours] : glasgow_synonyms) table.insert({fmt::format("glasgow_{}", name), table.at(ours)});
    return table;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

enum class Form { plain, implied, reified };

std::pair<std::string_view, Form> split_suffix(std::string_view name) {
  if (name.ends_with("_reif")) return {name.substr(0, name.rfind('_')), Form::reified};
  if (name.ends_with("_imp")) return {name.substr(0, name.rfind('_')), Form::implied};
  return {name, Form::plain};
}

/// Which predicate a call is of, and in which senses it states it: one, or two if it is reified.
struct Reading {
  const Predicate& predicate;
  std::vector<Sense> senses;
};

bool takes_sense(const Predicate& predicate) {
  return std::holds_alternative<State<Relations, Sense>>(predicate.state) ||
         std::holds_alternative<State<Statement, Sense>>(predicate.state);
}

/// False if the predicate needs more than this target offers.
bool state_to(auto& target, const Predicate& predicate, const Arguments& arguments, const Sense& sense) {
  const auto call = [&](auto state) {
    constexpr bool with_sense = requires { state(target, arguments, sense); },
                   without = requires { state(target, arguments); };
    if constexpr (with_sense) state(target, arguments, sense);
    if constexpr (without) state(target, arguments);
    return with_sense || without;
  };
  return std::visit(call, predicate.state);
}

Reading reading_of(const Call& call, const Arguments& arguments) {
  auto [name, form] =
      find_predicate(call.predicate) != nullptr ? std::pair(call.predicate, Form::plain) : split_suffix(call.predicate);
  const Predicate* predicate = find_predicate(name);
  if (predicate == nullptr || (form != Form::plain && !takes_sense(*predicate))) {
    throw arguments.error(name.find("float") != std::string_view::npos
                              ? "floats are not supported: putlog certifies integer and Boolean models"
                              : "unknown constraint; flatten the model with `putlog flatten`, which uses our library");
  }
  if (form == Form::plain && predicate->reified_by_arity && arguments.size() > predicate->arity) form = Form::reified;
  const std::size_t arity = predicate->arity + (form == Form::plain ? 0 : 1);
  if (arguments.size() != arity) {
    throw arguments.error(fmt::format("expected {} arguments, but there are {}", arity, arguments.size()));
  }
  if (form == Form::plain) return {*predicate, {Sense{}}};
  const Atom control = is_true(arguments.boolean(arity - 1));
  Reading reading{*predicate, {{{control}, true}}};
  if (form == Form::reified) reading.senses.push_back({{~control}, false});
  return reading;
}

}  // namespace

std::vector<ImpliedRanges::Rule> rules_of(std::span<const Call> calls, const Source& source, Variables& variables) {
  std::vector<ImpliedRanges::Rule> rules;
  for (const Call& call : calls) {
    const Arguments arguments(call, source, variables);
    const auto [predicate, senses] = reading_of(call, arguments);
    // Constants are numbered as they are met, and some rows come in that order.
    for (std::size_t place = 0;
         place < arguments.size() && std::holds_alternative<State<Relations, Sense>>(predicate.state); ++place) {
      if (std::holds_alternative<Value>(call.arguments[place].held)) arguments.var(place);
    }
    for (const Sense& sense : senses) {
      RangeRules target(call, sense.conditions, rules);
      if (!state_to(target, predicate, arguments, sense) && sense.holds && predicate.bound != nullptr)
        predicate.bound(target, arguments);
    }
  }
  return rules;
}

std::vector<Part> parts_of(const Call& call, ConstraintId id, const Source& source, Variables& variables) {
  const Arguments arguments(call, source, variables);
  const auto [predicate, senses] = reading_of(call, arguments);
  Statement statement(arguments, id, variables);
  for (const Sense& sense : senses) state_to(statement, predicate, arguments, sense);
  return statement.take_parts();
}

}  // namespace putlog::flatzinc
