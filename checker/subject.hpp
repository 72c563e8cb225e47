// The model that a verdict is about, from the files that the user names.
#pragma once

#include <memory>

#include "checker/minizinc/flattening.hpp"
#include "model/model.hpp"

namespace putlog {

/// Follows the name of a model that MiniZinc has flattened.
inline constexpr std::string_view flattened_suffix = " (flattened)";

struct Subject {
  std::shared_ptr<const Model> model;
  /// For a MiniZinc model.
  std::shared_ptr<const Flattening> flattening = {};
  /// False for a scaffold's copy of the model, which nothing ties to the user's.
  bool is_confirmed = true;
};

/// The text of the model as putlog's readers take it, flattened if it is MiniZinc.
struct ModelText {
  Source source;
  std::shared_ptr<const Flattening> flattening = {};
};

/// Flattens a MiniZinc model. `poll` is called while MiniZinc runs, and may throw to stop it.
ModelText flatten(const ModelFiles& files, const Poll& poll = {});
Subject load_subject(const ModelFiles& files, Edition edition = Edition::latest, const Poll& poll = {});

}  // namespace putlog
