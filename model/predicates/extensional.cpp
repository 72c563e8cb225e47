// Constraints that list what is allowed: tables, smart tables, automata and decision diagrams.
#include <algorithm>
#include <map>
#include <set>

#include "model/graphs.hpp"
#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

void table(Statement& s, const Arguments& a) { s.table(a.vars(0), a.integers(1)); }

void bound_table(RangeRules& r, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  const std::vector<Value> values = a.integers(1);
  for (std::size_t column = 0; column < vars.size(); ++column) {
    Range listed = empty_range;
    for (std::size_t i = column; i < values.size(); i += vars.size()) listed = hull(listed, {values[i], values[i]});
    r.confine({vars[column]}, listed);
  }
}

/// (variables, tuples, truth), with a Boolean for each tuple.
void reified_table(Statement& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  const std::vector<Value> values = a.integers(1);
  a.require(!vars.empty() && values.size() % vars.size() == 0, "the values do not fill whole rows");
  std::vector<Atom> matches;
  for (auto row = values.begin(); row != values.end(); row += std::ssize(vars)) {
    std::vector<Atom> equalities(vars.size());
    std::transform(vars.begin(), vars.end(), row, equalities.begin(), equal);
    matches.push_back(is_true(s.reified([&](const Sense& sense) { s.all_of(sense, equalities); })));
  }
  s.any_of({{is_true(a.boolean(2))}, true}, matches);
  s.any_of({{is_false(a.boolean(2))}, false}, matches);
}

/// The table of all the other tuples if that is small, and otherwise a clause against each.
void negative_table(Statement& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  const std::vector<Value> values = a.integers(1);
  a.require(vars.empty() ? values.empty() : values.size() % vars.size() == 0, "the values do not fill whole rows");
  std::set<std::vector<Value>> forbidden;
  for (auto row = values.begin(); row != values.end(); row += std::ssize(vars))
    forbidden.emplace(row, row + std::ssize(vars));

  const Wide most_tuples = 1024 + 8 * Wide{forbidden.size()};
  Wide tuples = 1;
  for (const VarId var : vars) tuples = std::min(tuples * s.domain(var).size(), most_tuples + 1);
  if (tuples > most_tuples) {
    for (const std::vector<Value>& tuple : forbidden) {
      std::vector<Atom> differences(vars.size());
      std::ranges::transform(vars, tuple, differences.begin(), not_equal);
      s.clause(std::move(differences));
    }
    return;
  }
  std::vector<Value> allowed, tuple;
  const auto extend = [&](const auto& self) -> void {
    if (tuple.size() == vars.size()) {
      if (!forbidden.contains(tuple)) allowed.insert(allowed.end(), tuple.begin(), tuple.end());
      return;
    }
    for (const Value value : s.domain(vars[tuple.size()]).values()) {
      tuple.push_back(value);
      self(self);
      tuple.pop_back();
    }
  };
  extend(extend);
  s.table(vars, allowed);
}

/// The codes of putlog.mzn.
enum class Code : Value { equal = 1, not_equal, less, at_most, greater, at_least, in, not_in };

Linear compared(Statement& s, const Arguments& a, std::vector<Term> terms, Code code, Wide constant) {
  a.require(code >= Code::equal && code <= Code::at_least, "a comparison's code is out of range");
  if (code <= Code::not_equal)
    return s.normalised(std::move(terms), code == Code::equal ? Relation::equal : Relation::not_equal, constant);
  if (code >= Code::greater) {
    for (Term& term : terms) term.coefficient = -term.coefficient;
    constant = -constant;
  }
  return s.normalised(std::move(terms), Relation::at_most,
                      constant - (code == Code::less || code == Code::greater ? 1 : 0));
}

void add_disjunction(Statement& s, std::map<Value, Disjunction::Conjunction> numbered) {
  Disjunction disjunction;
  for (auto& [number, conjunction] : numbered) disjunction.conjunctions.push_back(std::move(conjunction));
  s.add(std::move(disjunction));
}

/// The item at a place that the user counts from 1.
template <typename Item>
const Item& item_at(const Arguments& a, const std::vector<Item>& items, Value place) {
  a.require(place >= 1 && place <= std::ssize(items), fmt::format("the index {} is out of range", place));
  return items[static_cast<std::size_t>(place - 1)];
}

/// (variables, entries, sets). An entry is five numbers: tuple, column, comparison, other column or 0, and a constant.
void smart_table(Statement& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  const std::vector<Value> entries = a.integers(1);
  const std::vector<Domain> sets = a.sets(2);
  a.require(entries.size() % 5 == 0, "an entry needs five numbers");
  std::map<Value, Disjunction::Conjunction> tuples;
  for (std::span entry = entries; !entry.empty(); entry = entry.subspan(5)) {
    const VarId var = item_at(a, vars, entry[1]);
    const Code code{entry[2]};
    if (code == Code::in || code == Code::not_in) {
      const Domain& set = item_at(a, sets, entry[4]);
      tuples[entry[0]].memberships.push_back(
          {var, code == Code::in ? s.domain(var).intersection(set) : s.domain(var).without(set)});
    } else {
      std::vector<Term> terms{{1, var}};
      if (entry[3] != 0) terms.push_back({-1, item_at(a, vars, entry[3])});
      tuples[entry[0]].relations.push_back(compared(s, a, std::move(terms), code, entry[4]));
    }
  }
  add_disjunction(s, std::move(tuples));
}

