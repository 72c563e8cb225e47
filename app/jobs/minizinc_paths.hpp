// With --keep-paths, MiniZinc annotates each flat item with the expressions that led to it.
#pragma once

#include <string_view>
#include <vector>

namespace putlog {

struct PathStep {
  std::string_view file;
  std::size_t line = 0, column = 0;
  std::string_view what;  // "ca|forall" for a call, "i=3" for a loop's variable.
};

/// Outermost first. Empty if the item has no path.
std::vector<PathStep> path_of(std::string_view flat_item);

}  // namespace putlog
