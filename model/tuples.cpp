#include "model/tuples.hpp"

#include <algorithm>
#include <ranges>

namespace putlog {

Tuples::Tuples(std::size_t arity, std::span<const Value> values) : arity_(arity) {
  std::vector<std::span<const Value>> rows;
  rows.reserve(values.size() / arity);
  for (; !values.empty(); values = values.subspan(arity)) rows.push_back(values.first(arity));
  std::ranges::sort(rows, std::ranges::lexicographical_compare);
  rows.erase(std::ranges::unique(rows, std::ranges::equal).begin(), rows.end());
  values_.reserve(rows.size() * arity);
  for (const std::span<const Value> row : rows) values_.insert(values_.end(), row.begin(), row.end());
}

bool Tuples::contains(std::span<const Value> tuple) const {
  const auto rows = std::views::iota(std::uint32_t{0}, static_cast<std::uint32_t>(size()));
  const auto found = std::ranges::partition_point(
      rows, [&](std::uint32_t row) { return std::ranges::lexicographical_compare((*this)[row], tuple); });
  return found != rows.end() && std::ranges::equal((*this)[*found], tuple);
}

}  // namespace putlog
