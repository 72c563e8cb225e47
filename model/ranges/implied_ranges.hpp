// The ranges that a model's constraints imply. This is trusted: a bound that is too tight would lose solutions unseen.
#pragma once

#include <deque>
#include <functional>

#include "model/flatzinc/call.hpp"
#include "model/ranges/range.hpp"

namespace putlog::flatzinc {

class ImpliedRanges {
 public:
  /// Something that a constraint implies. `narrow` may leave in any value, but must not remove one that a solution has.
  struct Rule {
    const Call* call;
    std::vector<VarId> reads;
    std::function<void(ImpliedRanges&)> narrow;
  };

  /// What a rule did: as a `RangeStep`, but none is left out.
  struct Step {
    std::optional<Atom> bound;
    const Rule* rule;
    std::vector<Step> cases = {};
  };

  /// Narrows the declared domains by the rules, and closes the sides that are still open by cases.
  ImpliedRanges(const Model& model, std::vector<Rule> rules);

  bool is_contradictory() const { return has_failed_; }
  Range operator[](VarId var) const { return variables_[var].range; }
  /// A constraint that bounds an open side of the variable, but only beyond the limit on values. Or null.
  const Call* too_large_in(VarId var) const;
  std::span<const Step> steps() const { return steps_; }

  // For the rules.

  void narrow(VarId var, Range allowed);
  void require(Atom atom);
  bool entails(Atom atom) const;
  /// The conditions cannot all hold.
  void forbid(std::span<const Atom> conditions);

 private:
  struct Tracked {
    Range range;
    std::vector<const Rule*> readers = {};
    const Call *too_low_in = nullptr, *too_high_in = nullptr;
    int moves = 0;
  };

  void fail();
  void enqueue(const Rule& rule);
  void settle();
  void keep_changes();
  bool is_refuted(VarId var, Range supposed);
  bool close_by_cases(VarId var, int sign);

  const Model& model_;
  std::vector<Rule> rules_;
  IdVector<VarId, Tracked> variables_;
  std::deque<const Rule*> queue_;
  std::vector<bool> is_queued_;
  std::vector<std::pair<VarId, Range>> changes_;
  std::vector<Step> steps_, last_refutation_;
  const Rule* current_ = nullptr;
  bool has_failed_ = false, is_supposing_ = false;
  std::int64_t effort_left_ = 0;
};

}  // namespace putlog::flatzinc
