#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>

namespace putlog {

/// A segment need only show that what it leaves follows, so it may drop rows without showing that they are implied.
enum class Deletion { checked, unchecked };

/// One run of VeriPB, and the line that it must print.
struct Check {
  std::filesystem::path formula;
  std::filesystem::path proof;
  std::string verdict;
  std::filesystem::path reduced = {};  // The formula that the proof ends in, if it says so.
  Deletion deletion = Deletion::checked;
};

/// Called now and then during a long wait, with a guess of the fraction that is done. It may throw to end the wait.
using OnWait = std::function<void(double fraction)>;

/// The one that the user named, or else $VERIPB, or else the first in the usual places.
std::filesystem::path find_veripb(std::optional<std::string> named = {});

/// Returns only if VeriPB, for every check, exits with 0, prints the expected verdict and warns of nothing.
void run_veripb(const std::filesystem::path& veripb, std::span<const Check> checks, const OnWait& on_wait = {});

}  // namespace putlog
