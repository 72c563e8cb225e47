#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "model/model.hpp"

namespace putlog {

/// Distinct variables that have as many values as they number, read as each vertex's successor.
struct Successors {
  std::span<const VarId> vars;
  Value first;

  std::uint32_t size() const { return size32(vars); }
  Atom arc(std::size_t from, std::size_t to) const { return equal(vars[from], first + static_cast<Value>(to)); }
};

/// Of a circuit, or of an all-different such as a subcircuit has.
inline std::optional<Successors> successors_in(const Part& part, const Model& model) {
  const auto* const all_different = std::get_if<AllDifferent>(&part);
  const auto* const circuit = std::get_if<Circuit>(&part);
  if (circuit == nullptr && (all_different == nullptr || !all_different->exceptions.empty())) return std::nullopt;
  const std::span<const VarId> vars = circuit != nullptr ? circuit->successors : all_different->vars;
  if (vars.empty()) return std::nullopt;
  Interval values = model.domain(vars.front()).hull();
  for (const VarId var : vars)
    values = {std::min(values.lower, model.domain(var).lower()), std::max(values.upper, model.domain(var).upper())};
  const bool fits = values.size() == vars.size() && (circuit == nullptr || circuit->first == values.lower);
  return fits ? std::optional(Successors{vars, values.lower}) : std::nullopt;
}

}  // namespace putlog
