// Two arguments serve every rule of the circuit propagators.
//
// A short cycle of fixed edges: the differences of positions along it telescope to a contradiction.
//
// A set of vertices that reaches too little: if no edge leaves a set without the first vertex, each of its vertices has
// a successor in it at a higher position, so the positions' upper bounds fall until one is empty. The edges that do
// leave the set must be ones that no permutation can use, and Hall's argument rules those out first. That covers the
// rules that depend on an assumed edge or on the order of subtrees, with no distances or orderings to define.
#include <map>

#include "justifiers/families.hpp"
#include "justifiers/hall.hpp"

namespace putlog {
namespace {

class CircuitRefuter {
  using Vertex = Matching::Vertex;

 public:
  CircuitRefuter(const Circuit& circuit, const EncodedPart& encoded, Deduction& deduction)
      : successors_(circuit.successors),
        first_(circuit.first),
        all_different_{circuit.successors, {}, Consistency::unspecified},
        encoded_(encoded),
        layout_(std::get<CircuitLayout>(encoded.layout)),
        deduction_(deduction) {}

  void refute() {
    if (deduction_.settle(encoded_.rows.first(layout_.range_rows)) || refute_short_cycle()) return;
    refute_permutation();
    if (!deduction_.is_refuted()) refute_closed_set(separate_component());
  }

 private:
  Vertex size() const { return size32(successors_); }
  Atom edge(Vertex from, Vertex to) const { return equal(successors_[from], first_ + to); }
  bool may_use(Vertex from, Vertex to) const { return deduction_.contains(successors_[from], first_ + to); }
  Vertex fixed_successor(Vertex from) const {
    return static_cast<Vertex>(deduction_.lower(successors_[from]) - first_);
  }
  RowId step(Vertex from, Vertex to) const { return layout_.steps[from].at(first_ + to); }
  void refute_permutation() { refute_by_hall(all_different_, layout_.all_different, encoded_, deduction_); }

  bool refute_short_cycle() {
    std::vector<Vertex> walk_of(size(), size());
    for (Vertex start = 0; start < size(); ++start) {
      Vertex vertex = start;
      for (; walk_of[vertex] == size() && deduction_.is_fixed(successors_[vertex]); vertex = fixed_successor(vertex))
        walk_of[vertex] = start;
      if (walk_of[vertex] != start) continue;
      std::vector<Vertex> cycle{vertex};
      while (fixed_successor(cycle.back()) != vertex) cycle.push_back(fixed_successor(cycle.back()));
      if (cycle.size() == size()) return false;

      // Without the first vertex the positions rise for ever. With it, they do not rise far enough.
      const std::size_t half = std::ranges::min(cycle) == 0 ? 1 : 0;
      CountingArgument argument;
      for (const Vertex from : cycle) {
        argument.sum.add(encoded_[step(from, fixed_successor(from)) + half].line);
        argument.premises.push_back(edge(from, fixed_successor(from)));
      }
      argument.sum.saturate();
      argument.contradict(deduction_);
      return true;
    }
    return false;
  }

  /// The smallest component without the first vertex, among the edges that some permutation uses.
  std::vector<Vertex> separate_component() const {
    Matching matching;
    matching.reset(size(), 1);
    for (Vertex from = 0; from < size(); ++from) {
      matching.add_left();
      for (Vertex to = 0; to < size(); ++to) {
        if (may_use(from, to)) matching.add_edge(to);
      }
    }
    if (!matching.match_all()) return {};
    matching.find_alternatives();
    std::vector<std::vector<Vertex>> usable(size());
    for (Vertex from = 0; from < size(); ++from) {
      std::ranges::copy_if(matching.neighbours(from), std::back_inserter(usable[from]),
                           [&](Vertex to) { return matching.is_usable(from, to); });
    }
    const std::vector<std::uint32_t> components = strong_components(usable);
    std::map<std::uint32_t, std::vector<Vertex>> members;
    for (Vertex vertex = 0; vertex < size(); ++vertex) {
      if (components[vertex] != components[0]) members[components[vertex]].push_back(vertex);
    }
    if (members.empty()) return {};
    return std::ranges::min(members | std::views::values, {},
                            [](const std::vector<Vertex>& each) { return each.size(); });
  }

  void refute_closed_set(const std::vector<Vertex>& set) {
    for (const Vertex from : set) {
      for (Vertex to = 0; to < size(); ++to) {
        if (!std::ranges::binary_search(set, to) && !deduction_.rule_out(edge(from, to), [&] { refute_permutation(); }))
          return;
      }
    }
    for (Vertex round = 0; round < size(); ++round) {
      for (const Vertex from : set) lower_position(from, set);
    }
  }

  void lower_position(Vertex from, const std::vector<Vertex>& set) {
    Value highest = 0;
    for (const Vertex to : set) {
      if (may_use(from, to)) highest = std::max(highest, deduction_.upper(layout_.positions[to]));
    }
    deduction_.rule_out(at_least(layout_.positions[from], highest), [&] {
      for (const Vertex to : set) {
        if (may_use(from, to)) deduction_.apply(encoded_[step(from, to)]);
      }
    });
  }

  const std::vector<VarId>& successors_;
  Value first_;
  AllDifferent all_different_;
  const EncodedPart& encoded_;
  const CircuitLayout& layout_;
  Deduction& deduction_;
};

}  // namespace

void refute(const Circuit& circuit, const EncodedPart& encoded, Deduction& deduction) {
  CircuitRefuter(circuit, encoded, deduction).refute();
}

}  // namespace putlog
