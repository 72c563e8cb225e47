// The constraint families. A constraint of the model is the conjunction of one or more parts, and each family of parts
// has a file of the same name in solver/, encoders/ and justifiers/. A constant is a variable with one value.
#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "model/domain.hpp"
#include "model/tuples.hpp"
#include "support/integer.hpp"

namespace putlog {

struct Term {
  Value coefficient;
  VarId var;

  friend bool operator==(const Term&, const Term&) = default;
};

/// At least one of the atoms holds.
struct Clause {
  std::vector<Atom> atoms;
};

enum class Relation { at_most, equal, not_equal };

/// If all the conditions hold, the sum of the terms stands in the relation to the constant. The terms' variables are
/// distinct and not fixed, and no coefficient is zero.
struct Linear {
  std::vector<Atom> conditions;
  std::vector<Term> terms;
  Relation relation;
  Wide constant;
};

/// An odd number of these 0-1 variables is 1.
struct Parity {
  std::vector<VarId> vars;
};

/// `result` equals the entry at `index`, where the entries are numbered from `first`.
struct Element {
  VarId index;
  Value first;
  std::vector<VarId> entries;
  VarId result;
};

/// `result` is the greatest of the entries. Coefficients are 1 or -1, which covers minimum and absolute value.
struct Maximum {
  Term result;
  std::vector<Term> entries;
};

/// `result = left * right`. No factor is fixed or is the result, but the two factors may be one variable.
struct Product {
  VarId left, right, result;
};

/// How strongly an annotation asks the solver to propagate.
enum class Consistency { unspecified, value, bounds, domain };

/// No two of these distinct variables take the same value, unless it is an exception.
struct AllDifferent {
  std::vector<VarId> vars;
  Domain exceptions;
  Consistency consistency;
};

/// Each of the distinct values occurs among the variables as often as its count says.
struct Cardinality {
  std::vector<VarId> vars;
  std::vector<Value> values;  // Sorted.
  std::vector<VarId> counts;
};

/// The distinct variables, of which there is one at least, take the values of one of the tuples.
struct Table {
  std::vector<VarId> vars;
  std::shared_ptr<const Tuples> tuples;  // One or more, within the declared domains. Equal tables share them.
};

/// At least one of the conjunctions holds. A smart table is one.
struct Disjunction {
  struct Membership {
    VarId var;
    Domain allowed;
  };
  struct Conjunction {
    std::vector<Membership> memberships;
    std::vector<Linear> relations;  // Without conditions.
  };
  std::vector<Conjunction> conjunctions;
};

enum class NodeId : std::uint32_t { root = 0, terminal = 1 };

/// The variables spell a path from the root to the terminal of a layered graph. An automaton is one, unrolled.
struct Mdd {
  struct Edge {
    NodeId from;
    Value value;
    NodeId to;

    friend auto operator<=>(const Edge&, const Edge&) = default;
  };
  std::vector<VarId> vars;
  std::vector<std::vector<Edge>> layers;  // Sorted, and no node has two edges of one value.
  std::size_t nodes = 2;
};

/// One or two unconditional equations, to be propagated together to domain consistency if their graph is small.
struct Knapsack {
  std::vector<Linear> equations;
};

/// The tasks that run at any one time demand no more than the capacity. Other parts keep all but starts non-negative.
struct Cumulative {
  static constexpr std::uint32_t most_tasks = 20'000;
  struct Task {
    VarId start, duration, demand;
  };
  std::vector<Task> tasks;
  VarId capacity;
};

/// Tasks of fixed, positive duration that do not overlap, with a Boolean for the order of each pair. If one of the two
/// may be absent, each order has a Boolean of its own.
struct Disjunctive {
  std::vector<VarId> starts;
  std::vector<Value> durations;
  /// For each ordered pair: under its one condition, the first task ends before the second starts.
  std::vector<Linear> precedences;
  std::vector<VarId> presences = {};  // Empty unless tasks may be absent.
  /// Likewise. For each pair with two Booleans: either needs both tasks, and with both tasks one of them holds.
  std::vector<std::vector<Clause>> links = {};

  /// Of the precedence. Half of that is the place of the pair.
  static std::size_t place_of(std::size_t first, std::size_t second) {
    return first > second ? first * (first - 1) + 2 * second : second * (second - 1) + 2 * first + 1;
  }
};

/// The successors, which are two or more distinct variables, form one cycle. Vertices are numbered from `first`.
struct Circuit {
  std::vector<VarId> successors;
  Value first;
};

/// The weights of the atoms that hold add up to `at_least` or more: a row of a 0-1 program that outgrows a `Linear`.
struct LargeSum {
  struct Weighted {
    Integer weight;  // Positive.
    Atom atom;
  };
  std::vector<Weighted> terms;
  Integer at_least;
};

/// The distinct variables map the pattern's vertices to distinct vertices of the target, and neighbours to neighbours.
/// Vertex `v` of the target is the value `v + 1`, and other parts rule out the values that are no vertex.
struct Subgraph {
  /// Each vertex's neighbours, sorted and without itself.
  using Graph = std::vector<std::vector<std::uint32_t>>;
  std::vector<VarId> images;
  Graph pattern, target;
  AllDifferent injectivity;  // Of the images, on the values that are vertices.

  static Value value_of(std::size_t vertex) { return static_cast<Value>(vertex) + 1; }
  Domain vertices() const { return {1, static_cast<Value>(target.size())}; }
  bool is_vertex(Value value) const { return value >= 1 && value <= std::ssize(target); }
  const std::vector<std::uint32_t>& around(Value value) const { return target[static_cast<std::size_t>(value - 1)]; }
  /// Atoms that cannot all hold: `vertex` maps to `value`, and its neighbour to no neighbour of that.
  std::vector<Atom> broken_edge(std::size_t vertex, Value value, std::size_t neighbour) const {
    std::vector<Atom> atoms{equal(images[vertex], value)};
    for (const std::uint32_t next : around(value)) atoms.push_back(not_equal(images[neighbour], value_of(next)));
    return atoms;
  }
};

using Part = std::variant<Clause, Linear, Parity, Element, Maximum, Product, AllDifferent, Cardinality, Table,
                          Disjunction, Mdd, Knapsack, Cumulative, Disjunctive, Circuit, LargeSum, Subgraph>;

}  // namespace putlog
