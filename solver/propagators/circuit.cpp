// Circuit: all-different, check and prevent on the chains of fixed edges, and the rules of one depth-first search for
// strongly connected components (Francis and Stuckey, 2014).
//
// In that search the root's subtrees have no edges to later ones, so a tour must pass through them from the last to the
// first. Every reason says that some run of vertices, in the order visited, has no edge out of some other run.
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

using Vertex = std::uint32_t;

class Graph {
 public:
  explicit Graph(const Circuit& circuit) : successors_(circuit.successors), first_(circuit.first) {}

  Vertex size() const { return size32(successors_); }
  VarId var(Vertex from) const { return successors_[from]; }
  Vertex vertex(Value value) const { return static_cast<Vertex>(value - first_); }
  Atom edge(Vertex from, Vertex to) const { return equal(successors_[from], first_ + to); }

 private:
  const std::vector<VarId>& successors_;
  Value first_;
};

class NoShortCycle final : public Propagator {
 public:
  explicit NoShortCycle(const Circuit& circuit) : graph_(circuit) {}

  bool propagate(Store& store) override {
    const Vertex size = graph_.size();
    next_.assign(size, size);
    is_entered_.assign(size, false);
    is_walked_.assign(size, false);
    for (Vertex from = 0; from < size; ++from) {
      if (!store.is_fixed(graph_.var(from))) continue;
      next_[from] = graph_.vertex(store.lower(graph_.var(from)));
      is_entered_[next_[from]] = true;
    }
    // All-different has run, so the fixed edges form paths, and whatever the paths leave over is on cycles.
    for (const bool on_cycles : {false, true}) {
      for (Vertex start = 0; start < size; ++start) {
        if (next_[start] == size || is_walked_[start] || is_entered_[start] != on_cycles) continue;
        Vertex end = start, edges = 0;
        for (; next_[end] != size && !is_walked_[end]; end = next_[end], ++edges) is_walked_[end] = true;
        if (on_cycles ? edges < size && !store.fail(start)
                      : edges + 1 < size && !store.infer(~graph_.edge(end, start), start))
          return false;
      }
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    Vertex vertex = reason.detail();
    do {
      const VarId var = graph_.var(vertex);
      if (reason.conclusion() && reason.conclusion()->var == var) return "circuit_prevent";
      reason.add_value(var);
      vertex = graph_.vertex(reason.lower(var));
    } while (vertex != reason.detail());
    return "circuit_check";
  }

 private:
  Graph graph_;
  std::vector<Vertex> next_;
  std::vector<bool> is_entered_, is_walked_;
};

class Components final : public Propagator {
 public:
  explicit Components(const Circuit& circuit) : graph_(circuit) {}

  bool propagate(Store& store) override {
    notes_.resize(note_count_);
    orders_.resize(notes_.empty() ? 0 : notes_.back().order + graph_.size());
    Vertex root = 0;
    while (root < graph_.size() && store.is_fixed(graph_.var(root))) ++root;
    return root == graph_.size() || (search(store, root) && prune_within(store) && prune_between(store));
  }

  std::string_view explain(Explanation& reason) override {
    const Note& note = notes_[reason.detail()];
    const std::span<const Vertex> order = std::span(orders_).subspan(note.order, graph_.size());
    for (const Closure& closure : note.closures) {
      for (const Vertex from : order.subspan(closure.from.begin, closure.from.end - closure.from.begin)) {
        if (reason.is_fixed(graph_.var(from)) &&
            !(reason.conclusion() && reason.conclusion()->var == graph_.var(from))) {
          reason.add_value(graph_.var(from));
          continue;
        }
        for (Vertex place = 0; place < order.size(); ++place) {
          const Atom edge = graph_.edge(from, order[place]);
          if (!closure.to.contains(place) && edge != reason.conclusion()) reason.add(~edge);
        }
      }
    }
    return note.rule;
  }

 private:
  static constexpr Vertex unvisited = UINT32_MAX;

  /// Places in the order of the search.
  struct Run {
    Vertex begin = 0, end = 0;
    bool contains(Vertex place) const { return begin <= place && place < end; }
  };
  struct Closure {
    Run from, to;
  };
  struct Note {
    std::string_view rule;
    std::array<Closure, 2> closures;
    std::size_t order = 0;  // In `orders_`.
  };
  struct Visit {
    Vertex place;
    Value last_tried;
    Vertex lowest;  // The earliest place that its subtree has an edge to.
  };

  /// Saves what the reason will need, until backtracking undoes the event.
  std::uint32_t save(Store& store, Note note) {
    if (!std::exchange(is_order_saved_, true)) {
      orders_.insert(orders_.end(), order_.begin(), order_.end());
      for (Vertex vertex = 0; vertex < graph_.size(); ++vertex) {
        if (places_[vertex] == unvisited) orders_.push_back(vertex);
      }
    }
    note.order = orders_.size() - graph_.size();
    notes_.push_back(note);
    store.set_reversibly(note_count_, notes_.size());
    return size32(notes_) - 1;
  }

  bool infer(Store& store, Atom atom, const Note& note) {
    return store.holds(atom) || store.infer(atom, save(store, note));
  }
  bool fail_closed(Store& store, std::string_view rule, Run run) {
    return store.fail(save(store, {rule, {Closure{run, run}}}));
  }

