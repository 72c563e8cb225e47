// The report's figures, as markup that its style sheet colours.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace putlog::batch {

inline constexpr std::array<std::string_view, 4> stage_names = {"solve", "elaborate", "check", "other"};
using StageSeconds = std::array<double, stage_names.size()>;

/// How many jobs were solved, elaborated and checked within each time.
std::string cactus_plot(const std::vector<StageSeconds>& jobs);
/// Each stage's share of the total time.
std::string stage_bars(const std::vector<StageSeconds>& jobs);

}  // namespace putlog::batch
