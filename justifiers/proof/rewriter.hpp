// The rules of VeriPB that change the problem: redundance, dominance, objective updates and checked deletion.
//
// They depend on what the checker holds at that moment, so they are written straight to the proof, before any fragment.
#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "encoders/pb/formula.hpp"

namespace putlog::pb {

/// A multiple of a line, or of the axiom that a literal is not negative.
struct Multiple {
  std::variant<Line, Literal> of;
  Integer times = 1;
};
using Sum = std::vector<Multiple>;

/// A literal becomes another, or true.
struct Mapping {
  Literal from;
  std::variant<std::monostate, Literal> to = {};
};
using Witness = std::vector<Mapping>;

class Rewriter {
 public:
  /// The formula gives the names, and `rows` the numbers that are taken.
  Rewriter(const Formula& formula, std::size_t rows, OutputFile& proof)
      : formula_(formula), proof_(proof), last_(rows) {}

  std::size_t last_number() const { return last_; }

  Line rup(const Inequality& claim, std::span<const Line> hints);
  Line add_up(const Sum& sum);
  Line saturate_and_divide(Line line, const Integer& divisor);
  Line divide(const Sum& sum, const Integer& divisor);
  /// Starts a proof of the claim by contradiction, and gives its negation. Only sums may follow, until the end.
  Line suppose_opposite(const Inequality& claim);
  /// Gives the claim.
  Line end_supposition(const Sum& contradiction);

  /// A row that the witness changes, and a sum that shows that it still holds. `Line::none` stands for the objective,
  /// which must get no worse.
  struct Repair {
    Line row;
    Sum sum;
  };
  /// The witness turns any solution that breaks the claim into one that is as good, and keeps it.
  Line by_redundance(const Inequality& claim, const Witness& witness, std::span<const Repair> repairs = {});

  /// Compares the variables as the digits of a binary number. No variable of the formula starts with `prefix`.
  void load_order(std::span<const Term> digits, std::string_view prefix);
  void unload_order();
  /// The claim is that the witness, which is a symmetry, does not make that number smaller.
  Line by_dominance(const Inequality& claim, const Witness& witness);

  /// Adds terms of either sign, whose sum is zero by propagation.
  void add_to_objective(std::span<const Term> terms);
  /// Makes a derived line a row of the problem.
  Line keep(Line line);
  void discard(std::span<const Line> derived);
  /// Removes a row, so many times whose negation contradicts the sum.
  void remove_implied(Line row, Sum sum, const Integer& negation_times = 1);
  /// Removes a row that making the literal true satisfies at no cost.
  void remove_definition(Line row, Literal satisfying);

 private:
  Line next() { return id_at<Line>(++last_); }
  void put(std::string_view word) { text_.append(word).append(1, ' '); }
  void put(Line line);
  void put(Literal literal);
  void put_number(const Integer& number);
  void put_terms(std::span<const Term> terms);
  void put_claim(std::string_view rule, const Inequality& claim);
  void put_witness(const Witness& witness);
  void put_sum(std::span<const Multiple> sum);
  /// Ends a subproof with a sum that is a contradiction.
  void refute(const Sum& sum);
  void end();

  const Formula& formula_;
  OutputFile& proof_;
  std::size_t last_;
  std::string text_;
};

}  // namespace putlog::pb
