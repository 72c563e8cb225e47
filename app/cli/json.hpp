#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "app/cli/console.hpp"

namespace putlog::cli {

using Json = nlohmann::ordered_json;

template <typename Number>
Json or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

/// In the user's units. It is exact if it is whole.
inline Json in_unit(const Unit& unit, std::optional<Value> value) {
  if (!value) return {};
  const std::optional<Value> whole = unit.whole(*value);
  return whole ? Json(*whole) : Json(unit.approximate(*value));
}

/// On one line. A name that is not UTF-8 gets replacement characters.
inline void print_json(const Json& json) { print(json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n'); }

}  // namespace putlog::cli
