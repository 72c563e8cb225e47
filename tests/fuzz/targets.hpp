#pragma once

#include <string_view>

#include "scaffold/step.hpp"
#include "support/output_file.hpp"

namespace putlog::fuzz {

/// One for the whole run.
const ScratchFolder& scratch();

class Discard final : public StepSink {
 public:
  StepId add(const Step& /*step*/) override { return StepId{++steps_}; }

 private:
  std::uint32_t steps_ = 0;
};

/// The input is a model, a zero byte, and bytes that choose the steps of a well-formed scaffold.
void elaborate_any_scaffold(std::string_view input);

}  // namespace putlog::fuzz
