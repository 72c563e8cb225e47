// What each reduction does to a program. The presolver, the scaffold's readers and the elaborator all replay it here,
// so they agree on the result. Whether a reduction is sound is for the elaborator and VeriPB to say.
#pragma once

#include <span>

#include "scaffold/reductions/lex_leader.hpp"
#include "scaffold/reductions/reduction.hpp"

namespace putlog::opb {

/// The literal is true, or equals another.
struct Elimination {
  Literal literal;
  std::optional<Literal> equal_to;

  /// One clause that says so, or two: from the literal to its equal, and back.
  std::vector<Row> clauses() const;
};

class Reducer {
 public:
  explicit Reducer(Program program);

  /// Throws an InputError for a reduction that is malformed, or out of its place.
  void check_form(const Reduction& reduction) const;
  void apply(const Reduction& reduction);
  /// Unless the program is an output, defines the eliminated variables again, so that a search finds their values too.
  Program finish() &&;

  const Program& program() const { return program_; }
  std::span<const Elimination> eliminations() const { return eliminations_; }
  /// Those that the next `substitute` will carry out.
  std::span<const Elimination> pending() const { return std::span(eliminations_).subspan(substituted_); }
  /// Null if the variable is not eliminated.
  const Elimination* elimination_of(VarId var) const {
    return places_[var] == kept ? nullptr : &eliminations_[places_[var]];
  }
  bool mentions_eliminated(const Row& row) const;
  void substitute(Row& row) const;
  /// One for each symmetry so far.
  std::span<const LexLeader> lex_leaders() const { return lex_leaders_; }

 private:
  static constexpr std::uint32_t kept = UINT32_MAX;

  void check_place(const Reduction& reduction) const;
  void eliminate(const Elimination& elimination);
  void add_lex_leader(const Reduction& symmetry);

  Program program_;
  std::vector<Elimination> eliminations_;
  std::size_t substituted_ = 0;
  IdVector<VarId, std::uint32_t> places_;  // For the variables of the file alone.
  IdVector<VarId, bool> is_pending_equal_;
  std::vector<Literal> order_;
  std::vector<LexLeader> lex_leaders_;
  bool is_output_ = false;
};

}  // namespace putlog::opb
