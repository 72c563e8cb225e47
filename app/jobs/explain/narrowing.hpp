#pragma once

#include "app/jobs/explain/explain.hpp"
#include "app/jobs/explain/parts.hpp"

namespace putlog {

/// Adds the turns, the domains and the declarations to the explanation of a conflict of these items.
void narrow(const Items& items, std::span<const ItemId> conflict, Parts& parts, Trials& trials, Explanation& result);

}  // namespace putlog
