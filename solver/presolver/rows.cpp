// Reductions of single rows, and of rows over the same literals.
#include <algorithm>

#include "solver/presolver/log.hpp"

namespace putlog::presolver {
namespace {

using opb::Reduction;
using opb::Row;
using opb::RowId;

/// Keeps the comparisons linear when many rows have the same literals and none implies another.
constexpr std::size_t most_rivals = 16;

void keep_only(RowId contradiction, Log& log) {
  for (const RowId row : log.program().rows.ids()) {
    if (row != contradiction && !log.program().rows[row].is_trivial())
      log.add({Reduction::Kind::redundant, {}, {row, contradiction}});
  }
}

void remove_parallel_rows(Log& log) {
  const auto& rows = log.program().rows;
  const auto remove_if_implied = [&](RowId row, RowId by) {
    if (rows[row].is_trivial() || rows[by].is_trivial() || !opb::find_implication(rows[by], rows[row])) return false;
    log.add({Reduction::Kind::redundant, {}, {row, by}});
    return true;
  };
  HashMap<std::uint64_t, std::vector<RowId>> by_literals;
  for (const RowId row : rows.ids()) {
    if (rows[row].is_trivial()) continue;
    std::vector<RowId>& rivals = by_literals[hash_of_literals(rows[row])];
    if (std::ranges::any_of(rivals, [&](RowId rival) { return remove_if_implied(row, rival); })) continue;
    std::erase_if(rivals, [&](RowId rival) { return remove_if_implied(rival, row); });
    if (rivals.size() < most_rivals) rivals.push_back(row);
  }
}

bool is_loose(const Row& row) {
  return common_divisor(row) != 1 ||
         std::ranges::any_of(row.terms, [&](const opb::Term& term) { return term.weight > row.degree; });
}

}  // namespace

void reduce_rows(Log& log) {
  const auto& rows = log.program().rows;
  for (const RowId row : rows.ids()) {
    if (rows[row].slack().is_negative()) return keep_only(row, log);
  }
  remove_parallel_rows(log);
  for (const RowId row : rows.ids()) {
    if (is_loose(rows[row])) log.add({Reduction::Kind::tighten, {}, {row}});
  }
}

}  // namespace putlog::presolver
