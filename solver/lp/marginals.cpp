#include "solver/lp/marginals.hpp"

#include <cmath>
#include <limits>

#include "solver/rows/tuning.hpp"

namespace putlog::solver {

struct Marginals::Key {
  std::vector<Value> values;
  std::vector<double> beliefs;  // Each value's own price, and its shares.

  std::size_t place_of(Value value) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(values, value) - values.begin());
  }
};

struct Marginals::Edge {
  Edge(const PairCost& own, double price, std::array<Key*, 2> ends, const RootBounds& root)
      : pair_cost(own), weight(price), keys(ends), ranges(own.ranges(root)) {
    for (std::size_t side = 0; side < 2; ++side) shares[side].resize(keys[side]->values.size());
    // An impossible pair is only dear, which keeps the shares small.
    const double dear =
        tuning::impossible_pair_factor * std::abs(weight) * static_cast<double>(root.domains.declared(own.cost).size());
    costs.assign(shares[0].size() * shares[1].size(),
                 weight * static_cast<double>(root.domains.lower(own.cost)) + dear);
    for (const auto& [pair, range] : ranges)
      costs[keys[0]->place_of(pair.first) * shares[1].size() + keys[1]->place_of(pair.second)] =
          weight * static_cast<double>(bound_in(range).value);
  }

  Atom bound_in(Interval range) const {
    return weight > 0 ? at_least(pair_cost.cost, range.lower) : at_most(pair_cost.cost, range.upper);
  }

  /// Gives each value half of the least that the pair can cost with it.
  void pass_messages() {
    std::array<std::vector<double>, 2> least;
    for (std::size_t side = 0; side < 2; ++side) {
      std::ranges::transform(keys[side]->beliefs, shares[side], shares[side].begin(), std::minus<>());
      least[side].assign(shares[side].size(), INFINITY);
    }
    for (std::size_t first = 0, place = 0; first < least[0].size(); ++first) {
      for (std::size_t second = 0; second < least[1].size(); ++second) {
        const double total = costs[place++] + shares[0][first] + shares[1][second];
        least[0][first] = std::min(least[0][first], total);
        least[1][second] = std::min(least[1][second], total);
      }
    }
    for (std::size_t side = 0; side < 2; ++side) {
      std::ranges::transform(least[side], keys[side]->beliefs.begin(), [](double total) { return total / 2; });
      std::ranges::transform(keys[side]->beliefs, shares[side], shares[side].begin(), std::minus<>());
    }
  }

  const PairCost& pair_cost;
  double weight;
  std::array<Key*, 2> keys;
  std::map<PairCost::Pair, Interval> ranges;
  std::vector<double> costs;  // Row by row.
  std::array<std::vector<double>, 2> shares;
};

Marginals::Marginals(Relaxation& relaxation, const RootBounds& root)
    : relaxation_(relaxation),
      root_(root),
      costs_(pair_costs_of(root.domains)),
      most_pairs_(tuning::most_marginal_pairs) {
  std::erase_if(costs_, [&](const PairCost& each) { return !relaxation.has(each.cost); });
}

std::uint64_t Marginals::pairs_left() const {
  std::uint64_t pairs = 0;
  HashMap<VarId, std::size_t> sizes;
  const auto size_of = [&](VarId key) {
    return sizes.contains(key) ? sizes[key] : sizes[key] = values_left(key, root_).size();
  };
  for (const PairCost& each : costs_) pairs += size_of(each.keys[0]) * size_of(each.keys[1]);
  return pairs;
}

bool Marginals::is_due(std::uint64_t work) const {
  if (costs_.empty() || most_pairs_ == 0) return false;
  return pairs_left() <= std::min(most_pairs_, tuning::free_marginal_pairs + work / tuning::work_per_marginal_pair);
}

/// What a unit of each open variable costs by the LP's duals, without the rows that bound a cost by indicators.
HashMap<VarId, double> Marginals::prices() const {
  HashMap<VarId, double> prices;
  HashMap<VarId, bool> is_cost;
  for (const PairCost& each : costs_) is_cost[each.cost] = true;
  for (const VarId var : relaxation_.variables()) prices[var] = relaxation_.reduced_cost(var);
  relaxation_.for_each_dual([&](const ExactRow& row, double dual) {
    const auto is_plain = [&](const Term& term) { return !root_.domains.is_indicator(term.var); };
    if (std::ranges::count_if(row.terms, is_plain) != 1 ||
        !is_cost.contains(std::ranges::find_if(row.terms, is_plain)->var))
      return;
    for (const auto& [coefficient, var] : row.terms) prices[var] += dual * static_cast<double>(coefficient);
  });
  return prices;
}

