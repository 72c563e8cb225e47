// Solutions in FlatZinc's output format.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/model.hpp"

namespace putlog {

inline constexpr std::string_view search_complete_line = "==========\n";
inline constexpr std::string_view unsatisfiable_line = "=====UNSATISFIABLE=====\n";
inline constexpr std::string_view unknown_line = "=====UNKNOWN=====\n";

/// The outputs, then the line of dashes.
std::string format_solution(const Model& model, const Assignment& values);

/// Solutions that differ on the output variables. A certificate of an enumeration is about such a list.
class SolutionList {
 public:
  explicit SolutionList(const Model& model);

  /// Takes the values of the output variables. False, and no change, if the list has them already.
  bool add(const Assignment& values);

  std::optional<std::size_t> find(const Assignment& values) const;
  std::size_t size() const { return size_; }
  /// An atom `x == v` for each of `Model::output_variables`.
  std::vector<Atom> operator[](std::size_t index) const;

 private:
  std::uint64_t hash_of(const Assignment& values) const;

  std::vector<VarId> vars_;
  std::vector<Value> values_;
  std::size_t size_ = 0;
  std::unordered_multimap<std::uint64_t, std::size_t> by_hash_;
};

}  // namespace putlog
