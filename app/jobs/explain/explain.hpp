// Why a model has no solution, or no better one: a set of its own constraint items that cannot hold together, and from
// which none can be dropped.
#pragma once

#include "app/jobs/explain/pieces.hpp"
#include "app/jobs/explain/trials.hpp"

namespace putlog {

struct Explanation {
  struct Turn {
    Piece piece;
    std::vector<std::string> variables;  // Of a global, those that matter.
  };
  struct Member {
    Item item;
    /// Where the item has loops: the rounds that are enough for the conflict.
    std::vector<std::string> loop_values = {};
    /// A solution of the other members, which shows that this one is needed.
    std::optional<Certification> witness = {};
    std::vector<Turn> turns = {};
  };

  /// Only if there is a solution, or a bundle is to be made.
  std::optional<Certification> whole = {};
  /// The same, if the model has a solution. When optimising, the conflict is then with a better objective.
  std::optional<Certification> solved = {};
  /// That the members alone have no solution, or no better one. Without it, `conflict` is empty and means nothing.
  std::optional<Certification> proof = {};
  std::vector<Member> conflict = {};
  /// Whether, for each member, the checker has confirmed a solution of the rest.
  bool is_minimal = false;
  /// The same for their turns alone. Without it, those are only a hint.
  std::optional<Certification> proof_of_turns = {};
  /// "s[1] in 1..10", for the declared variables that the conflict mentions.
  std::vector<std::string> domains = {};
  std::vector<Item> declarations = {};
};

/// The time limit and `Observer::should_stop_search` end it with the smallest set that is certified by then. It keeps
/// the conflict under the job's base, the rest without each member K under `BASE.without-K`, and the turns under
/// `BASE.turns`.
Explanation explain(const ExplainJob& job, Observer& observer);

struct WhyNot {
  /// Of the model with the expression. A conflict is with that, and not with a better objective.
  Explanation with;
  /// Of the model alone, if it has an objective and the expression can hold, or if a bundle is to be made.
  std::optional<Certification> without;
};

/// A solution with the expression is kept under the job's base, and the optimum without it under `BASE.without`.
WhyNot why_not(const ExplainJob& job, const std::string& expression, Observer& observer);

}  // namespace putlog
