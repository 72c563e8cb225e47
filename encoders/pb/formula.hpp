#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "encoders/pb/inequality.hpp"
#include "support/function_ref.hpp"
#include "support/output_file.hpp"

namespace putlog::pb {

/// The shortest names that VeriPB accepts: two characters for the first 1,612 variables.
std::string short_name(std::size_t number);

/// Writes an OPB file row by row, and remembers the names of its variables.
class Formula {
 public:
  using IsWanted = std::function<bool(Line)>;

  /// Without a file, the rows are only counted. So are those that are not wanted.
  explicit Formula(OutputFile* file, IsWanted is_wanted = {}) : file_(file), is_wanted_(std::move(is_wanted)) {}

  /// An empty name asks for a short one.
  Variable add_variable(std::string name);
  /// The objective to minimise is the sum less the degree. It must come before the rows.
  /// `as_maximum` writes its negation after `max:`, which means the same.
  void set_objective(const Inequality& objective, bool as_maximum = false);
  /// Refuses so many more rows if they would pass the limit, before they take any memory.
  void require_room_for(__int128 rows) const;
  /// Gives the row its number, and makes it only if it is to be written.
  Line add(FunctionRef<Inequality()> make);
  void add_comment(std::string_view text);
  /// Writes someone else's formula as it is. `set_row_count` must then say where its numbers end.
  void copy(std::string_view text);
  void set_row_count(std::size_t count) { rows_ = count; }

  std::size_t variable_count() const { return names_.size(); }
  std::size_t row_count() const { return rows_; }
  std::size_t wanted_row_count() const { return rows_ - unwanted_rows_; }
  const std::string& name(Variable variable) const { return names_[variable]; }
  std::size_t longest_name() const { return longest_name_; }
  void append(std::string& text, Literal literal) const;

 private:
  void append_terms(const Inequality& inequality);
  void write_line();

  OutputFile* file_;
  IsWanted is_wanted_;
  IdVector<Variable, std::string> names_;
  std::size_t longest_name_ = 0;
  std::size_t rows_ = 0, unwanted_rows_ = 0;
  std::string line_;
  bool is_mid_line_ = false;
};

}  // namespace putlog::pb
