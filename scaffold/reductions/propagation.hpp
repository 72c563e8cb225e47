// Unit propagation on the rows of a 0-1 program, by counting each row's slack. The presolver finds reductions with it,
// and the elaborator their hints.
#pragma once

#include <span>

#include "scaffold/reductions/row_algebra.hpp"

namespace putlog::opb {

class Propagation {
 public:
  struct Occurrence {
    RowId row;
    const Integer* weight;
  };
  struct Entry {
    Literal literal;
    std::optional<RowId> reason;
  };

  /// The program must not change while this lives.
  explicit Propagation(const Program& program);

  bool is_true(Literal literal) const { return places_[literal] != unassigned; }
  bool is_open(Literal literal) const { return !is_true(literal) && !is_true(~literal); }
  /// Of a true literal, on the trail.
  std::size_t place_of(Literal literal) const { return places_[literal]; }
  std::span<const Entry> trail() const { return trail_; }
  const std::optional<RowId>& conflict() const { return conflict_; }
  /// In the order of the rows.
  std::span<const Occurrence> occurrences(Literal literal) const {
    return {occurrences_.data() + starts_[index_of(literal)], occurrences_.data() + starts_[index_of(literal) + 1]};
  }
  /// The terms visited so far, as a measure of time that is the same in every run.
  std::uint64_t work() const { return work_; }

  /// Makes an open literal true.
  void assign(Literal literal, std::optional<RowId> reason = std::nullopt);
  /// Assigns what the rows force as they stand.
  void start();
  /// Follows the trail from this place on. False on a conflict.
  bool propagate(std::size_t from);
  /// Assigns the open literals, and propagates them. False on a conflict.
  bool assume(std::span<const Literal> literals);
  /// To a size at which there was no conflict.
  void backtrack(std::size_t size);

  /// Whether `better` gains as much as `worse` in every row, and costs no more.
  bool dominates(Literal better, Literal worse) const;

 private:
  static constexpr std::uint32_t unassigned = UINT32_MAX;

  void examine(RowId row);
  bool is_outweighed(Literal literal, Literal other) const;

  const Program& program_;
  std::vector<Occurrence> occurrences_;
  std::vector<std::size_t> starts_;
  IdVector<RowId, Integer> slacks_, heaviest_;
  IdVector<Literal, std::uint32_t> places_;
  std::vector<Entry> trail_;
  std::optional<RowId> conflict_;
  std::uint64_t work_ = 0;
};

}  // namespace putlog::opb
