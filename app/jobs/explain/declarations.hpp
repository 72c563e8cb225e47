#pragma once

#include "app/jobs/explain/parts.hpp"

namespace putlog {

/// The declarations that a conflict of these pieces needs: each domain without which it seems to have a solution, and
/// each definition that it uses. Nothing of that is certified.
std::vector<Item> needed_declarations(const Pieces& pieces, std::span<const GroupId> conflict, Trials& trials);

}  // namespace putlog
