// Branching on which of two tasks comes first.
#pragma once

#include "solver/search/searcher.hpp"

namespace putlog::solver {

class OrderBrancher final : public Brancher {
 public:
  explicit OrderBrancher(Searcher& searcher);

  bool empty() const { return choices_.empty(); }
  std::optional<Atom> choose() override;
  void bump(VarId var) override;
  void follow(const Assignment& solution) override { best_ = solution; }

 private:
  struct Choice {
    VarId boolean, first, second;
  };

  Searcher& searcher_;
  Store& store_;
  std::vector<Choice> choices_;
  std::uint64_t decided_ = 0;
  IdVector<VarId, double> activities_;
  double increment_ = 1;
  std::uint64_t conflicts_ = 0;
  IdVector<VarId, std::uint64_t> stamps_;
  Assignment best_;
};

}  // namespace putlog::solver
