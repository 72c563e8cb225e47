// The symmetries of a program are the automorphisms of a coloured graph, whose generators bliss finds.
//
// A literal is a vertex, coloured by its cost and joined to its negation. A row is a vertex, coloured by its degree and
// its least weight. It is joined to its literals of that weight, and to the others through a vertex for each weight.
#include <algorithm>
#include <bliss/graph.hh>
#include <map>

#include "solver/presolver/log.hpp"
#include "solver/presolver/presolve.hpp"
#include "support/sort.hpp"

namespace putlog::presolver {
namespace {

/// Each literal that moves, followed by its image.
using Generator = std::vector<opb::Literal>;

class SymmetryGraph {
 public:
  explicit SymmetryGraph(const opb::Program& program) : variables_(program.names.size()) {
    const IdVector<VarId, bool> is_used = used_variables(program);
    for (const VarId var : program.names.ids()) {
      const opb::Literal positive = opb::literal_of(var);
      for (const opb::Literal literal : {positive, ~positive}) {
        is_used[var] ? add_vertex(Role::literal, cost_of(program, literal))
                     : add_vertex(Role::unused, index_of(literal));
      }
      graph_.add_edge(index_of(positive), index_of(~positive));
    }
    for (const opb::Row& row : program.rows) {
      if (!row.terms.empty()) add_row(row);
    }
  }

  std::vector<Generator> find_generators() {
    bliss::Stats statistics;
    graph_.set_splitting_heuristic(bliss::Graph::shs_f);
    const auto keep = [](void* self, unsigned /*size*/, const unsigned* images) {
      static_cast<SymmetryGraph*>(self)->keep(images);
    };
    if (variables_ > 0) graph_.find_automorphisms(statistics, keep, this);
    return std::move(generators_);
  }

 private:
  enum class Role { literal, unused, row, weight };

  unsigned add_vertex(Role role, const Integer& first, const Integer& second = 0) {
    return graph_.add_vertex(colours_.try_emplace({role, first, second}, size32(colours_)).first->second);
  }

  void add_row(const opb::Row& row) {
    const Integer& least = std::ranges::min_element(row.terms, {}, &opb::Term::weight)->weight;
    const unsigned vertex = add_vertex(Role::row, row.degree, least);
    std::map<Integer, unsigned> by_weight{{least, vertex}};
    for (const auto& [weight, literal] : row.terms) {
      const auto [found, is_new] = by_weight.try_emplace(weight);
      if (is_new) graph_.add_edge(vertex, found->second = add_vertex(Role::weight, weight));
      graph_.add_edge(found->second, index_of(literal));
    }
  }

  void keep(const unsigned* images) {
    Generator generator;
    for (unsigned vertex = 0; vertex < 2 * variables_; vertex += 2) {
      if (images[vertex] != vertex)
        generator.insert(generator.end(), {opb::Literal{vertex}, opb::Literal{images[vertex]}});
    }
    if (!generator.empty()) generators_.push_back(std::move(generator));
  }

  std::size_t variables_;
  bliss::Graph graph_;
  std::map<std::tuple<Role, Integer, Integer>, unsigned> colours_;
  std::vector<Generator> generators_;
};

}  // namespace

void break_symmetries(Log& log) {
  using Kind = opb::Reduction::Kind;
  std::vector<Generator> generators = SymmetryGraph(log.program()).find_generators();
  if (generators.empty()) return;
  std::vector<opb::Literal> order;
  for (const Generator& generator : generators) {
    for (std::size_t i = 0; i < generator.size(); i += 2) order.push_back(generator[i]);
  }
  sort_unique(order);
  order.resize(std::min(order.size(), shape_of(Kind::order).most_literals));
  log.add({Kind::order, order});
  for (Generator& generator : generators) {
    if (generator.front() <= order.back()) log.add({Kind::symmetry, std::move(generator)});
  }
}

}  // namespace putlog::presolver

std::vector<std::vector<putlog::opb::Literal>> putlog::symmetries_of(const opb::Program& program) {
  return presolver::SymmetryGraph(program).find_generators();
}
