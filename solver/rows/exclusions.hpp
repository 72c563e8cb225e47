// Which values of 0-1 variables exclude each other, and the rows that say so of a whole clique.
#pragma once

#include <boost/dynamic_bitset.hpp>

#include "solver/rows/row.hpp"

namespace putlog::solver {

/// A 0-1 variable at one of its values: twice the variable, plus one for the upper.
enum class Choice : std::uint32_t {};
constexpr Choice choice_of(VarId var, bool is_upper) { return Choice{2 * index_of(var) + (is_upper ? 1 : 0)}; }
constexpr VarId variable_of(Choice choice) { return VarId{index_of(choice) / 2}; }
constexpr bool is_upper(Choice choice) { return index_of(choice) % 2 != 0; }

using VertexSet = boost::dynamic_bitset<std::uint64_t>;

class Exclusions {
 public:
  /// Finds the choices that cannot be made in pairs within one of the rows.
  Exclusions(const RowDomains& domains, std::span<const RowRef> rows);

  bool empty() const { return groups_.empty(); }
  /// Unless it is known. `log` gives the step of the nogood of the two.
  void add_pair(Choice first, Choice second, FunctionRef<StepId()> log);
  /// For each of the choices, the places of those that it excludes.
  std::vector<VertexSet> graph_of(std::span<const Choice> choices) const;
  /// At most one of two or more choices, which exclude each other and have distinct variables.
  RowRef at_most_one(std::span<const Choice> clique);
  /// Adds choices to a clique, as far as rows of two terms allow.
  void extend(std::vector<Choice>& clique);
  /// Replaces the rows that exclude one pair each by those of cliques, which cover them.
  void merge_pairs(std::vector<RowRef>& rows);

 private:
  enum class GroupId : std::uint32_t {};
  struct Group {
    ExactRow::Multiple reason;
    std::vector<Choice> choices;
    Value least_weight;  // Dividing the row by it leaves room for one.
  };

  void add_group(const RowRef& row, Value sign);
  RowRef blank_row(std::span<const Choice> clique) const;
  const Group* common_group(std::span<const Choice> clique) const;
  RowRef not_both(Choice first, Choice second);

  const RowDomains& domains_;
  IdVector<GroupId, Group> groups_;
  IdVector<Choice, std::vector<GroupId>> groups_of_;
  IdVector<Choice, std::vector<Choice>> neighbours_;  // Sorted; from the groups of two.
  std::size_t steps_ = 0;
  HashMap<std::uint64_t, RowRef> pairs_;
  HashMap<std::uint64_t, RowRef> cliques_;  // By a hash of the choices.
};

}  // namespace putlog::solver
