// An incremental layered graph. An edge dies with its value or with either end, a node with its last edge in or out,
// and a value with its last edge.
//
// A reason is a cut between the root and the terminal, pushed as far from the root as it will go: a removal is kept
// only if an edge with that value leads from a node that the rest leave reachable to one that reaches the terminal
// (Gange, Stuckey and Szymanek, 2011).
#include <map>

#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

class LayeredGraph final : public Propagator {
 public:
  LayeredGraph(const Mdd& mdd, std::string_view rule) : vars_(mdd.vars), nodes_(mdd.nodes), rule_(rule) {
    for (std::size_t place = 0; place < mdd.vars.size(); ++place) {
      layers_.push_back({size32(edges_), size32(labels_)});
      std::map<Value, std::uint32_t> labels;
      for (const auto& [from, value, to] : mdd.layers[place]) {
        const auto [label, is_new] = labels.emplace(value, size32(labels_));
        if (is_new) labels_.push_back({not_equal(mdd.vars[place], value), {}});
        edges_.push_back({from, to, label->second, true});
        for (Bundle* bundle : bundles_of(edges_.back())) {
          bundle->edges.push_back(size32(edges_) - 1);
          ++bundle->live;
        }
      }
    }
    layers_.push_back({size32(edges_), size32(labels_)});
  }

  bool propagate(Store& store) override {
    for (; killed_.size() > killed_count_; killed_.pop_back()) revive(edges_[killed_.back()]);
    const std::size_t first_new = killed_.size();
    for (const Label& label : labels_) {
      if (label.bundle.live > 0 && store.holds(label.removal)) kill(label.bundle);
    }
    for (std::size_t next = first_new; next < killed_.size(); ++next) {
      const Edge edge = edges_[killed_[next]];
      if (nodes_[edge.from].out.live == 0) kill(nodes_[edge.from].in);
      if (nodes_[edge.to].in.live == 0) kill(nodes_[edge.to].out);
    }
    if (killed_.size() == first_new) return true;
    store.set_reversibly(killed_count_, killed_.size());
    if (nodes_[NodeId::root].out.live == 0) return store.fail(no_label);
    for (std::uint32_t i = 0; i < labels_.size(); ++i) {
      if (labels_[i].bundle.live == 0 && !store.infer(labels_[i].removal, i)) return false;
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    mark_labels(reason);
    reaches_terminal_.assign(nodes_.size(), 0);
    reaches_terminal_[NodeId::terminal] = 1;
    for (const Edge& edge : edges_ | std::views::reverse) {
      if (states_[edge.label] == State::present) reaches_terminal_[edge.from] |= reaches_terminal_[edge.to];
    }
    is_reached_.assign(nodes_.size(), 0);
    is_reached_[NodeId::root] = 1;
    for (std::size_t place = 0; place < vars_.size(); ++place) cut_layer(reason, place);
    return rule_;
  }

 private:
  static constexpr std::uint32_t no_label = UINT32_MAX;

  struct Bundle {
    std::vector<std::uint32_t> edges;
    std::uint32_t live = 0;
  };
  struct Node {
    Bundle in, out;
  };
  struct Label {
    Atom removal;
    Bundle bundle;
  };
  struct Edge {
    NodeId from, to;
    std::uint32_t label;
    bool is_live;
  };
  struct LayerStart {
    std::uint32_t edge, label;
  };
  enum class State : std::uint8_t { present, removed, blocked };

  std::array<Bundle*, 3> bundles_of(const Edge& edge) {
    return {&nodes_[edge.from].out, &nodes_[edge.to].in, &labels_[edge.label].bundle};
  }

  void kill(const Bundle& doomed) {
    for (std::size_t i = 0; doomed.live > 0; ++i) {
      Edge& edge = edges_[doomed.edges[i]];
      if (!std::exchange(edge.is_live, false)) continue;
      for (Bundle* bundle : bundles_of(edge)) --bundle->live;
      killed_.push_back(doomed.edges[i]);
    }
  }

  void revive(Edge& edge) {
    edge.is_live = true;
    for (Bundle* bundle : bundles_of(edge)) ++bundle->live;
  }

  void mark_labels(const Explanation& reason) {
    const std::optional<Atom> denial = reason.denial();
    states_.clear();
    for (const Label& label : labels_) {
      if (denial && denial->var == label.removal.var) {
        states_.push_back(denial->value == label.removal.value ? State::present : State::blocked);
      } else {
        states_.push_back(reason.held(label.removal) ? State::removed : State::present);
      }
    }
  }

  void cut_layer(Explanation& reason, std::size_t place) {
    const std::span<const Edge> edges(edges_.data() + layers_[place].edge, edges_.data() + layers_[place + 1].edge);
    cut_.clear();
    for (const Edge& edge : edges) {
      if (is_reached_[edge.from] == 0 || reaches_terminal_[edge.to] == 0 || states_[edge.label] != State::removed)
        continue;
      states_[edge.label] = State::blocked;
      cut_.push_back(labels_[edge.label].removal);
    }
    if (cut_.size() > 1 && reason.is_fixed(vars_[place])) {
      reason.add_value(vars_[place]);
      std::replace(states_.begin() + layers_[place].label, states_.begin() + layers_[place + 1].label, State::removed,
                   State::blocked);
    } else {
      for (const Atom& removal : cut_) reason.add(removal);
    }
    for (const Edge& edge : edges) {
      if (states_[edge.label] != State::blocked) is_reached_[edge.to] |= is_reached_[edge.from];
    }
  }

  std::vector<VarId> vars_;
  IdVector<NodeId, Node> nodes_;
  std::vector<Label> labels_;
  std::vector<Edge> edges_;
  std::vector<LayerStart> layers_;
  std::string_view rule_;

  // Backtracking restores the count, and the edges past it are revived when the propagator next runs.
  std::vector<std::uint32_t> killed_;
  std::uint64_t killed_count_ = 0;

  std::vector<State> states_;
  IdVector<NodeId, std::uint8_t> reaches_terminal_, is_reached_;
  std::vector<Atom> cut_;
};

}  // namespace

void post_graph(const Mdd& mdd, std::string_view rule, Cost cost, Engine& engine) {
  if (mdd.layers.front().empty()) return engine.forbid({}, rule);
  for (std::size_t place = 0; place < mdd.vars.size(); ++place) {
    std::vector<Value> values(mdd.layers[place].size());
    std::ranges::transform(mdd.layers[place], values.begin(), &Mdd::Edge::value);
    engine.restrict_to(mdd.vars[place], Domain::of_values(values), rule);
  }
  engine.add(std::make_unique<LayeredGraph>(mdd, rule), cost);
  engine.subscribe(mdd.vars, Change::removal);
}

void post(const Mdd& mdd, Engine& engine) { post_graph(mdd, "mdd", Cost::medium, engine); }

}  // namespace putlog::solver
