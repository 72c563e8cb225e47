#pragma once

#include "checker/minizinc/flattening.hpp"
#include "support/runtime/output_filter.hpp"

namespace putlog::cli {

/// Until it is closed, the solutions that we print reach standard output as a MiniZinc model's `output` item has them.
/// MiniZinc does that beside us, while we go on working.
class OutputItem {
 public:
  explicit OutputItem(std::shared_ptr<const Flattening> flattening);

  /// Waits for the last solution to be shown. False if MiniZinc failed.
  bool close();

 private:
  std::vector<std::string> command() const;

  std::shared_ptr<const Flattening> flattening_;
  ScratchFolder scratch_;
  OutputFilter filter_;
};

}  // namespace putlog::cli
