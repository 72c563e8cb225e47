#include "support/runtime/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace putlog {
namespace {

bool is_allowed = false;

constexpr std::string_view clear_line = "\r\x1B[K";

void draw(std::string_view text) { std::fputs(fmt::format("{}{}", clear_line, text).c_str(), stderr); }

std::string clock_time(double seconds) {
  const auto whole = std::lround(seconds);
  return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

}  // namespace

void Progress::allow() { is_allowed = true; }

Progress::Progress(std::string stage)
    : stage_(std::move(stage)), on_terminal_(is_allowed && isatty(STDERR_FILENO) != 0) {}

void Progress::show(double fraction, std::string_view detail) {
  if (!is_due()) return;
  fraction = std::clamp(fraction, 0.0, 1.0);
  constexpr std::size_t width = 24;
  const std::string bar(static_cast<std::size_t>(fraction * width), '#');
  const std::string left = fraction < 1e-4 ? "?" : clock_time(stopwatch_.seconds() * (1 - fraction) / fraction);
  draw(fmt::format("{} [{:<{}}] {:3.0f}%  {} left  {}", stage_, bar, width, 100 * fraction, left, detail));
}

void Progress::show_detail(std::string_view detail) {
  if (is_due()) draw(fmt::format("{} {}  {}", stage_, clock_time(stopwatch_.seconds()), detail));
}

void Progress::erase() {
  if (drawn_) draw("");
  drawn_ = false;
}

bool Progress::is_due() {
  if (!on_terminal_ || stopwatch_.seconds() < next_draw_) return false;
  next_draw_ = stopwatch_.seconds() + 0.1;
  drawn_ = true;
  return true;
}

}  // namespace putlog
