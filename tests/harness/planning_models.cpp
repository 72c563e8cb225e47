#include "harness/planning_models.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

namespace putlog::testing {
namespace {

class Writer {
 public:
  std::string variable(Number lower, Number upper) { return declare(fmt::format("{}..{}", lower, upper)); }
  std::string variable_in(const Numbers& values) { return declare(fmt::format("{{{}}}", fmt::join(values, ", "))); }
  std::string boolean() { return declare("bool"); }
  void post(std::string_view predicate, const std::vector<std::string>& arguments) {
    constraints_ += fmt::format("constraint {}({});\n", predicate, fmt::join(arguments, ", "));
  }
  void linear(std::string_view form, const Numbers& weights, const std::vector<std::string>& vars, Number constant,
              const std::string& control = "") {
    std::vector arguments{list(weights), list(vars), std::to_string(constant)};
    if (!control.empty()) arguments.push_back(control);
    post(fmt::format("int_lin_{}", form), arguments);
  }
  void pay(Number price, std::string var) {
    prices_.push_back(price);
    paid_.push_back(std::move(var));
  }
  std::string finish() {
    pay(-1, variable(0, 1'000'000));
    linear("eq", prices_, paid_, 0);
    return fmt::format("{}{}solve minimize {};\n", declarations_, constraints_, paid_.back());
  }
  static std::string list(const auto& items) { return fmt::format("[{}]", fmt::join(items, ", ")); }

 private:
  std::string declare(std::string_view type) {
    declarations_ += fmt::format("var {}: x{};\n", type, count_);
    return fmt::format("x{}", count_++);
  }

  std::string declarations_, constraints_;
  std::size_t count_ = 0;
  Numbers prices_;
  std::vector<std::string> paid_;
};

Numbers with_zeros(const Numbers& values) {
  Numbers pairs;
  for (const Number value : values) pairs.insert(pairs.end(), {value, 0});
  return pairs;
}

void lower_to(std::optional<Number>& best, Number cost) { best = std::min(best.value_or(cost), cost); }

struct Routes {
  std::size_t customers;
  Numbers demands;
  std::vector<Numbers> distances;
  Number capacity;

