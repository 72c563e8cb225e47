// Checks the solutions that another solver logs, and finds values for the variables that it left out.
#pragma once

#include <memory>
#include <set>
#include <variant>

#include "solver/recovery/fault.hpp"
#include "solver/recovery/refuter.hpp"

namespace putlog::recovery {

class Completer {
 public:
  /// `bound` is the best objective that the scaffold allows. A solution that leaves its objective open gets that if it
  /// can.
  Completer(const Model& model, std::optional<Value> bound, std::uint64_t conflict_limit)
      : model_(model), bound_(bound), conflict_limit_(conflict_limit) {}

  std::variant<Assignment, Fault> complete(std::span<const Atom> given);

  /// How many solutions lacked values.
  std::uint64_t completed() const { return completed_; }

 private:
  /// Keeps no step, only the constraints that they name.
  struct ConstraintCollector final : StepSink {
    StepId add(const Step& step) override {
      if (step.constraint) constraints.insert(*step.constraint);
      return StepId{1};
    }
    std::set<ConstraintId> constraints;
  };

  std::optional<Fault> read_values(std::span<const Atom> given);
  std::optional<Fault> find_broken_constraint(bool is_whole) const;
  std::variant<Assignment, Fault> search(std::span<const Atom> given);
  Fault blame_constraints(std::span<const Atom> given) const;

  const Model& model_;
  std::optional<Value> bound_;
  std::uint64_t conflict_limit_;
  std::uint64_t completed_ = 0;
  Assignment values_;
  IdVector<VarId, bool> has_value_;
  ConstraintCollector ignored_;
  std::unique_ptr<Refuter> refuter_;
};

}  // namespace putlog::recovery
