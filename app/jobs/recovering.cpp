#include "app/jobs/recovering.hpp"

#include <algorithm>

#include "scaffold/writer.hpp"

namespace putlog {
namespace {

/// Three rounds repair every step that can be. More are needed only if a justifier fails on our own propagator's step.
constexpr int most_rounds_of_repair = 6;

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

std::string describe_recovery(const RecoveryCounts& counts) {
  if (counts.antecedents + counts.solutions + counts.fallback == 0) return "";
  return fmt::format("% recovered: the antecedents of {}, the missing values of {}; {} needed the fallback\n",
                     counted(counts.antecedents, "step"), counted(counts.solutions, "solution"),
                     counted(counts.fallback, "step"));
}

std::filesystem::path Recovering::scratch_path(std::string_view name) {
  if (!scratch_) scratch_.emplace();
  return *scratch_ / name;
}

const Scaffold& Recovering::fill_gaps() {
  // Recovery also checks the solutions, and unlike the elaborator can name them as a text does, and go on.
  if (current().has_gaps() || given_.is_text() || options_.keep_going) run_recovery({}, false);
  return current();
}

void Recovering::run_recovery(std::span<const StepId> suspects, bool is_strict) {
  RecoveryOptions options = options_;
  options.suspects = suspects;
  options.is_strict = is_strict;
  // The last round's file is mapped, so it outlives its name.
  const std::filesystem::path path = scratch_path("recovered.scaffold");
  ScaffoldWriter writer(path, given_.model(), current().producer());
  Recovery recovery = recover(current(), writer, options);

  counts_ += recovery.counts;
  for (Fault& fault : recovery.faults) {
    fault.step = given_step(fault.step);
    faults_.push_back(std::move(fault));
  }
  if (!faults_.empty() && (is_strict || !options_.keep_going)) report_faults();
  for (StepId& origin : recovery.origins) origin = given_step(origin);
  origins_ = std::move(recovery.origins);
  recovered_ = std::make_unique<Scaffold>(path, Scaffold::Reading::strict, given_.binary().shared_model());
  recovered_->rename(given_.binary().name());
}

Elaborated Recovering::elaborate(const std::filesystem::path& base, const ElaborateOptions& options) {
  options_.salvage = options.salvage;
  options_.every_step = !options.trim;
  fill_gaps();
  for (int round = 1;; ++round) {
    std::vector<StepId> suspects;
    try {
      if (faults_.empty()) return putlog::elaborate(current(), base, options);
      suspects = every_unjustified_step(options);
    } catch (const UnjustifiedStep& unjustified) {
      suspects = unjustified.steps();
    } catch (const NotCertified& error) {
      if (faults_.empty()) throw;
      report_faults(error.what());
    }
    if (round == most_rounds_of_repair) {
      faults_.push_back({given_step(suspects.front()), Fault::Kind::unproven,
                         "is unproven: a search shows it, but putlog cannot justify that search, which is a bug"});
      report_faults();
    }
    repair(std::move(suspects));
    // A repair may cite steps that were trimmed away, and need repair too. Rather than follow that chain, mend them
    // all.
    if (round == 2 && options.trim) {
      if (suspects = every_unjustified_step(options); !suspects.empty()) run_recovery(suspects, false);
    }
  }
}

void Recovering::repair(std::vector<StepId> suspects) {
  std::erase_if(suspects,
                [&](StepId step) { return std::ranges::binary_search(faults_, given_step(step), {}, &Fault::step); });
  if (suspects.empty()) report_faults();
  run_recovery(suspects, true);
}

std::vector<StepId> Recovering::every_unjustified_step(ElaborateOptions options) {
  options = {.trim = false,
             .jobs = options.jobs,
             .salvage = options.salvage,
             .rows = Rows::on_demand,
             .writes_formula = false};
  try {
    putlog::elaborate(current(), scratch_path("trial"), options);
    return {};
  } catch (const UnjustifiedStep& unjustified) {
    return unjustified.steps();
  }
}

void Recovering::report_faults(std::string_view also) {
  std::ranges::stable_sort(faults_, {}, &Fault::step);
  std::string text = faults_.size() > 1 ? counted(faults_.size(), "bad step") : "";
  const auto append = [&](std::string_view line) { text.append(text.empty() ? "" : "\n").append(line); };
  for (const Fault& fault : faults_) append(fmt::format("{} {}", given_.describe(fault.step), fault.message));
  if (!also.empty()) append(also);
  throw NotCertified("{}", text);
}

}  // namespace putlog
