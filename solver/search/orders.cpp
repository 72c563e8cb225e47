#include "solver/search/orders.hpp"

namespace putlog::solver {

OrderBrancher::OrderBrancher(Searcher& searcher)
    : searcher_(searcher), store_(searcher.store()), activities_(searcher.model().variables.size(), 1e-30), stamps_(searcher.model().variables.size(), 0) {
  for (const Constraint& constraint : searcher.model().constraints) {
    for (const Part& part : constraint.parts) {
      const auto* const machine = std::get_if<Disjunctive>(&part);
      for (std::size_t i = 0; machine != nullptr && i < machine->starts.size(); ++i) {
        if (!machine->presences.empty()) choices_.push_back({machine->presences[i], machine->starts[i], machine->starts[i]});
        for (std::size_t j = 0; j < i; ++j) {
          const VarId before = machine->precedences[Disjunctive::place_of(i, j)].conditions[0].var,
                      after = machine->precedences[Disjunctive::place_of(j, i)].conditions[0].var;
          choices_.push_back({before, machine->starts[i], machine->starts[j]});
          if (after != before) choices_.push_back({after, machine->starts[j], machine->starts[i]});
        }
      }
    }
  }
}

void OrderBrancher::bump(VarId var) {
  static const double decay = double(knob("DEC", 990)) / 1000.0;
  static const auto once = knob("ONCE", 0);
  if (std::exchange(conflicts_, searcher_.conflicts()) != searcher_.conflicts()) {
    increment_ /= decay;
    if (increment_ > 1e100) {
      for (double& activity : activities_) activity = activity / increment_ + 1e-30;
      increment_ = 1;
    }
  }
  if (std::exchange(stamps_[var], conflicts_) != conflicts_ || !once) activities_[var] += increment_;
}

std::optional<Atom> OrderBrancher::choose() {
  static const auto mode = knob("MODE", 0), value = knob("VAL", 0);
  static const double weight = double(knob("WB", 10)) / 10.0;
  const Choice* best = nullptr;
  double most = -1;
  std::uint64_t decided = decided_;
  for (std::size_t i = decided; i < choices_.size(); ++i) {
    if (store_.is_fixed(choices_[i].boolean)) std::swap(choices_[i], choices_[decided++]);
  }
  store_.set_reversibly(decided_, decided);
  store_.charge((choices_.size() - decided) / 32);
  for (const Choice& choice : std::span(choices_).subspan(decided)) {
    const double room = static_cast<double>(store_.upper(choice.first) - store_.lower(choice.first) + store_.upper(choice.second) - store_.lower(choice.second) + 2);
    const double tasks = activities_[choice.first] + activities_[choice.second];
    const double score = mode == 0 ? activities_[choice.boolean] : mode == 1 ? tasks / room : mode == 2 ? activities_[choice.boolean] / room : mode == 3 ? (weight * activities_[choice.boolean] + tasks) / room : weight * activities_[choice.boolean] + tasks;
    if (score > most) {
      most = score;
      best = &choice;
    }
  }
  if (best == nullptr) return std::nullopt;
  const Value slack = store_.upper(best->second) - store_.lower(best->first), other = store_.upper(best->first) - store_.lower(best->second);
  const bool truth = value == 2 && best->first != best->second ? slack < other : best_.empty() || value == 3 ? slack >= other : value == 1 ? store_.last_value(best->boolean) > 0 : best_[best->boolean] > 0;
  return truth ? is_true(best->boolean) : is_false(best->boolean);
}

}  // namespace putlog::solver
