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
    has_conceded_ = false;
  }

  const std::vector<Atom>& atoms() const { return atoms_; }
  /// Whether one of them was ever passed over.
  bool has_conceded() const { return has_conceded_; }

  std::optional<Atom> choose() override {
    std::uint64_t next = passed_;
    for (; next < atoms_.size() && (store_.holds(atoms_[next]) || store_.holds(~atoms_[next])); ++next) {
      has_conceded_ |= !store_.holds(atoms_[next]);
    }
    if (next != passed_) store_.set_reversibly(passed_, next);
    return next < atoms_.size() ? std::optional(atoms_[next]) : std::nullopt;
  }

 private:
  Store& store_;
  std::vector<Atom> atoms_;
  std::uint64_t passed_ = 0;  // Restored on backtracking.
  bool has_conceded_ = false;
};

}  // namespace putlog::solver