/// (variables, entries). An entry is its conjunction's number, a coefficient for each variable, a comparison and a
/// constant.
void linear_disjunction(Statement& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  const std::vector<Value> entries = a.integers(1);
  const std::size_t width = vars.size() + 3;
  a.require(entries.size() % width == 0, fmt::format("an entry needs {} numbers", width));
  std::map<Value, Disjunction::Conjunction> conjunctions;
  for (std::span entry = entries; !entry.empty(); entry = entry.subspan(width)) {
    std::vector<Term> terms(vars.size());
    for (std::size_t i = 0; i < vars.size(); ++i) terms[i] = {entry[1 + i], vars[i]};
    conjunctions[entry[0]].relations.push_back(
        compared(s, a, std::move(terms), Code{entry[width - 2]}, entry[width - 1]));
  }
  add_disjunction(s, std::move(conjunctions));
}

void not_all_equal(Statement& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  Disjunction disjunction;
  for (std::size_t i = 1; i < vars.size(); ++i) {
    disjunction.conjunctions.push_back({{}, {s.normalised({{1, vars[0]}, {-1, vars[i]}}, Relation::not_equal, 0)}});
  }
  s.add(std::move(disjunction));
}

void add_graph(Statement& s, const Arguments& a, const std::vector<VarId>& vars, Value start, Transitions transitions,
               FunctionRef<bool(Wide)> accepts) {
  if (vars.empty()) return accepts(start) ? void() : s.clause({});
  std::optional<Mdd> mdd = unroll(vars, start, transitions, accepts, limits::formula_rows);
  a.require(mdd.has_value(), "its graph passes the limit on the size of a formula");
  mdd->layers.front().empty() ? s.clause({}) : s.add(std::move(*mdd));
}

/// (word, states, letters, transitions state by state, start, accepting states). State 0 fails.
template <Value FirstLetter>
void regular(Statement& s, const Arguments& a) {
  const std::vector<VarId> word = a.vars(0);
  const Value states = a.integer(1), letters = a.integer(2), start = a.integer(4);
  const std::vector<Value> next = a.integers(3);
  a.require(states > 0 && letters > 0 && Wide{states} * letters == next.size(),
            "the transitions do not fill the table");
  a.require(start >= 1 && start <= states && std::ranges::min(next) >= 0 && std::ranges::max(next) <= states,
            "a state is out of range");
  const auto transitions = [&](std::size_t place, Wide state, AddEdge add_edge) {
    for (Value letter = FirstLetter; letter < FirstLetter + letters; ++letter) {
      const Value target = next[static_cast<std::size_t>((state - 1) * letters + letter - FirstLetter)];
      if (target != 0 && s.domain(word[place]).contains(letter)) add_edge(letter, target);
    }
  };
  add_graph(s, a, word, start, transitions, [&](Wide state) { return a.set(5).contains(static_cast<Value>(state)); });
}

/// (variables, nodes, their levels, edges, their sources, labels and targets). The root is node 1, and the terminal 0.
void mdd(Statement& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  const std::vector<Value> levels = a.integers(2), sources = a.integers(4), targets = a.integers(6);
  const std::vector<Domain> labels = a.sets(5);
  a.require(sources.size() == labels.size() && sources.size() == targets.size(), "the edges' arrays differ in length");
  const auto level_of = [&](Value node) { return node == 0 ? std::ssize(vars) + 1 : item_at(a, levels, node); };
  a.require(level_of(1) == 1, "the root is not on level 1");
  std::map<Wide, std::map<Value, Value>> edges;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    a.require(level_of(targets[i]) == level_of(sources[i]) + 1, "an edge does not lead to the next level");
    const Domain values = labels[i].intersection(s.domain(item_at(a, vars, level_of(sources[i]))));
    a.require(values.size() <= limits::array_length, "a label has too many values");
    for (const Value value : values.values()) {
      a.require(edges[sources[i]].emplace(value, targets[i]).first->second == targets[i],
                "the diagram is not deterministic");
    }
  }
  const auto transitions = [&](std::size_t /*place*/, Wide node, AddEdge add_edge) {
    for (const auto& [value, target] : edges[node]) add_edge(value, target);
  };
  add_graph(s, a, vars, 1, transitions, [](Wide node) { return node == 0; });
}

void bound_regular(RangeRules& r, const Arguments& a) { r.confine(a.vars(0), {1, a.integer(2)}); }

void bound_mdd(RangeRules& r, const Arguments& a) {
  Range labels = empty_range;
  for (const Domain& label : a.sets(5)) labels = hull(labels, range_of(label));
  r.confine(a.vars(0), labels);
}

constexpr Predicate extensional_table[] = {
    {"putlog_table", 2, table, bound_table},      {"pumpkin_table_int", 2, table, bound_table},
    {"pumpkin_table_int_reif", 3, reified_table}, {"putlog_negative_table_flat", 2, negative_table},
    {"putlog_smart_table_flat", 3, smart_table},  {"putlog_linear_disjunction_flat", 2, linear_disjunction},
    {"putlog_not_all_equal", 1, not_all_equal},   {"putlog_regular", 6, regular<1>, bound_regular},
    {"glasgow_regular", 6, regular<0>},           {"fzn_mdd", 7, mdd, bound_mdd},
};

}  // namespace

std::span<const Predicate> extensional_predicates() { return extensional_table; }

}  // namespace putlog::flatzinc