  /// Each customer must be skipped, or be reached from a depot within the capacity.
  std::optional<Number> cost_of(const std::vector<std::size_t>& next, bool may_skip) const {
    Number cost = 0;
    std::size_t served = 0, cycle = 0;
    for (std::size_t vertex = 0; vertex < next.size(); ++vertex) {
      cost += distances[vertex][next[vertex]];
      served += vertex < customers && next[vertex] == vertex ? 1U : 0U;
      Number load = 0;
      for (std::size_t at = next[vertex]; vertex >= customers && at < customers; at = next[at], ++served)
        load += demands[at];
      if (load > capacity) return std::nullopt;
    }
    for (std::size_t at = 0; cycle == 0 || at != 0; at = next[at]) ++cycle;
    return served == customers && (may_skip || cycle == next.size()) ? std::optional(cost) : std::nullopt;
  }
};

void state_loads(const Routes& routes, const std::vector<std::string>& next, Number style, Number empty,
                 Writer& writer) {
  std::vector<std::string> loads;
  loads.reserve(next.size());
  for (std::size_t vertex = 0; vertex < next.size(); ++vertex)
    loads.push_back(vertex < routes.customers ? writer.variable(empty, empty + routes.capacity)
                                              : std::to_string(empty));
  for (std::size_t from = 0; from < next.size(); ++from) {
    if (style == 0 && from < routes.customers) {
      const std::string ahead = writer.variable(empty, empty + routes.capacity);
      writer.post("array_var_int_element", {next[from], Writer::list(loads), ahead});
      writer.linear("eq", {1, -1}, {loads[from], ahead}, routes.demands[from]);
    }
    for (std::size_t to = 0; to < routes.customers && style > 0; ++to) {
      if (from == to) continue;
      const std::string is_used = writer.boolean(), grows = style == 1 ? is_used : writer.boolean();
      writer.post("int_eq_reif", {next[from], std::to_string(to + 1), is_used});
      if (style > 1) writer.post("bool_le", {is_used, grows});
      writer.linear(style == 1   ? "le_imp"
                    : style == 2 ? "le_reif"
                                 : "eq_reif",
                    {1, -1}, {loads[from], loads[to]}, -routes.demands[to], grows);
    }
  }
}

}  // namespace

PlanningModel lot_sizing(std::uint64_t seed, Number periods) {
  Instance dice(seed, 0);
  Writer writer;
  const Number capacity = dice.between(25, 70), room = dice.between(20, 90),
               debt = dice.between(0, 1) * dice.between(0, 9);
  std::map<Number, Number> cheapest{{0, 0}};  // By the stock.
  std::string stock = "0";
  for (Number period = 0; period < periods; ++period) {
    const Number demand = dice.between(0, 35), setup = dice.between(20, 150), price = dice.between(1, 3),
                 style = dice.between(0, 2);
    const std::string make = writer.variable(0, capacity), is_on = writer.boolean(), on = writer.variable(0, 1),
                      before = stock;
    writer.post("bool2int", {is_on, on});
    if (style == 0) writer.linear("le", {1, -dice.between(capacity, 100'000)}, {make, on}, 0);
    if (style == 1) writer.post("int_lt_reif", {"0", make, is_on});
    if (style == 2) writer.linear("le_reif", {-2}, {make}, -1, is_on);
    writer.linear("eq", {1, 1, -1}, {before, make, stock = writer.variable(-debt, room)}, demand);
    writer.pay(setup, on);
    writer.pay(price, stock);
    writer.pay(price * debt, "1");
    std::map<Number, Number> next;
    for (const auto& [held, cost] : cheapest) {
      for (Number left = std::max(held - demand, -debt); left <= std::min(room, held + capacity - demand); ++left) {
        const Number total = cost + (left > held - demand ? setup : 0) + price * (left + debt);
        next[left] = next.contains(left) ? std::min(next[left], total) : total;
      }
    }
    cheapest = std::move(next);
  }
  PlanningModel model{writer.finish(), {}};
  for (const auto& [held, cost] : cheapest) lower_to(model.optimum, cost);
  return model;
}

PlanningModel routing(std::uint64_t seed, Number customers, Number vehicles, bool may_skip) {
  Instance dice(seed, 0);
  Writer writer;
  const auto size = static_cast<std::size_t>(customers + vehicles);
  Routes routes{static_cast<std::size_t>(customers), {}, std::vector(size, Numbers(size)), 0};
  while (routes.demands.size() < routes.customers) routes.demands.push_back(dice.between(1, 12));
  routes.capacity = std::reduce(routes.demands.begin(), routes.demands.end()) / vehicles + dice.between(-1, 5);
  std::vector<std::string> next;
  for (std::size_t from = 0; from < size; ++from) {
    for (Number& distance : routes.distances[from]) distance = dice.between(1, 30);
    routes.distances[from][from] = 60;
    const std::string distance = writer.variable(1, 60);
    writer.post("array_int_element", {next.emplace_back(writer.variable(1, customers + vehicles)),
                                      Writer::list(routes.distances[from]), distance});
    writer.pay(1, distance);
  }
  may_skip ? writer.post("fzn_all_different_int", {Writer::list(next)})
           : writer.post("putlog_circuit", {Writer::list(next), "1"});
  const Number style = dice.between(may_skip ? 1 : 0, 3);
  state_loads(routes, next, style, dice.between(-1, 1) * dice.between(0, 9), writer);

  PlanningModel model{writer.finish(), {}};
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  for (bool has_more = true; has_more; has_more = std::ranges::next_permutation(order).found) {
    if (const std::optional<Number> cost = routes.cost_of(order, may_skip)) lower_to(model.optimum, *cost);
  }
  return model;
}

PlanningModel network_design(std::uint64_t seed, Number nodes, Number arcs) {
  Instance dice(seed, 0);
  Writer writer;
  struct Arc {
    std::size_t from, to;
    Number price;
  };
  const auto node = [&](Number least) { return static_cast<std::size_t>(dice.between(least, nodes - 1)); };
  std::vector<Arc> network;
  std::vector<std::pair<Numbers, std::vector<std::string>>> balances(static_cast<std::size_t>(nodes));
  while (std::ssize(network) < arcs) {
    const auto [from, to, price] = network.emplace_back(Arc{node(0), node(1), dice.between(1, 20)});
    const std::string flow = writer.variable(0, 3 * nodes), on = writer.variable(0, 1);
    writer.linear("le", {1, -3 * nodes}, {flow, on}, 0);
    writer.pay(price, on);
    for (const auto& [end, sign] : {std::pair(from, -1), {to, 1}}) {
      balances[end].first.push_back(sign);
      balances[end].second.push_back(flow);
    }
  }
  std::uint32_t wanted = 0;
  for (std::size_t end = 1; end < balances.size(); ++end) {
    const Number demand = dice.between(0, 2);
    writer.linear("eq", balances[end].first, balances[end].second, demand);
    wanted |= demand > 0 ? 1U << end : 0;
  }
  PlanningModel model{writer.finish(), {}};
  for (std::uint32_t chosen = 0; chosen < 1U << arcs; ++chosen) {
    std::uint32_t reached = 1;
    Number cost = 0;
    for (Number round = 0; round < nodes; ++round) {
      for (std::size_t place = 0; place < network.size(); ++place) {
        if ((chosen >> place & 1) == 0) continue;
        reached |= (reached >> network[place].from & 1) << network[place].to;
        cost += round == 0 ? network[place].price : 0;
      }
    }
    if ((wanted & ~reached) == 0) lower_to(model.optimum, cost);
  }
  return model;
}

PlanningModel labelling(std::uint64_t seed, Number labels, Number values, Number others) {
  Instance dice(seed, 0);
  Writer writer;
  struct Edge {
    std::size_t first, second;
    std::map<std::pair<Number, Number>, Number> prices = {};
  };
  const Number lowest = dice.between(-2, 2), highest = lowest + values - 1;
  std::vector<std::string> vars;
  std::vector<Numbers> domains;
  for (Number label = 0; label < labels; ++label) {
    Numbers& domain = domains.emplace_back(static_cast<std::size_t>(values));
    std::iota(domain.begin(), domain.end(), lowest);
    std::erase(domain, dice.between(lowest, highest + values));
    const std::string& var = vars.emplace_back(writer.variable_in(domain));
    // This gives the label indicators, whatever its costs are stated by.
    writer.post("putlog_table",
                {Writer::list(std::array{var, writer.variable(-9, 99)}), Writer::list(with_zeros(domain))});
  }
  std::vector<Edge> edges;
  for (Number number = 0; number < labels * (1 + others); ++number) {
    const Number first = number % labels,
                 second = (first + (number < labels ? 1 : dice.between(1, labels - 1))) % labels;
    Edge& edge = edges.emplace_back(Edge{static_cast<std::size_t>(first), static_cast<std::size_t>(second)});
    const Number weight = dice.between(0, 1) == 0 ? dice.between(1, 3) : -dice.between(1, 3),
                 hole = dice.between(1, 2 * values * values);
    const bool is_matrix = dice.between(0, 1) == 0;
    const std::string cost = writer.variable(-20, 20);
    Numbers entries, indices;
    for (Number index = 1; index <= values * values; ++index) {
      const Number one = lowest + (index - 1) / values, other = lowest + (index - 1) % values,
                   entry = dice.between(-20, 21);
      is_matrix ? entries.push_back(entry) : void(entries.insert(entries.end(), {one, entry, other}));
      if (index != hole || !is_matrix) indices.push_back(index);
      if (entry <= 20 && indices.end() != std::ranges::find(indices, index)) edge.prices[{one, other}] = weight * entry;
    }
    if (is_matrix) {
      const std::string index = writer.variable_in(indices);
      writer.linear("eq", {values, 1, -1}, {vars[edge.first], vars[edge.second], index}, values * lowest + lowest - 1);
      writer.post("array_int_element", {index, Writer::list(entries), cost});
    } else {
      writer.post("putlog_table",
                  {Writer::list(std::array{vars[edge.first], cost, vars[edge.second]}), Writer::list(entries)});
    }
    writer.pay(weight, cost);
  }
  const Number base = 60 * std::ssize(edges);
  writer.pay(base, "1");

  PlanningModel model{writer.finish(), {}};
  Numbers chosen;
  const std::function<void()> try_all = [&] {
    if (chosen.size() < domains.size()) {
      for (const Number value : domains[chosen.size()]) {
        chosen.push_back(value);
        try_all();
        chosen.pop_back();
      }
      return;
    }
    Number total = base;
    for (const Edge& edge : edges) {
      const auto price = edge.prices.find({chosen[edge.first], chosen[edge.second]});
      if (price == edge.prices.end()) return;
      total += price->second;
    }
    lower_to(model.optimum, total);
  };
  if (labels <= 5) try_all();
  return model;
}

}  // namespace putlog::testing
