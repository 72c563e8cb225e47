#include "checker/tool.hpp"

#include <fmt/format.h>

#include <charconv>

#include "support/error.hpp"
#include "support/process.hpp"

namespace putlog {
namespace {

/// The numbers after the first "version ", of which there must be two at least.
std::optional<Version> version_in(std::string_view text) {
  constexpr std::string_view label = "version ";
  const std::size_t start = text.find(label);
  if (start == std::string_view::npos) return std::nullopt;
  Version version{};
  std::size_t parts = 0;
  for (const char *at = text.data() + start + label.size(), *end = text.data() + text.size(); parts < version.size();) {
    const auto [next, problem] = std::from_chars(at, end, version[parts]);
    if (problem != std::errc{}) break;
    ++parts;
    if (next == end || *next != '.') break;
    at = next + 1;
  }
  return parts >= 2 ? std::optional(version) : std::nullopt;
}

}  // namespace

std::optional<Version> version_of(const std::filesystem::path& program) {
  constexpr int patience_milliseconds = 10'000;
  Process asking({program, "--version"});
  if (!asking.ends_within(patience_milliseconds)) return std::nullopt;
  const ProcessResult answer = asking.wait();
  return version_in(answer.output + answer.errors);
}

void refuse_if_too_old(const Tool& tool, const std::filesystem::path& program, std::optional<Version> version) {
  if (version && *version < tool.oldest_version) {
    throw EnvironmentError("{} is {} {}, and putlog needs {} or later; {}", program.string(), tool.name,
                           fmt::join(*version, "."), fmt::join(tool.oldest_version, "."), tool.install_advice);
  }
}

}  // namespace putlog
