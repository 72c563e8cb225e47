#pragma once

#include <filesystem>

#include "model/model.hpp"

namespace putlog {

/// Reads a model in any format that needs no other program. The text tells which, so a scaffold's copy needs no label.
/// Floats are scaled to integers, and the model then holds that text.
Model parse_model(Source source, Edition edition = Edition::latest, Question question = {});

/// Throws if there is nothing but blanks, as after a download or a generator that failed.
void refuse_if_empty(const Source& model);

/// `name` is what to call the file, if not by its path.
Model read_model(const std::filesystem::path& path, Edition edition = Edition::latest, std::string name = {});

}  // namespace putlog
