// Why each change on the trail happened, and the steps of the scaffold that say so.
//
// A propagator's reason is worked out when it is first asked for and kept while the change stays on the trail. The same
// holds for its step: a propagation that no conflict uses is never explained, and never written.
#pragma once

#include <vector>

#include "scaffold/step.hpp"
#include "solver/engine/engine.hpp"

namespace putlog::solver {

class Reasons {
 public:
  /// Without a sink nothing is logged, and the functions that return steps must not be called.
  Reasons(Engine& engine, StepSink* sink);

  StepSink* sink() const { return sink_; }

  /// Whether `accept` is true of every premise of the change. It may ask for other reasons meanwhile.
  bool all_premises(Position position, const auto& accept);
  /// A change that is about to be undone matters only for a weaker bound, which may have a more general reason.
  void explain_only(Position position, Atom needed);
  /// The true atoms that the store's conflict shows cannot all hold.
  const std::vector<Premise>& conflict_premises();

  /// The step behind a change, or `none` if it follows from the variable's own domain.
  StepId step_of(Position position);
  /// The step behind the conflict. Call it after `conflict_premises`.
  StepId conflict_step();
  /// A step that states a change at the root outright.
  StepId root_step(Position position) {
    const bool is_known = root_steps_.has(position) && root_steps_[position] != StepId::none;
    return is_known ? root_steps_[position] : derive_root_step(position);
  }

  /// Call after backtracking, and between conflicts.
  void forget_undone();

 private:
  struct Record {
    std::uint32_t begin = 0, end = 0;  // In `premises_`.
    std::uint32_t generation = 0;      // Of `premises_`; zero if never explained.
    StepId step = StepId::none;
    bool was_unstated = false;
    std::string_view rule;
    std::uint64_t fingerprint = 0;
    Value discount = 0;  // How much weaker the bound explained is than the bound inferred.
  };

  struct Event {
    std::span<const Premise> premises;
    const Atom* conclusion;
    std::string_view rule;
    std::uint64_t fingerprint;
  };

  struct Recent {
    std::uint64_t fingerprint = 0;
    StepId step = StepId::none;
  };

  Record& record(Position position) {
    if (!records_.has(position)) records_.resize(index_of(store_.end()));
    return records_[position];
  }
  /// Only the scaffold needs reasons at the root. They must not count, or the search would differ with it and without.
  bool is_for_search(Position time) const { return time >= store_.end_of(Level::root); }
  const Record& explained(Position position);
  Atom conclusion_of(Position position) const;
  std::string_view explain(const Cause& cause, Position time, std::optional<Atom> atom, std::vector<Premise>& premises);
  StepId log_inference(const Origin& origin, std::string_view rule, bool concludes_atom);
  StepId log_event(const Cause& cause, const Event& event);
  std::uint64_t fingerprint_of(const Cause& cause, std::span<const Premise> premises, const Atom* conclusion) const;
  std::span<const Premise> premises_of(const Record& reason) const {
    return std::span(premises_).subspan(reason.begin, reason.end - reason.begin);
  }
  StepId nogood_step(NogoodId id);
  StepId derive_root_step(Position position);

  Engine& engine_;
  Store& store_;
  StepSink* sink_;
  IdVector<Position, Record> records_;
  IdVector<Position, StepId> root_steps_;
  std::vector<Premise> premises_;
  std::size_t searched_premises_ = 0;
  std::uint32_t generation_ = 1;
  std::vector<Premise> conflict_premises_;
  std::string_view conflict_rule_;
  std::vector<Atom> atoms_;
  std::vector<Recent> recent_;
};

bool Reasons::all_premises(Position position, const auto& accept) {
  const Entry& entry = store_[position];
  const VarId var = entry.atom.var;
  const auto accept_atom = [&](Atom atom) {
    const Premise premise = store_.premise(atom);
    return premise.position == Position::declared || accept(premise);
  };
  switch (entry.cause.kind) {
    case Cause::Kind::nogood:
      return std::ranges::all_of(engine_.nogoods().literals(NogoodId{entry.cause.source}), [&](Literal literal) {
        return literal == Literal{entry.cause.detail} || accept(store_.premise(literal));
      });
    case Cause::Kind::propagator: {
      const Record& range = explained(position);
      for (std::uint32_t i = range.begin, end = range.end; i < end; ++i) {
        if (!accept(Premise(premises_[i]))) return false;
      }
      return true;
    }
    case Cause::Kind::assignment: return accept_atom(equal(var, entry.atom.value));
    case Cause::Kind::hole:
      return accept_atom({var, entry.atom.comparison, entry.old_bound}) && accept_atom(not_equal(var, entry.old_bound));
    case Cause::Kind::bounds:
      return accept_atom(at_least(var, entry.atom.value)) && accept_atom(at_most(var, entry.atom.value));
    default: return true;
  }
}

}  // namespace putlog::solver
