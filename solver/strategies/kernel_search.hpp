// Looks for solutions among the variables that the relaxation leaves in doubt: those that are fractional, or cheap to
// move, or differ from the best solution (Danna, Rothberg and Le Pape, 2005; Angelelli, Mansini and Speranza, 2010).
// The others are facts for a searcher of its own, whose relaxation is then small. Only its solutions are logged.
#pragma once

#include <random>

#include "solver/lp/relaxation.hpp"
#include "solver/rows/tuning.hpp"
#include "solver/strategies/bounding.hpp"

namespace putlog::solver {

inline std::uint64_t dive_budget(const Searcher& searcher) {
  return tuning::kernel_work + searcher.work() / tuning::turns_in_total;
}

class KernelSearch {
 public:
  KernelSearch(Searcher& common, std::function<bool()> should_stop, Report report)
      : common_(common), should_stop_(std::move(should_stop)), report_(std::move(report)) {}

  /// At the root, with the relaxation solved. Whether it found a better solution.
  bool run(const Relaxation& relaxation, const RowDomains& domains, const Assignment* guide);

 private:
  std::uint64_t budget() const { return dive_budget(common_); }
  bool search(std::vector<Atom> facts);
  std::vector<Atom> facts_from(const Relaxation& relaxation, const RowDomains& domains, const Assignment* guide);

  Searcher& common_;
  std::function<bool()> should_stop_;
  Report report_;
  std::mt19937_64 random_;
  std::size_t spared_ = tuning::first_kernel;  // So many are left open although they are whole.
  std::uint64_t runs_ = 0;
};

}  // namespace putlog::solver
