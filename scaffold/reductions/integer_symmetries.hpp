// Symmetries of a FlatZinc model. A literal is an integer variable, and its negation is that variable reflected in its
// range. Each symmetry adds one linear constraint: the first variables that it moves are not lexicographically above
// their images. That takes no new variable, so the formula stays as it is.
#pragma once

#include "model/model.hpp"
#include "scaffold/reductions/lex_leader.hpp"
#include "scaffold/reductions/reduction.hpp"

namespace putlog::opb {

inline constexpr std::string_view lex_leader_predicate = "lex_leader";

/// Whether the variable's bits count its values from the least.
inline bool can_be_ordered(const Domain& domain) { return domain.size() > 2 || domain.hull().size() == 2; }

struct IntegerLexLeader {
  /// A variable of the order that moves.
  struct Link {
    VarId own;
    Literal image;
    /// The image less the variable, each counted from its least value, is at least zero.
    Linear comparison;
    /// An earlier link that ties whenever this one does, in which case this one is not compared.
    std::optional<std::size_t> mirror = {};
  };

  IntegerLexLeader(const Model& model, const Permutation& permutation, std::span<const Literal> order);

  std::vector<Link> links;
  std::size_t compared = 0;  // The constraint is about so many links.
  Linear constraint{{}, {}, Relation::at_most, 0};
};

/// The model with a constraint for each symmetry. Throws an InputError for a reduction that is out of place.
Model with_lex_leaders(const std::shared_ptr<const Model>& given, std::vector<Reduction> reductions);

}  // namespace putlog::opb
