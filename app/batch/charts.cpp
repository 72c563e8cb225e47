#include "app/batch/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace putlog::batch {
namespace {

constexpr double shortest_seconds = 1e-3;

/// Jobs along the bottom, and seconds up the side in powers of ten.
struct CactusAxes {
  static constexpr double left = 62, right = 580, top = 12, bottom = 250;
  std::size_t jobs;
  int least_power, most_power;

  double x(std::size_t count) const {
    return left + (right - left) * static_cast<double>(count) / static_cast<double>(jobs);
  }
  double y(double seconds) const {
    const double power = std::max<double>(std::log10(std::max(seconds, shortest_seconds)), least_power);
    return bottom - (bottom - top) * (power - least_power) / (most_power - least_power);
  }

  std::string draw() const {
    std::string svg;
    for (int power = least_power; power <= most_power; ++power) {
      const double seconds = std::pow(10.0, power);
      svg += fmt::format(
          R"(<path class="grid" d="M{0} {1:.1f}H{2}"/><text x="{3}" y="{1:.1f}" dy="4" text-anchor="end">{4:g} s</text>)",
          left, y(seconds), right, left - 8, seconds);
    }
    std::size_t step = 1;
    for (int i = 0; jobs / step > 6; ++i) step = i % 3 == 1 ? step * 5 / 2 : step * 2;  // 1, 2, 5, 10, ...
    for (std::size_t count = 0; count <= jobs; count += step) {
      svg += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", x(count), bottom + 18, count);
    }
    return svg + fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">jobs done within that time each</text>)",
                             (left + right) / 2, bottom + 38);
  }

  std::string curve(const std::vector<double>& sorted, std::string_view stage) const {
    constexpr std::size_t most_points = 600;
    const std::size_t points = std::min(jobs, most_points);
    std::string svg = fmt::format(R"(<polyline class="{}" points="{},{:.1f})", stage, left, y(sorted.front()));
    for (std::size_t point = 1; point <= points; ++point) {
      const std::size_t count = point * jobs / points;
      svg += fmt::format(" {:.1f},{:.1f}", x(count), y(sorted[count - 1]));
    }
    return svg + R"("/>)";
  }
};

}  // namespace

std::string cactus_plot(const std::vector<StageSeconds>& jobs) {
  std::array<std::vector<double>, 3> curves;
  for (const auto& [solve, elaborate, check, other] : jobs) {
    curves[0].push_back(solve);
    curves[1].push_back(solve + elaborate);
    curves[2].push_back(solve + elaborate + check);
  }
  for (std::vector<double>& curve : curves) std::ranges::sort(curve);
  const auto least = static_cast<int>(std::floor(std::log10(std::max(curves[0].front(), shortest_seconds))));
  const auto most = static_cast<int>(std::ceil(std::log10(std::max(curves[2].back(), shortest_seconds))));
  const CactusAxes axes{jobs.size(), least, std::max(most, least + 1)};

  std::string svg = R"(<svg viewBox="0 0 610 296" role="img" aria-label="Cactus plot">)" + axes.draw();
  for (std::size_t stage = 0; stage < curves.size(); ++stage) svg += axes.curve(curves[stage], stage_names[stage]);
  return svg +
         R"(</svg><p class="key"><i class="solve"></i>solved <i class="elaborate"></i>and elaborated <i class="check"></i>and checked</p>)";
}

std::string stage_bars(const std::vector<StageSeconds>& jobs) {
  StageSeconds sums{};
  for (const StageSeconds& job : jobs) std::ranges::transform(sums, job, sums.begin(), std::plus{});
  const double total = std::accumulate(sums.begin(), sums.end(), 1e-9);
  std::string html = R"(<div class="bars">)";
  for (std::size_t stage = 0; stage < sums.size(); ++stage) {
    html += fmt::format(
        R"(<span>{0}</span><div><i class="{0}" style="width:{1:.1f}%"></i></div><span>{2:.2f} s</span><span>{1:.0f}%</span>)",
        stage_names[stage], 100 * sums[stage] / total, sums[stage]);
  }
  return html + "</div>";
}

}  // namespace putlog::batch
