// What a family's justifier must find again among its rows and flags. Most need nothing but the rows.
#pragma once

#include <variant>

#include "encoders/row.hpp"

namespace putlog {

using Layout = std::variant<std::monostate>;

}  // namespace putlog
