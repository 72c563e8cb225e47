// Shows that some atoms cannot all hold, or finds values for which they do.
//
// Propagation comes first, and is usually enough. Otherwise a learning search runs under the atoms as assumptions, and
// logs its nogoods as ordinary steps, so the elaborator needs to know nothing of it (McIlree's thesis, 8.2.2). What it
// learns does not depend on the assumptions, and serves later questions too.
#pragma once

#include <optional>
#include <vector>

#include "solver/search/activity.hpp"
#include "solver/search/analysis.hpp"

namespace putlog::recovery {

struct Attempt {
  enum class Outcome { refuted, satisfied, gave_up };

  Outcome outcome = Outcome::gave_up;
  std::vector<StepId> antecedents = {};  // If refuted: they propagate to a conflict, in this order.
  Assignment values = {};                // If satisfied.
  bool needed_search = false;
};

class Refuter {
 public:
  /// Reasons about the whole model, or about `only` one constraint. Its own steps go to the sink.
  Refuter(const Model& model, std::optional<ConstraintId> only, StepSink& sink);

  /// Takes it from now on that the atoms cannot all hold, as `step` says.
  void add(std::span<const Atom> atoms, StepId step);

  /// Without a limit there is no search at all, only propagation.
  Attempt refute(std::span<const Atom> atoms, std::optional<std::uint64_t> conflict_limit);

 private:
  using Engine = solver::Engine;

  Engine::Outcome propagate();
  bool settle_root();
  std::optional<Attempt> try_propagation(std::span<const Atom> atoms);
  Attempt search(std::span<const Atom> atoms, std::uint64_t conflict_limit);
  std::optional<Atom> choose();
  void learn();
  void backtrack(solver::Level level);
  Attempt current_values() const;
  Attempt explain(std::span<const solver::Premise> premises);
  Attempt explain_conflict();
  void note_contradiction();

  const Model& model_;
  std::optional<ConstraintId> only_;
  std::vector<VarId> scope_;  // Of `only_`.
  StepSink& sink_;
  Engine engine_;
  solver::Store& store_;
  solver::Reasons reasons_;
  solver::Analysis analysis_;
  solver::ActivityBrancher activity_;

  StepId contradiction_ = StepId::none;  // The empty nogood, once there is one.
  std::uint64_t propagation_limit_ = 0;
  std::uint32_t conflicts_ = 0;
  std::size_t nogood_limit_;
  std::vector<solver::Literal> literals_;
  std::vector<solver::Position> involved_;
  IdVector<solver::Position, bool> is_involved_;
};

}  // namespace putlog::recovery
