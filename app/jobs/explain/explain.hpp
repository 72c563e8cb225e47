// Why a model has no solution, or no better one: a set of its own constraint items that cannot hold together, and from
// which none can be dropped.
#pragma once

#include "app/jobs/certify.hpp"
#include "app/jobs/explain/items.hpp"

namespace putlog {

struct ExplainJob {
  ModelFiles files;
  std::filesystem::path veripb;
  /// Keeps the conflict's flat model and certificate under this base, and those of the rest without each member K
  /// under `BASE.without-K`.
  std::optional<std::filesystem::path> base = {};
  TimeLimit limit = TimeLimit();
  bool holds_parts = false;  // As for `certify`.
};

struct Explanation {
  struct Member {
    Item item;
    /// Where the item has loops: the rounds that are enough for the conflict. They are not certified.
    std::vector<std::string> loop_values = {};
    /// A solution of the other members, which shows that this one is needed.
    std::optional<Certification> witness = {};
  };

  std::optional<Certification> whole = {};
  /// The same, if the model has a solution. When optimising, the conflict is then with a better objective.
  std::optional<Certification> solved = {};
  /// That the members alone have no solution, or no better one. Without it, `conflict` is empty and means nothing.
  std::optional<Certification> proof = {};
  std::vector<Member> conflict = {};
  /// Whether, for each member, the checker has confirmed a solution of the rest.
  bool is_minimal = false;
  /// "s[1] in 1..10", for the declared variables that the conflict mentions.
  std::vector<std::string> domains = {};
};

/// The time limit and `Observer::should_stop_search` end it with the smallest set that is certified by then.
Explanation explain(const ExplainJob& job, Observer& observer);

}  // namespace putlog
