// Opening and elaborating a scaffold, for `elaborate` and `certify`.
#pragma once

#include <memory>

#include "cli/command.hpp"
#include "cli/recovering.hpp"
#include "elaborator/elaborate.hpp"

namespace putlog::cli {

inline constexpr Option model_option{"model", 0, "MODEL", "Insist that the scaffold is for this model"};
inline constexpr Option no_trim_option{"no-trim", 0, "",
                                       "Justify every step, even those that the conclusion does not need"};
inline constexpr Option readable_option{"readable", 0, "", "Name variables after the model's, and comment each step"};

std::vector<Option> elaborating_options();
ElaborateOptions read_elaborate_options(const Invocation& invocation);

/// Insists on the model that `--model` names. `data` are the data files for it.
std::unique_ptr<const GivenScaffold> open_scaffold(const std::filesystem::path& file,
                                                   std::span<const std::filesystem::path> data,
                                                   const Invocation& invocation);

/// Refuses a base under which a certificate's files would replace an input.
void protect_inputs(const std::filesystem::path& base, const Invocation& invocation);

/// The model that a certificate is about, with its SHA-256, and what was assumed of it. Each line starts with `%`.
std::string describe_subject(const Model& model);
/// "the optimum is 55".
std::string describe_answer(const Answer& answer, Goal goal);

}  // namespace putlog::cli
