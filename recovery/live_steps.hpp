// The steps that a nogood without antecedents may rest on.
//
// A scaffold deletes nothing, but a backtracking solver's log has the shape of a stack: a failed branch subsumes those
// below it, and the inferences among them are never used again. Retiring them keeps propagation in step with the depth
// of the search and not its size. If a retired inference is wanted after all, the model's propagators stand in for it.
#pragma once

#include <memory>

#include "recovery/refuter.hpp"

namespace putlog::recovery {

class LiveSteps {
 public:
  LiveSteps(const Model& model, StepSink& sink) : model_(model), sink_(sink) {}

  /// For a solution, `atoms` are what it excludes.
  void add(StepKind kind, std::span<const Atom> atoms, StepId step);
  /// Retires the latest nogoods that these atoms subsume, with the inferences that followed them.
  void close_branch(std::span<const Atom> atoms);

  /// One that knows the model and every live step.
  Refuter& refuter();

 private:
  struct Entry {
    std::size_t begin, size;
    StepId step;
    StepKind kind;
  };
  struct Stack {
    std::vector<Entry> entries;
    std::vector<Atom> atoms;
    std::size_t loaded = 0;  // How many of the entries the refuter has.

    std::span<const Atom> atoms_of(const Entry& entry) const {
      return std::span(atoms).subspan(entry.begin, entry.size);
    }
  };

  const Model& model_;
  StepSink& sink_;
  Stack solutions_, derived_;
  std::unique_ptr<Refuter> refuter_;
  std::size_t retired_in_refuter_ = 0;
  std::vector<Atom> sorted_;
};

}  // namespace putlog::recovery