/// The first key's shares are rounded. Each value of the second gets the most that then holds, so the cut is true
/// however wrong they are.
RowRef Marginals::cut_of(const Edge& edge) const {
  const PairCost& own = edge.pair_cost;
  const Value scale = edge.weight > 0 ? tuning::marginal_scale : -tuning::marginal_scale;
  std::array<std::map<Value, Value>, 2> shares;
  for (std::size_t place = 0; const Value value : edge.keys[0]->values) {
    const double share = (edge.shares[0][place++] - edge.shares[0].front()) / std::abs(edge.weight);
    if (!(std::abs(share) < tuning::most_indicator_weight)) return nullptr;
    shares[0][value] = std::llround(share * tuning::marginal_scale);
  }
  for (const auto& [pair, range] : edge.ranges) {
    const Value rest = scale * edge.bound_in(range).value - shares[0][pair.first];
    Value& share = shares[1].try_emplace(pair.second, rest).first->second;
    share = std::min(share, rest);
  }

  auto cut = std::make_shared<ExactRow>(ExactRow{.terms = {{scale, own.cost}}});
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Value value : root_.domains.model().domain(own.keys[side]).values()) {
      const VarId indicator = *root_.domains.find_indicator(equal(own.keys[side], value));
      root_.rely_on(indicator, Change::upper, *cut);
      if (const Value share = shares[side][value]; share != 0) cut->terms.push_back({-share, indicator});
    }
  }
  for (const Value first : edge.keys[0]->values) {
    for (const Value second : edge.keys[1]->values) {
      const auto found = edge.ranges.find({first, second});
      own.add_inferences({first, second},
                         found != edge.ranges.end() ? std::optional(edge.bound_in(found->second)) : std::nullopt,
                         root_.domains.model(), *cut);
    }
  }
  return cut;
}

bool Marginals::cut() {
  HashMap<VarId, double> price = prices();
  double present = 0;  // What the LP pays for the same variables.
  std::map<VarId, Key> keys;
  const auto key_of = [&](VarId var) {
    const auto [known, is_new] = keys.try_emplace(var);
    Key& key = known->second;
    if (is_new) key.values = values_left(var, root_);
    for (const Value value : key.values | std::views::drop(key.beliefs.size())) {
      const VarId indicator = *root_.domains.find_indicator(equal(var, value));
      present += key.beliefs.emplace_back(price[indicator]) * relaxation_.value(indicator);
    }
    return &key;
  };
  std::vector<Edge> edges;
  for (const PairCost& each : costs_) {
    if (root_.is_fixed(each.keys[0]) || root_.is_fixed(each.keys[1]) || root_.is_fixed(each.cost) ||
        std::abs(price[each.cost]) < tuning::tolerance)
      continue;
    edges.emplace_back(each, price[each.cost], std::array{key_of(each.keys[0]), key_of(each.keys[1])}, root_);
    present += price[each.cost] * relaxation_.value(each.cost);
  }

  const std::uint64_t pairs = pairs_left();
  double bound = -std::numeric_limits<double>::infinity();
  for (int round = 0; round < tuning::most_message_rounds; ++round) {
    for (Edge& edge : edges) edge.pass_messages();
    relaxation_.charge(pairs / 32 + 4 * edges.size());
    const double last = std::exchange(bound, 0);
    for (const Key& key : keys | std::views::values) bound += std::ranges::min(key.beliefs);
    if (bound - last < tuning::least_message_gain * std::abs(bound - present)) break;
  }
  relaxation_.charge(2 * pairs);
  // Rounding may lose this much.
  const bool has_gained = bound > present + static_cast<double>(edges.size() + 1) / tuning::marginal_scale;
  most_pairs_ = has_gained ? pairs / 2 : 0;
  for (const Edge& edge : edges | std::views::take(has_gained ? edges.size() : 0)) {
    if (const RowRef row = cut_of(edge)) relaxation_.add_cut(row);
  }
  return has_gained;
}

}  // namespace putlog::solver
