#pragma once

#include "solver/rows/row.hpp"

namespace putlog::solver {

/// Propagates rows that were derived for the present bounds, once each, and explains what they inferred.
class RowPropagator final : public Propagator {
 public:
  /// The engine owns it.
  static RowPropagator& add_to(Engine& engine);
  explicit RowPropagator(Engine& engine) : id_(engine.next_propagator()), domains_(engine.model(), engine.store()) {}

  RowDomains& domains() { return domains_; }

  /// False on a conflict.
  [[nodiscard]] bool apply(const RowRef& row, std::string_view rule, Store& store);

  bool propagate(Store& /*store*/) override { return true; }
  std::string_view explain(Explanation& reason) override;
  bool explains_weaker_bounds() const override { return true; }
  StepId derivation_of(std::uint32_t detail, StepSink& sink) override {
    return step_for(*applied_[detail].row, domains_, sink);
  }

 private:
  struct Applied {
    RowRef row;
    std::string_view rule;
    Wide slack;
    std::vector<Term> narrowed;  // The terms that had lost their greatest declared value, the smallest first.
  };

  PropagatorId id_;
  RowDomains domains_;
  std::vector<Applied> applied_;
  std::uint64_t live_ = 0;  // Backtracking restores it, and the rest are then dropped.
};

}  // namespace putlog::solver
