// What a family's justifier must find again among its rows and flags. The simpler families need only the rows.
#pragma once

#include <map>
#include <optional>
#include <variant>

#include "encoders/row.hpp"

namespace putlog {

/// A row's place among those of its part. An equation is two rows: at least, then at most.
enum class RowId : std::uint32_t {};

constexpr RowId operator+(RowId row, std::size_t offset) { return id_at<RowId>(index_of(row) + offset); }

struct Reified {
  Atom flag;
  RowId if_true, if_false;
};

/// A flag that several parts may use. Its two rows are numbered among those of the whole model.
struct SharedFlag {
  Atom flag;
  std::size_t if_true, if_false;
};

/// Only for a long array of constants.
struct ElementLayout {
  struct Support {
    RowId some_index;          // With the value as the result, the index is one of its places.
    std::optional<RowId> gap;  // The result does not lie between the value before and this one.
  };
  std::map<Value, Support> values;
};

struct ProductLayout {
  /// One bit of the multiplier, and the equations that make its partial product the multiplicand or zero.
  struct Bit {
    VarId bit, partial;
    RowId if_set, if_clear;
  };
  VarId multiplier, multiplicand;
  std::vector<Bit> bits;  // Empty for a multiplier with two values, which has an equation for each.
  RowId sum;
};

struct AllDifferentLayout {
  /// At most one variable takes the value. Empty if the variables are compared in pairs.
  std::map<Value, RowId> by_value;
  /// For variables `i < j`, at `j * (j - 1) / 2 + i`: the first of two rows.
  std::vector<RowId> by_pair;
  /// How many rows before the first pair of each `j` say whether it is an exception.
  std::size_t exception_rows = 0;
};

struct TableLayout {
  struct Support {
    std::vector<std::uint32_t> tuples;
    RowId row;  // Without the value, none of those tuples is chosen.
    // Only in a column of many values.
    std::optional<RowId> some_tuple = {};  // With the value, one of them is.
    std::optional<RowId> gap = {};         // The variable does not lie between the value before and this one.
  };
  std::vector<Atom> chosen;
  std::vector<std::map<Value, Support>> columns;
  RowId some_tuple;
};

struct DisjunctionLayout {
  struct Case {
    Atom holds;
    RowId first_row, end_row;
  };
  std::vector<Case> cases;
  RowId some_case;
};

struct MddLayout {
  struct Node {
    Atom is_visited;
    RowId first_row;  // One for each of its edges, then the row that it has one.
  };
  IdVector<NodeId, Node> nodes;
};

struct KnapsackLayout {
  /// The sums of the first 1, 2, ... terms of the combined equation. They are names only, and add nothing to the
  /// formula.
  std::vector<VarId> partial_sums;
};

struct CumulativeLayout {
  /// Of one task, as seen from the start of another.
  struct Pair {
    SharedFlag has_started, has_not_ended;
    Atom is_running;
    RowId first_row, end_row;  // The rows that make these two into a share of the load.
  };
  std::vector<std::vector<Pair>> pairs;  // [the task seen][the task that starts]
  std::vector<RowId> loads;
};

struct DisjunctiveLayout {
  std::vector<RowId> pairs;  // The first row of each, and one more marks the end.
};

struct CircuitLayout {
  std::size_t range_rows;
  AllDifferentLayout all_different;
  std::vector<VarId> positions;
  std::vector<std::map<Value, RowId>> steps;  // For each vertex and successor, the equation on their positions.
};

struct SubgraphLayout {
  AllDifferentLayout all_different;
  std::vector<std::map<Value, RowId>> edges;  // For each vertex and image, the first of a row for each neighbour.
};

using Layout =
    std::variant<std::monostate, ElementLayout, ProductLayout, AllDifferentLayout, TableLayout, DisjunctionLayout,
                 MddLayout, KnapsackLayout, CumulativeLayout, DisjunctiveLayout, CircuitLayout, SubgraphLayout>;

}  // namespace putlog