  bool search(Store& store, Vertex root) {
    is_order_saved_ = false;
    places_.assign(graph_.size(), unvisited);
    order_.clear();
    subtrees_.assign(1, {0, 1});
    dead_ends_.clear();
    path_.clear();
    const auto enter = [&](Vertex vertex) {
      places_[vertex] = size32(order_);
      order_.push_back(vertex);
      path_.push_back({places_[vertex], store.lower(graph_.var(vertex)) - 1, places_[vertex]});
    };
    for (enter(root); !path_.empty();) {
      Visit& visit = path_.back();
      const VarId var = graph_.var(order_[visit.place]);
      if (visit.last_tried = store.next_value(var, visit.last_tried); visit.last_tried <= store.upper(var)) {
        const Vertex to = graph_.vertex(visit.last_tried);
        places_[to] == unvisited ? enter(to) : void(visit.lowest = std::min(visit.lowest, places_[to]));
        continue;
      }
      const Visit done = visit;
      const Run subtree{done.place, size32(order_)};
      path_.pop_back();
      if (path_.empty()) break;
      if (done.lowest == done.place) return fail_closed(store, "circuit_several_components", subtree);
      path_.back().lowest = std::min(path_.back().lowest, done.lowest);
      if (path_.size() == 1) {
        subtrees_.push_back(subtree);
      } else if (done.lowest + 1 == done.place && path_.back().place == done.lowest) {
        dead_ends_.push_back(subtree);
      }
    }
    return order_.size() == graph_.size() || fail_closed(store, "circuit_disconnected", {0, size32(order_)});
  }

  /// A first child's subtree that leads back only to its parent cannot also be entered from there.
  bool prune_within(Store& store) {
    return std::ranges::all_of(dead_ends_, [&](Run subtree) {
      const Vertex parent = subtree.begin - 1;
      return infer(store, ~graph_.edge(order_[parent], order_[subtree.begin]),
                   {"circuit_prune_within", {Closure{subtree, {parent, subtree.end}}}});
    });
  }

  bool prune_between(Store& store) {
    const Vertex before_last = subtrees_.back().begin;
    for (Vertex place = 1; place < before_last; ++place) {
      const Note note{"circuit_prune_from_root", {Closure{{1, before_last}, {0, before_last}}}};
      if (!infer(store, ~graph_.edge(order_[0], order_[place]), note)) return false;
    }
    for (std::size_t k = 1; k < subtrees_.size(); ++k) {
      if (!prune_skips(store, subtrees_[k], subtrees_[k - 1]) ||
          !require_back_edge(store, subtrees_[k], subtrees_[k - 1]))
        return false;
    }
    return true;
  }

  /// An edge that passes over the previous subtree would leave no way out of it.
  bool prune_skips(Store& store, Run subtree, Run previous) {
    const Run first = subtrees_[1];
    const Note to_root{"circuit_prune_to_root", {Closure{first, {0, first.end}}}};
    const Note skip{"circuit_prune_skip",
                    {Closure{{1, previous.begin}, {0, previous.begin}}, Closure{previous, {0, previous.end}}}};
    for (Vertex from = subtree.begin; from < subtree.end; ++from) {
      for (Vertex to = 0; to < previous.begin; ++to) {
        if (!infer(store, ~graph_.edge(order_[from], order_[to]), to == 0 ? to_root : skip)) return false;
      }
    }
    return true;
  }

  bool require_back_edge(Store& store, Run subtree, Run previous) {
    std::optional<Atom> only;
    for (Vertex from = subtree.begin; from < subtree.end; ++from) {
      for (Vertex to = previous.begin; to < previous.end; ++to) {
        const Atom edge = graph_.edge(order_[from], order_[to]);
        if (!store.holds(~edge) && std::exchange(only, edge)) return true;
      }
    }
    if (!only) return fail_closed(store, "circuit_no_back_edge", subtree);
    return infer(store, *only, {"circuit_fix_back_edge", {Closure{subtree, subtree}}});
  }

  Graph graph_;
  std::vector<Vertex> order_, places_;
  std::vector<Visit> path_;
  std::vector<Run> subtrees_;  // The root counts as the first.
  std::vector<Run> dead_ends_;

  std::vector<Note> notes_;
  std::uint64_t note_count_ = 0;  // Restored on backtracking.
  std::vector<Vertex> orders_;
  bool is_order_saved_ = false;
};

}  // namespace

void post(const Circuit& circuit, Engine& engine) {
  static const Domain no_exceptions;
  const Domain vertices(circuit.first, circuit.first + std::ssize(circuit.successors) - 1);
  for (Value vertex = circuit.first; const VarId successor : circuit.successors) {
    engine.restrict_to(successor, vertices.without({vertex, vertex}), "circuit_range");
    ++vertex;
  }
  post_distinct_values(circuit.successors, no_exceptions, vertices, engine);
  engine.add(std::make_unique<NoShortCycle>(circuit), Cost::medium);
  engine.subscribe(circuit.successors, Change::fixed);
  engine.add_redundant(std::make_unique<Components>(circuit));
  engine.subscribe(circuit.successors, Change::removal);
}

}  // namespace putlog::solver
