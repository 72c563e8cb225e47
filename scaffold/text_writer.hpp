// The text form of a scaffold: a header, then a step per line.
#pragma once

#include <string>
#include <string_view>

#include "model/model.hpp"
#include "scaffold/step.hpp"

namespace putlog {

/// The lines before the first step, with the model embedded, and its reductions.
std::string format_header(const Model& model, std::string_view producer);

/// A name stands bare if it could not be mistaken for anything else.
std::string as_word(std::string_view name);

/// One line, with its end. A definition's number among the scaffold's `definitions` names its variable.
std::string format_step(const Model& model, StepId id, const Step& step, std::span<const StepId> definitions = {});

/// For messages: "x >= 3 implies y <= 4 (rule linear)".
std::string describe_inference(const Model& model, const Step& step);

std::string_view name_of(ConclusionKind claim);

}  // namespace putlog
