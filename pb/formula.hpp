#pragma once

#include <string>
#include <string_view>

#include "pb/inequality.hpp"
#include "support/output_file.hpp"

namespace putlog::pb {

/// The shortest names that VeriPB accepts: two characters for the first 1,612 variables.
std::string short_name(std::size_t number);

/// Writes an OPB file row by row, and remembers the names of its variables.
class Formula {
 public:
  /// Without a file, the rows are only counted.
  explicit Formula(OutputFile* file) : file_(file) {}

  /// An empty name asks for a short one.
  Variable add_variable(std::string name);
  /// The objective to minimise is the sum less the degree. It must come before the rows.
  void set_objective(const Inequality& objective);
  /// A trivial inequality is not written.
  Line add(const Inequality& inequality);
  void add_comment(std::string_view text);

  std::size_t variable_count() const { return names_.size(); }
  std::size_t row_count() const { return rows_; }
  const std::string& name(Variable variable) const { return names_[variable]; }
  std::size_t longest_name() const { return longest_name_; }
  void append(std::string& text, Literal literal) const;

 private:
  void append_terms(const Inequality& inequality);
  void write_line();

  OutputFile* file_;
  IdVector<Variable, std::string> names_;
  std::size_t longest_name_ = 0;
  std::size_t rows_ = 0;
  std::string line_;
};

}  // namespace putlog::pb
