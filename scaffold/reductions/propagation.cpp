#include "scaffold/reductions/propagation.hpp"

#include <algorithm>
#include <numeric>

namespace putlog::opb {

Propagation::Propagation(const Program& program)
    : program_(program), starts_(2 * program.names.size() + 1), places_(2 * program.names.size(), unassigned) {
  for (const Row& row : program.rows) {
    slacks_.push_back(row.slack());
    heaviest_.push_back(row.terms.empty() ? 0 : std::ranges::max_element(row.terms, {}, &Term::weight)->weight);
    for (const Term& term : row.terms) ++starts_[index_of(term.literal)];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  occurrences_.resize(starts_.back());
  for (const RowId row : program.rows.ids() | std::views::reverse) {
    for (const Term& term : program.rows[row].terms)
      occurrences_[--starts_[index_of(term.literal)]] = {row, &term.weight};
    if (slacks_[row].is_negative()) conflict_ = row;
  }
}

void Propagation::assign(Literal literal, std::optional<RowId> reason) {
  places_[literal] = size32(trail_);
  trail_.push_back({literal, reason});
  work_ += 1 + occurrences(~literal).size();
  for (const auto& [row, weight] : occurrences(~literal)) {
    slacks_[row] -= *weight;
    if (slacks_[row].is_negative() && !conflict_) conflict_ = row;
  }
}

void Propagation::examine(RowId row) {
  if (slacks_[row] >= heaviest_[row]) return;
  work_ += program_.rows[row].terms.size();
  for (const auto& [weight, literal] : program_.rows[row].terms) {
    if (conflict_) return;
    if (is_open(literal) && weight > slacks_[row]) assign(literal, row);
  }
}

void Propagation::start() {
  for (const RowId row : program_.rows.ids()) examine(row);
}

bool Propagation::propagate(std::size_t from) {
  for (; from < trail_.size() && !conflict_; ++from) {
    for (const Occurrence& occurrence : occurrences(~trail_[from].literal)) examine(occurrence.row);
  }
  return !conflict_;
}

bool Propagation::assume(std::span<const Literal> literals) {
  const std::size_t size = trail_.size();
  for (const Literal literal : literals) assign(literal);
  return propagate(size);
}

void Propagation::backtrack(std::size_t size) {
  for (; trail_.size() > size; trail_.pop_back()) {
    places_[trail_.back().literal] = unassigned;
    for (const auto& [row, weight] : occurrences(~trail_.back().literal)) slacks_[row] += *weight;
  }
  if (conflict_ && !slacks_[*conflict_].is_negative()) conflict_.reset();
}

bool Propagation::is_outweighed(Literal literal, Literal other) const {
  return std::ranges::all_of(occurrences(literal), [&](const Occurrence& own) {
    const auto found = std::ranges::lower_bound(occurrences(other), own.row, {}, &Occurrence::row);
    return found != occurrences(other).end() && found->row == own.row && *found->weight >= *own.weight;
  });
}

bool Propagation::dominates(Literal better, Literal worse) const {
  return is_outweighed(worse, better) && is_outweighed(~better, ~worse) &&
         cost_of(program_, better) <= cost_of(program_, worse);
}

}  // namespace putlog::opb
