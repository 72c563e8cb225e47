#include "elaborator/plan.hpp"

#include <algorithm>

#include "support/runtime/ordered_tasks.hpp"

namespace putlog {
namespace {

/// Bounds the memory of a chunk whose frames are mostly trimmed away.
constexpr std::size_t most_frames_in_chunk = 32;

}  // namespace

std::vector<StepId> plan_chunks(const Scaffold& scaffold, const Trimmed& trimmed, const Surcharges& surcharges,
                                std::size_t chunk_weight) {
  std::vector<StepId> cuts{scaffold.first_step(0)};
  if (trimmed.steps_needed == 0) return cuts;
  const bool has_surcharges = std::ranges::any_of(surcharges, [](std::size_t each) { return each > 0; });

  std::size_t weight = 0, frames = 0;
  const auto cut_before = [&](StepId step) {
    if (step != cuts.back()) cuts.push_back(step);
    weight = frames = 0;
  };
  for (std::size_t number = 0; number < scaffold.frame_count(); ++number) {
    if (has_surcharges && trimmed.weights[number] > 0) {
      const Frame frame = scaffold.frame(number, Frame::Detail::structure);
      for (const Step& step : frame.steps()) {
        if (!step.constraint || !trimmed.is_needed(frame.id_of(step))) continue;
        if (weight >= chunk_weight) cut_before(frame.id_of(step));
        weight += surcharges[*step.constraint];
      }
    }
    weight += trimmed.weights[number];
    if (weight >= chunk_weight || ++frames == most_frames_in_chunk) cut_before(scaffold.first_step(number + 1));
  }
  cut_before(scaffold.first_step(scaffold.frame_count()));
  return cuts;
}

std::uint64_t roughly_expected_bytes(const Trimmed& trimmed, const Surcharges& surcharges) {
  std::uint64_t weight = 0, surcharge = 0;
  for (const std::size_t each : trimmed.weights) weight += each;
  for (const std::size_t each : surcharges) surcharge = std::max<std::uint64_t>(surcharge, each);
  return usual_bytes_per_weight * (weight + surcharge * trimmed.steps_needed);
}

SegmentPlan plan_segments(const Scaffold& scaffold, const Trimmed& trimmed, const Surcharges& surcharges,
                          std::size_t chunk_weight, std::uint64_t segment_bytes, std::size_t jobs) {
  SegmentPlan plan{{scaffold.first_step(0)}, {0}};
  std::uint64_t chunk_start = 0, segment_start = 0;  // In expected bytes.
  std::size_t frames = 0;
  ExpectedSize size(scaffold.model(), surcharges);
  const auto cut_before = [&](StepId step, bool ends_segment) {
    plan.chunks.push_back(step);
    chunk_start = plan.expected_bytes;
    frames = 0;
    if (!ends_segment) return;
    plan.first_chunks.push_back(plan.chunks.size() - 1);
    segment_start = plan.expected_bytes;
    size.start_segment();
  };
  const auto add_frame = [&](const Frame& frame) {
    ++frames;
    for (const Step& step : frame.steps()) {
      if (!trimmed.is_needed(frame.id_of(step))) continue;
      const bool ends_segment = plan.expected_bytes - segment_start >= segment_bytes;
      if (ends_segment || frames > most_frames_in_chunk ||
          plan.expected_bytes - chunk_start >= chunk_weight * usual_bytes_per_weight) {
        cut_before(frame.id_of(step), ends_segment);
      }
      plan.expected_bytes += size.add(step);
    }
  };
  OrderedTasks tasks;
  OrderedTasks::Section cutting;
  tasks.run(scaffold.frame_count(), jobs, [&](std::size_t number, std::size_t /*thread*/) {
    if (trimmed.weights[number] == 0) return tasks.in_order(cutting, number, [] {});
    const Frame frame = scaffold.frame(number);
    tasks.in_order(cutting, number, [&] { add_frame(frame); });
  });
  cut_before(scaffold.first_step(scaffold.frame_count()), true);
  return plan;
}

}  // namespace putlog
