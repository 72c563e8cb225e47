#pragma once

#include "model/model.hpp"

namespace putlog {

struct PartPlace {
  ConstraintId constraint;
  std::uint32_t part;
};

/// Visits each part of one family, with its place.
template <typename Family>
void for_each_part(const Model& model, const auto& visit) {
  for (const ConstraintId id : model.constraints.ids()) {
    for (std::uint32_t number = 0; const Part& part : model.constraints[id].parts) {
      if (const auto* const found = std::get_if<Family>(&part)) visit(*found, PartPlace{id, number});
      ++number;
    }
  }
}

}  // namespace putlog
