// Why values cannot be assigned within their counts, found by matching. The solver explains with it, and the justifier
// argues from it.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model/parts.hpp"
#include "model/reasoning/matching.hpp"
#include "support/sort.hpp"

namespace putlog {

/// Places in a part's variables and in its values.
struct FlowViolation {
  std::vector<Matching::Vertex> vars, values;
};

/// The two matchings of a global cardinality, which is feasible exactly if both exist. `Domains` has `lower`, `upper`
/// and `contains` for a variable, and `is_within(var, sorted values)`.
template <typename Domains>
class CardinalityFlow {
 public:
  CardinalityFlow(const Cardinality& part, const Domains& domains, Matching& matching)
      : part_(part), domains_(domains), matching_(matching) {}

  /// Variables confined to values that cannot occur so often. A last right vertex stands for all other values.
  std::optional<FlowViolation> too_many_variables() {
    std::vector<std::int64_t> capacities;
    capacities.reserve(part_.counts.size() + 1);
    for (const VarId count : part_.counts) capacities.push_back(domains_.upper(count));
    capacities.push_back(std::ssize(part_.vars));
    matching_.reset(capacities);
    for (const VarId var : part_.vars) {
      matching_.add_left();
      for (Matching::Vertex value = 0; value < part_.values.size(); ++value) {
        if (domains_.contains(var, part_.values[value])) matching_.add_edge(value);
      }
      if (!domains_.is_within(var, part_.values)) matching_.add_edge(size32(part_.values));
    }
    if (matching_.match_all()) return std::nullopt;
    return FlowViolation{{matching_.crowded().begin(), matching_.crowded().end()},
                         {matching_.full().begin(), matching_.full().end()}};
  }

  /// Values that must occur more often than the variables that have them number. A left vertex is one occurrence.
  std::optional<FlowViolation> too_few_variables() {
    matching_.reset(part_.vars.size(), 1);
    for (Matching::Vertex value = 0; value < part_.values.size(); ++value) {
      for (Value copy = 0; copy < domains_.lower(part_.counts[value]) && occurrences_.size() <= part_.vars.size();
           ++copy) {
        matching_.add_left();
        occurrences_.push_back(value);
        for (Matching::Vertex var = 0; var < part_.vars.size(); ++var) {
          if (domains_.contains(part_.vars[var], part_.values[value])) matching_.add_edge(var);
        }
      }
    }
    if (matching_.match_all()) return std::nullopt;
    FlowViolation violation{{matching_.full().begin(), matching_.full().end()}, {}};
    for (const Matching::Vertex left : matching_.crowded()) violation.values.push_back(occurrences_[left]);
    sort_unique(violation.values);
    return violation;
  }

  /// The value of each left vertex of the second matching.
  const std::vector<Matching::Vertex>& occurrences() const { return occurrences_; }

 private:
  const Cardinality& part_;
  const Domains& domains_;
  Matching& matching_;
  std::vector<Matching::Vertex> occurrences_;
};

}  // namespace putlog
