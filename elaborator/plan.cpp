#include "elaborator/plan.hpp"

#include <algorithm>
#include <bit>

namespace putlog {
namespace {

/// Bounds the memory of a chunk whose frames are mostly trimmed away.
constexpr std::size_t most_frames_in_chunk = 32;

/// For most families an event's proof is about as long as the event. These two can be a thousand times longer.
std::size_t surcharge_of(const Part& part, const Model& model) {
  if (const auto* mdd = std::get_if<Mdd>(&part)) return mdd->nodes / 8;
  const auto* product = std::get_if<Product>(&part);
  if (product == nullptr) return 0;
  const auto bits = [&](VarId var) {
    return std::bit_width(static_cast<std::uint64_t>(model.domain(var).hull().size()));
  };
  return static_cast<std::size_t>(bits(product->left) * bits(product->right));
}

IdVector<ConstraintId, std::size_t> surcharges_of(const Model& model) {
  IdVector<ConstraintId, std::size_t> surcharges(model.constraints.size(), 0);
  for (const ConstraintId id : model.constraints.ids()) {
    for (const Part& part : model.constraints[id].parts)
      surcharges[id] = std::max(surcharges[id], surcharge_of(part, model));
  }
  return surcharges;
}

}  // namespace

std::vector<StepId> plan_chunks(const Scaffold& scaffold, const Trimmed& trimmed, std::size_t chunk_weight) {
  std::vector<StepId> cuts{scaffold.first_step(0)};
  if (trimmed.steps_needed == 0) return cuts;
  const auto surcharges = surcharges_of(scaffold.model());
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

}  // namespace putlog
