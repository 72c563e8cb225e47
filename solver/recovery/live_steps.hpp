// The steps that a nogood without antecedents may rest on.
//
// A scaffold deletes nothing, but a backtracking solver's log has the shape of a stack: a failed branch subsumes those
// below it, and the inferences among them are never used again. Retiring them keeps propagation in step with the depth
// of the search and not its size. If a retired inference is wanted after all, the model's propagators stand in for it.
#pragma once

#include <memory>

#include "solver/recovery/refuter.hpp"

namespace putlog::recovery {

class LiveSteps {
 public:
  LiveSteps(const Model& model, StepSink& sink) : model_(model), sink_(sink) {}

  /// For a solution, `atoms` are what it excludes.
  void add(StepKind kind, std::span<const Atom> atoms, StepId step);
  /// Retires the latest nogoods that these atoms subsume, with the inferences that followed them.
  void close_branch(std::span<const Atom> atoms);

  /// By propagation over the steps alone if that is enough, so that the proof is the solver's own. Failing that, with
  /// the model's propagators, then by probing, and then by a search.
  Attempt refute(std::span<const Atom> atoms, std::uint64_t conflict_limit);

 private:
  struct Entry {
    std::size_t begin, size;
    StepId step;
    StepKind kind;
  };
  struct Stack {
    std::vector<Entry> entries;
    std::vector<Atom> atoms;

    std::span<const Atom> atoms_of(const Entry& entry) const {
      return std::span(atoms).subspan(entry.begin, entry.size);
    }
  };

  /// A refuter, and how much of each stack it has been told.
  struct Follower {
    std::unique_ptr<Refuter> refuter;
    std::size_t solutions = 0, derived = 0;
    std::size_t retired = 0;
  };

  Refuter& catch_up(Follower& follower, const Model& model);
  std::uint64_t find_missing_units(Refuter& refuter);
  std::vector<Atom> take_recent_atoms();

  const Model& model_;
  Model unconstrained_;  // Its variables alone, from the first inference on.
  StepSink& sink_;
  Stack solutions_, derived_;
  Follower without_model_, with_model_;
  std::vector<Atom> sorted_;
  std::uint64_t gaps_since_unit_ = 0;
  std::size_t probed_atoms_ = 0;  // Of `derived_`.
};

}  // namespace putlog::recovery
