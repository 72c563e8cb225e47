#include "app/batch/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/batch/page_assets.hpp"
#include "app/batch/text.hpp"

namespace putlog::batch {
namespace {

constexpr std::size_t most_rows = 5000, most_failures = 200, failures_unfolded = 20;

std::string escape_html(std::string_view text) {
  std::string html;
  for (const char c : as_utf8(text)) {
    switch (c) {
      case '<': html += "&lt;"; break;
      case '>': html += "&gt;"; break;
      case '&': html += "&amp;"; break;
      case '"': html += "&quot;"; break;
      default: html += c;
    }
  }
  return html;
}

std::string verdict_label(Verdict verdict) {
  return fmt::format(R"(<span class="verdict {0}">{0}</span>)", name_of(verdict));
}

std::string answer_of(const Result& result) {
  if (result.verdict != Verdict::verified) return "";
  std::string answer = result.status;
  if (result.objective) answer += fmt::format(" {}", result.objective->digits);
  if (result.bound && result.bound != result.objective) answer += fmt::format(" (bound {})", result.bound->digits);
  if (result.status == "all_solutions") answer += fmt::format(" {}", result.solutions.value_or(0));
  if (result.assumptions.empty()) return escape_html(answer);
  return fmt::format(R"({} <abbr title="{}">with assumptions</abbr>)", escape_html(answer),
                     escape_html(fmt::format("{}", fmt::join(result.assumptions, "\n"))));
}

std::string seconds_cell(std::optional<double> seconds) {
  return seconds ? fmt::format(R"(<td data-key="{0:.6f}">{0:.3f})", *seconds) : "<td>";
}

std::string bytes_cell(std::optional<std::uint64_t> bytes) {
  if (!bytes) return "<td>";
  constexpr std::array units = {"B", "KB", "MB", "GB", "TB"};
  auto amount = static_cast<double>(*bytes);
  std::size_t unit = 0;
  for (; amount >= 1024 && unit + 1 < units.size(); ++unit) amount /= 1024;
  return fmt::format(R"(<td data-key="{}">{:.{}f} {})", *bytes, amount, unit == 0 ? 0 : 1, units[unit]);
}

std::string failures_section(const std::vector<Result>& results, const Tally& tally) {
  const std::size_t failures = tally.total() - tally[Verdict::verified];
  if (failures == 0) return "";
  std::string html = "<h2>Not verified</h2>\n";
  if (failures > most_failures) html += fmt::format("<p>The gravest {} of {}.</p>\n", most_failures, failures);
  for (std::size_t i = 0; i < std::min(failures, most_failures); ++i) {
    html += fmt::format("<details{}><summary>{} <span class=\"name\">{}</span></summary><pre>{}</pre></details>\n",
                        i < failures_unfolded ? " open" : "", verdict_label(results[i].verdict),
                        escape_html(results[i].job.name), escape_html(results[i].diagnosis));
  }
  return html;
}

std::string figures_section(const std::vector<StageSeconds>& verified) {
  if (verified.empty()) return "";
  return fmt::format(
      "<div class=\"figures\"><section><h2>Cactus plot</h2>{}</section>\n<section><h2>Time by stage</h2>{}"
      "<p>Summed over the verified jobs. Other is mostly starting and ending the program.</p></section></div>\n",
      cactus_plot(verified), stage_bars(verified));
}

std::string table_section(const std::vector<Result>& results, const Tally& tally) {
  std::string html = "<h2>Jobs</h2>\n";
  if (tally.total() > results.size()) {
    html += fmt::format("<p>{} of {}: failures, then the slowest. results.csv has them all.</p>\n", results.size(),
                        tally.total());
  }
  html +=
      R"(<input type="search" placeholder="Filter" aria-label="Filter the jobs"><div class="scroll"><table><thead><tr>)";
  for (const char* const title : {"Job", "Verdict", "Answer", "Solve (s)", "Elaborate (s)", "Check (s)", "Wall (s)",
                                  "Scaffold", "Proof", "Memory"}) {
    html += fmt::format("<th><button>{}</button>", title);
  }
  html += "</thead><tbody>\n";
  for (const Result& result : results) {
    html += fmt::format("<tr><td class=\"name\">{}<td>{}<td>{}{}{}{}{}{}{}{}</tr>\n", escape_html(result.job.name),
                        verdict_label(result.verdict), answer_of(result), seconds_cell(result.solve_seconds),
                        seconds_cell(result.elaborate_seconds), seconds_cell(result.check_seconds),
                        seconds_cell(result.wall_seconds), bytes_cell(result.scaffold_bytes),
                        bytes_cell(result.pbp_bytes), bytes_cell(result.peak_bytes));
  }
  return html + "</tbody></table></div>\n";
}

}  // namespace

void Report::add(const Result& result) {
  tally_.add(result.verdict);
  if (result.verdict == Verdict::verified) {
    const double solve = result.solve_seconds.value_or(0), elaborate = result.elaborate_seconds.value_or(0),
                 check = result.check_seconds.value_or(0);
    verified_.push_back(
        {solve, elaborate, check, std::max(0.0, result.wall_seconds.value_or(0) - solve - elaborate - check)});
  }
  notable_.push_back(result);
  if (notable_.size() == 2 * most_rows) keep_most_notable();
}

void Report::keep_most_notable() {
  std::ranges::stable_sort(
      notable_, {}, [](const Result& result) { return std::pair(result.verdict, -result.wall_seconds.value_or(0)); });
  if (notable_.size() > most_rows) notable_.resize(most_rows);
}

std::string Report::html(const Settings& settings) {
  keep_most_notable();
  std::string flags;
  for (const std::string& flag : settings.solving_flags) flags += ' ' + flag;
  for (const std::string& flag : settings.elaborating_flags) flags += ' ' + flag;
  const std::string conditions =
      fmt::format("{}{}, checked by {}; at most {} s and {} MB a job", settings.putlog_version, flags,
                  settings.veripb_version, settings.limits.seconds, settings.limits.megabytes);
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>putlog batch: {0} of {1} verified</title><style>{2}</style>
<h1>{0} of {1} verified</h1><p>{3}</p><p>{4}</p>
{5}{6}{7}<script>{8}</script></html>
)",
                     tally_[Verdict::verified], tally_.total(), page_style, tally_.describe(), escape_html(conditions),
                     failures_section(notable_, tally_), figures_section(verified_), table_section(notable_, tally_),
                     page_script);
}

}  // namespace putlog::batch
