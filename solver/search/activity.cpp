#include "solver/search/activity.hpp"

#include <numeric>

namespace putlog::solver {
namespace {

constexpr double decay_factor = 0.95;
constexpr double rescale_at = 1e100;
/// Trying a value of so wide a variable rules out too little, so it waits until the choices about it are made.
constexpr Wide vast_width = 1 << 20;
constexpr double never_active = -1;

}  // namespace

ActivityBrancher::ActivityBrancher(const Model& model, const Store& store, std::uint64_t seed)
    : model_(model), store_(store), activity_(model.variables.size(), 0.0), places_(model.variables.size(), absent) {
  std::mt19937_64 random(seed);
  for (const VarId var : model.variables.ids()) {
    if (seed != 0) activity_[var] = std::generate_canonical<double, 32>(random) / rescale_at;
    if (store.size(var) > vast_width && !is_objective(var)) activity_[var] = never_active;
    last_values_.push_back(store.lower(var));
    insert(var);
  }
}

std::optional<Atom> ActivityBrancher::choose() {
  while (!heap_.empty() && store_.is_fixed(heap_.front())) pop();
  return heap_.empty() ? std::nullopt : std::optional(branch_on(heap_.front()));
}

Atom ActivityBrancher::branch_on(VarId var) const {
  const Value lower = store_.lower(var), upper = store_.upper(var);
  if (is_objective(var)) {
    const Atom low_half = at_most(var, std::midpoint(lower, upper));
    return model_.goal == Goal::minimize ? low_half : ~low_half;
  }
  const Value wanted = std::clamp((guide_.empty() ? last_values_ : guide_)[var], lower, upper);
  return wanted == lower ? at_most(var, wanted) : at_least(var, wanted);
}

void ActivityBrancher::bump(VarId var) {
  if (activity_[var] == never_active) return;
  activity_[var] += increment_;
  if (places_[var] != absent) sift_up(var);
}

void ActivityBrancher::decay() {
  increment_ /= decay_factor;
  if (increment_ < rescale_at) return;
  for (double& activity : activity_) activity = activity == never_active ? activity : activity / rescale_at;
  increment_ /= rescale_at;
}

void ActivityBrancher::prepare_backtrack(Level level) {
  for (std::size_t position = index_of(store_.end_of(level)); position < index_of(store_.end()); ++position) {
    const VarId var = store_[id_at<Position>(position)].atom.var;
    if (store_.is_fixed(var)) last_values_[var] = store_.lower(var);
    if (places_[var] == absent) insert(var);
  }
}

void ActivityBrancher::place(VarId var, std::size_t index) {
  heap_[index] = var;
  places_[var] = static_cast<std::uint32_t>(index);
}

void ActivityBrancher::insert(VarId var) {
  places_[var] = size32(heap_);
  heap_.push_back(var);
  sift_up(var);
}

void ActivityBrancher::sift_up(VarId var) {
  std::size_t index = places_[var];
  for (; index > 0 && outranks(var, heap_[(index - 1) / 2]); index = (index - 1) / 2)
    place(heap_[(index - 1) / 2], index);
  place(var, index);
}

void ActivityBrancher::pop() {
  places_[heap_.front()] = absent;
  const VarId last = heap_.back();
  heap_.pop_back();
  if (heap_.empty()) return;
  std::size_t index = 0;
  for (std::size_t child = 1; child < heap_.size(); index = std::exchange(child, 2 * child + 1)) {
    if (child + 1 < heap_.size() && outranks(heap_[child + 1], heap_[child])) ++child;
    if (!outranks(heap_[child], last)) break;
    place(heap_[child], index);
  }
  place(last, index);
}

}  // namespace putlog::solver
