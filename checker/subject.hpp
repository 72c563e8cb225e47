// The model that a verdict is about, from the files that the user names.
#pragma once

#include <memory>

#include "checker/conversion/conversion.hpp"
#include "checker/minizinc/flattening.hpp"
#include "encoders/translation.hpp"

namespace putlog {

/// Follows the name of a model that MiniZinc has flattened.
inline constexpr std::string_view flattened_suffix = " (flattened)";
/// And that of another system's model, as FlatZinc.
inline constexpr std::string_view translated_suffix = " (translated)";

/// Where a flat model is from. Nothing ties a copy to the model that the user has in mind.
enum class Custody { named_by_user, copy_in_scaffold, copy_in_bundle };

struct Subject {
  std::shared_ptr<const Model> model;
  /// For a MiniZinc model.
  std::shared_ptr<const Flattening> flattening = {};
  Custody custody = Custody::named_by_user;
  std::string bundled_output_model = {};
  /// For a model of another system.
  std::shared_ptr<const Conversion> conversion = {};

  /// Says which of the user's variables the flat ones make up. Empty unless MiniZinc flattened the model.
  std::string_view output_model() const { return flattening ? flattening->output_model() : bundled_output_model; }
  /// The same model, read again for another question.
  Subject asked(const Question& question) const;
};

/// Whether MiniZinc wrote the model's text, now or for whoever made the copy.
inline bool is_flattened(const Model& model) { return model.source.name.ends_with(flattened_suffix); }
inline bool is_translated(const Model& model) { return model.source.name.ends_with(translated_suffix); }
/// What follows a certificate's base in the name of the flat model that is kept with it.
inline std::string_view flat_model_suffix(const Model& model) {
  return translation_of(model)->program() != nullptr ? ".model.opb" : ".model.fzn";
}

/// The text of the model as putlog's readers take it.
struct ModelText {
  Source source;
  std::shared_ptr<const Flattening> flattening = {};
  std::shared_ptr<const Conversion> conversion = {};
};

/// Flattens a MiniZinc model, or translates one of another system. `poll` is called while another program runs, and may
/// throw to stop it.
ModelText flatten(const ModelFiles& files, Edition edition = Edition::latest, const Poll& poll = {});
Subject subject_of(ModelText text, Edition edition);
Subject load_subject(const ModelFiles& files, Edition edition = Edition::latest, const Poll& poll = {});

}  // namespace putlog
