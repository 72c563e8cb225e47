#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "checker/gate/gate.hpp"

namespace putlog {

/// One run of VeriPB. The formulas are files that trusted code wrote.
struct Check {
  std::filesystem::path formula;
  gate::Proof proof;
  std::filesystem::path output = {};  // The formula that the proof ends in, if it says so.
};

/// Called now and then during a long wait, with a guess of the fraction that is done. It may throw to end the wait.
using OnWait = std::function<void(double fraction)>;

/// The one that the user named, or else $VERIPB, or else the first in the usual places.
std::filesystem::path find_veripb(std::optional<std::string> named = {});

/// Returns only if VeriPB, for every check, exits with 0, prints the expected verdict and warns of nothing.
void run_veripb(const std::filesystem::path& veripb, std::span<const Check> checks, const OnWait& on_wait = {});

/// Whether this VeriPB accepts a false proof in which a sum overflows, as it does unless it is built to check for that.
bool is_fooled_by_overflow(const std::filesystem::path& veripb);

}  // namespace putlog
