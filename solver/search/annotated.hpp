// Branching as the model's search annotation asks.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "solver/search/annotation.hpp"
#include "solver/search/searcher.hpp"

namespace putlog::solver {

class AnnotatedBrancher final : public Brancher {
 public:
  AnnotatedBrancher(const Model& model, Store& store, std::uint64_t seed);

  /// Nothing, if every variable of the annotation is fixed.
  std::optional<Atom> choose() override;

  /// For dom_w_deg.
  void bump(VarId var) override { ++weights_[var]; }

 private:
  /// Lower is better.
  std::pair<Wide, Wide> rank(VariableChoice choice, VarId var) const;
  VarId choose_variable(VariableChoice choice, std::span<const VarId> vars) const;
  Atom choose_value(ValueChoice choice, VarId var);
  Atom towards(VarId var, Change side);
  Value nth_value(VarId var, Wide index) const;
  Value nearest_to_middle(VarId var) const;

  std::vector<SearchPhase> phases_;
  Store& store_;
  std::vector<std::uint64_t> first_open_;  // For each phase; restored on backtracking.
  IdVector<VarId, std::uint32_t> degrees_;
  IdVector<VarId, std::uint64_t> weights_;
  std::mt19937_64 random_;
  Gallop gallop_;
};

}  // namespace putlog::solver
