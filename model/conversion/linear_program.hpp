// An integer program as MPS and LP files state one, with every number exact.
#pragma once

#include <span>

#include "model/conversion/scaling.hpp"
#include "model/model.hpp"

namespace putlog::conversion {

enum class ColumnId : std::uint32_t {};

/// Nothing, if that side is open.
using Limit = std::optional<Rational>;

struct LinearProgram {
  struct Column {
    std::string name;
    std::size_t offset;
    bool is_integer = false;
    Limit lower = Rational(0), upper = {};
    bool has_stated_lower = false;
    bool may_be_zero = false;  // Whatever its bounds.
  };
  using Terms = std::vector<std::pair<Rational, ColumnId>>;
  struct Row {
    std::string name;
    std::size_t offset;
    Terms terms = {};
    Limit lower = {}, upper = {};
    /// If there is one, the row holds only when that column has that value.
    std::optional<std::pair<ColumnId, bool>> indicator = {};
  };

  IdVector<ColumnId, Column> columns;
  NameMap<ColumnId> column_names;
  std::vector<Row> rows;
  Row objective{"", 0};
  Rational objective_constant;
  bool is_maximised = false;
  bool has_doubles = false;  // Then long numbers are read as MiniZinc's are.

  /// Adds it, if it is new.
  ColumnId column(std::string_view name, std::size_t offset);
  Limit meant_by(const Limit& written, Place place) const;
  bool has_objective() const;
  /// "room: 0.1 a + 0.2 b <= 0.3", with only the first terms of a long row.
  std::string describe(const Row& row) const;
};

/// A bound or a side of a row. By these formats' convention, 1e20 and beyond is infinite too.
struct Side {
  Limit number;
  bool is_negative;

  Limit as_lower(Place place) const;
  Limit as_upper(Place place) const;
};
std::optional<Side> parse_side(std::string_view text);

std::string lower_case(std::string_view text);

/// In the free form, or else the fixed one.
LinearProgram read_mps(const Source& source);
/// In the form of CPLEX.
LinearProgram read_lp(const Source& source);

}  // namespace putlog::conversion
