// The lines of the SAT, MaxSAT and pseudo-Boolean competitions, and MiniSat's result file.
#pragma once

#include "checker/judging/printed_answer.hpp"

namespace putlog {

class CompetitionLines {
 public:
  CompetitionLines(const Source& source, const Model& model);

  /// False if it is no such line. It must be a piece of the source's text.
  bool take(std::string_view line);
  /// The values are read last, since only all of them together tell bits from literals.
  void add_to(PrintedAnswer& answer) const;

 private:
  using Words = std::vector<std::string_view>;

  void take_status(std::string_view word);
  bool are_bits() const;
  std::vector<PrintedSolution> read_bits() const;
  std::vector<PrintedSolution> read_literals() const;
  /// Whether this is `xN` for an N that the file numbers, but does not use.
  bool is_unused(const std::string& name) const;
  std::size_t offset_of(std::string_view word) const {
    return static_cast<std::size_t>(word.data() - source_.text.data());
  }

  const Source& source_;
  const Model& model_;
  std::size_t highest_used_ = 0, highest_declared_ = 0;
  std::vector<Words> value_lines_;
  std::optional<std::string_view> objective_, claim_of_solution_;
  std::optional<PrintedAnswer::Ending> ending_;
};

}  // namespace putlog
