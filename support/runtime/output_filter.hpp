#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "support/descriptor.hpp"

namespace putlog {

/// Until it is closed, our standard output passes through another program, as in a shell's pipeline. That program
/// ignores SIGINT and SIGTERM, so it still shows what we print in answer to them.
class OutputFilter {
 public:
  explicit OutputFilter(const std::vector<std::string>& command);
  OutputFilter(const OutputFilter&) = delete;
  OutputFilter& operator=(const OutputFilter&) = delete;
  ~OutputFilter() { close(); }

  /// Waits until the program has printed everything. False if it failed.
  bool close();

 private:
  pid_t child_ = -1;
  Descriptor real_output_;
};

}  // namespace putlog
