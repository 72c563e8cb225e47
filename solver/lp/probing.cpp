#include "solver/lp/probing.hpp"

#include "solver/rows/tuning.hpp"
#include "solver/rows/value_rows.hpp"
#include "solver/search/implications.hpp"

namespace putlog::solver {

Atom Probing::atom_of(Choice choice) const {
  return root_.domains.in_store(is_upper(choice) ? is_true(variable_of(choice)) : is_false(variable_of(choice)));
}

void Probing::offer_implied_bounds(Choice choice) {
  const Atom decision = atom_of(choice);
  for (std::size_t place = index_of(store_.end_of(Level::root)); place < index_of(store_.end()); ++place) {
    const Atom bound = store_[id_at<Position>(place)].atom;
    const VarId var = bound.var;
    if (!bound.is_bound() || var == decision.var || !relaxation_.has(var) || root_.domains.is_zero_one(var)) continue;
    const Change side = bound.sign() > 0 ? Change::lower : Change::upper;
    const Wide rise = bound.sign() * (Wide{bound.value} - root_.bound(var, side));
    if (bound.value != store_.bound(var, side) || rise > tuning::most_cut_coefficient) continue;
    const auto cut = std::make_shared<ExactRow>(
        ExactRow{.terms = {{bound.sign(), var}}, .at_least = bound.sign() * root_.bound(var, side)});
    if (!add_atom(*cut, static_cast<Value>(-rise), decision, root_.domains) ||
        relaxation_.excess_of(*cut) > -tuning::least_efficacy * static_cast<double>(rise))
      continue;
    root_.rely_on(var, side, *cut);
    cut->narrowings.push_back(log_implication(searcher_, decision, bound));
    cuts_.offer(cut);
  }
}

/// `excluded` marks the others that it is known to exclude.
void Probing::probe(Choice choice, std::span<const Choice> others, const VertexSet& excluded) {
  const Atom decision = atom_of(choice);
  const auto is_decided = [&] { return assume(searcher_, {&decision, 1}) && store_.level() != Level::root; };
  for (const Choice other : others) {
    if (pair_work_ > tuning::pair_probing_work * (1 + pairs_found_ / tuning::pairs_worth_probing)) break;
    if (!is_decided()) return;
    const std::array both{decision, atom_of(other)};
    if (other <= choice || store_.holds(both[1]) || store_.holds(~both[1]) || !is_upper(other) || !is_upper(choice) ||
        !tried_pairs_.emplace(choice, other).second)
      continue;
    const std::uint64_t start = searcher_.work();
    assume(searcher_, both) ? searcher_.reopen(~both[1]) : void(++pairs_found_);
    pair_work_ += searcher_.work() - start;
  }
  if (!is_decided()) return;
  offer_implied_bounds(choice);
  for (std::size_t place = 0; place < others.size(); ++place) {
    const Choice other = others[place];
    if (!excluded[place] && variable_of(other) != variable_of(choice) && store_.holds(~atom_of(other)) &&
        !root_.is_fixed(variable_of(other)))
      exclusions_.add_pair(choice, other, [&] { return log_implication(searcher_, decision, ~atom_of(other)); });
  }
}

void Probing::run(std::uint64_t work) {
  std::vector<Choice> choices = fractional_choices(relaxation_, root_.domains);
  choices.resize(std::min(choices.size(), tuning::most_probed_choices));
  const std::vector<VertexSet> graph = exclusions_.graph_of(choices);
  const std::uint64_t end = searcher_.work() + work;
  for (std::size_t place = 0; place < choices.size() && searcher_.work() < end && !searcher_.is_exhausted(); ++place) {
    probe(choices[place], choices, graph[place]);
    searcher_.engine().charge(choices.size() / 4);
    searcher_.restart();
  }
}

}  // namespace putlog::solver
