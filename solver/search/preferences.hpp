#pragma once

#include <vector>

#include "solver/search/searcher.hpp"

namespace putlog::solver {

/// Decides some atoms in order, and passes over those that have become false.
class Preferences final : public Brancher {
 public:
  explicit Preferences(Store& store) : store_(store) {}

  /// At the root.
  void prefer(std::vector<Atom> atoms) {
    atoms_ = std::move(atoms);
    passed_ = 0;
  }

  const std::vector<Atom>& atoms() const { return atoms_; }

  std::optional<Atom> choose() override {
    std::uint64_t next = passed_;
    while (next < atoms_.size() && (store_.holds(atoms_[next]) || store_.holds(~atoms_[next]))) ++next;
    if (next != passed_) store_.set_reversibly(passed_, next);
    return next < atoms_.size() ? std::optional(atoms_[next]) : std::nullopt;
  }

 private:
  Store& store_;
  std::vector<Atom> atoms_;
  std::uint64_t passed_ = 0;  // Restored on backtracking.
};

}  // namespace putlog::solver
