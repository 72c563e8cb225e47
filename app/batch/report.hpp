// One page that needs no other file. Its size is bounded, whatever the batch's: the counts and figures cover every
// job, and the lists keep the gravest failures and the slowest jobs.
#pragma once

#include <string>
#include <vector>

#include "app/batch/charts.hpp"
#include "app/batch/result.hpp"

namespace putlog::batch {

class Report {
 public:
  void add(const Result& result);
  const Tally& tally() const { return tally_; }
  std::string html(const Settings& settings);

 private:
  void keep_most_notable();

  Tally tally_;
  std::vector<Result> notable_;
  std::vector<StageSeconds> verified_;
};

}  // namespace putlog::batch
