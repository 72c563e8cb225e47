#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace putlog {

struct ConstraintItem {
  std::size_t begin, end;  // From the keyword to past the semicolon.
  std::string name;
};

/// The `constraint` items of a text in MiniZinc or FlatZinc, which must be well formed.
std::vector<ConstraintItem> constraint_items_of(std::string_view text);

}  // namespace putlog
