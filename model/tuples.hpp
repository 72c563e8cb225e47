#pragma once

#include <span>
#include <vector>

#include "model/value.hpp"

namespace putlog {

/// The rows of a table, sorted and distinct, in one block.
class Tuples {
 public:
  /// `values` lists the rows one after another, in any order and perhaps repeated. The arity is one or more.
  Tuples(std::size_t arity, std::span<const Value> values);

  std::size_t size() const { return values_.size() / arity_; }
  std::span<const Value> operator[](std::size_t row) const { return std::span(values_).subspan(row * arity_, arity_); }
  bool contains(std::span<const Value> tuple) const;

  friend auto operator<=>(const Tuples&, const Tuples&) = default;

 private:
  std::size_t arity_;
  std::vector<Value> values_;
};

}  // namespace putlog
