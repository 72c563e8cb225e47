#pragma once

#include <algorithm>
#include <vector>

namespace putlog {

/// Offers `accept` the set without a run of its members, which then stays out if it says so. The runs are half as long
/// each time, down to `shortest`.
template <typename Id>
void drop_runs(std::vector<Id> set, std::size_t shortest, const auto& accept, auto should_stop) {
  for (std::size_t run = set.size() / 2; run >= shortest; run /= 2) {
    for (std::size_t first = 0; first < set.size() && !should_stop();) {
      std::vector<Id> rest = set;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(first),
                 rest.begin() + static_cast<std::ptrdiff_t>(std::min(first + run, rest.size())));
      if (accept(rest)) {
        set = std::move(rest);
      } else {
        first += run;
      }
    }
  }
}

}  // namespace putlog
