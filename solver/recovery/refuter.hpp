// Shows that some atoms cannot all hold, or finds values for which they do.
//
// Propagation comes first, and is usually enough. Otherwise a learning search runs under the atoms as assumptions, and
// logs its nogoods as ordinary steps, so the elaborator needs to know nothing of it (McIlree's thesis, 8.2.2). What it
// learns does not depend on the assumptions, and serves later questions too.
#pragma once

#include <optional>
#include <vector>

#include "solver/search/searcher.hpp"

namespace putlog::recovery {

struct Attempt {
  enum class Outcome { refuted, satisfied, gave_up };

  Outcome outcome = Outcome::gave_up;
  std::vector<StepId> antecedents = {};  // If refuted: they propagate to a conflict, in this order.
  Assignment values = {};                // If satisfied.
  bool needed_search = false;
  std::uint64_t conflicts = 0;  // Each gave a nogood of our own.
};

class Refuter {
 public:
  /// Reasons about the whole model, or about `only` one constraint. Its own steps go to the sink.
  Refuter(const Model& model, std::optional<ConstraintId> only, StepSink& sink);

  /// Takes it from now on that the atoms cannot all hold, as `step` says.
  void add(std::span<const Atom> atoms, StepId step) { searcher_.add_nogood(atoms, step); }

  Attempt propagate(std::span<const Atom> atoms);
  Attempt search(std::span<const Atom> atoms, std::uint64_t conflict_limit);
  /// The first, and if that is not enough the second.
  Attempt refute(std::span<const Atom> atoms, std::uint64_t conflict_limit);

  /// Tries each atom, and each end of the variables that the model branches on, and learns from those whose propagation
  /// fails. Gives their number.
  std::uint64_t probe(std::span<const Atom> atoms);

 private:
  void allow_propagations(std::uint64_t conflicts);
  bool settle_root();
  void probe(Atom atom);
  Attempt assume_and_propagate(std::span<const Atom> atoms);
  Attempt assume_and_search(std::span<const Atom> atoms, std::uint64_t conflict_limit);
  Attempt current_values() const;
  Attempt explain(std::span<const solver::Premise> premises);
  Attempt explain_conflict();

  const Model& model_;
  std::optional<ConstraintId> only_;
  solver::Searcher searcher_;
  solver::Store& store_;
  solver::Reasons& reasons_;

  std::uint64_t propagation_limit_ = 0;
  std::vector<solver::Position> involved_;
  IdVector<solver::Position, bool> is_involved_;
};

}  // namespace putlog::recovery
