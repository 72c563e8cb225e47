#pragma once

#include <optional>

#include "scaffold/reader.hpp"
#include "scaffold/text_reader.hpp"
#include "support/output_file.hpp"

namespace putlog {

/// A scaffold in either form, as the user knows it. The text form is converted, in a scratch folder.
class GivenScaffold {
 public:
  /// `known` is the model that the user named, if any.
  GivenScaffold(const std::filesystem::path& path, Scaffold::Reading reading, std::shared_ptr<const Model> known);

  const Scaffold& binary() const { return *binary_; }
  const Model& model() const { return binary_->model(); }
  bool is_text() const { return !labels_.empty(); }
  std::size_t bytes() const { return bytes_; }

  /// The number that the user gave a step, and its line: in the text, or in the proof that it was imported from.
  /// The line is zero if there is none.
  TextReader::Label label_of(StepId step) const;
  /// "run.txt:12: step 9".
  std::string describe(StepId step) const;

 private:
  std::optional<ScratchFolder> scratch_;
  std::optional<Scaffold> binary_;
  std::vector<TextReader::Label> labels_;
  std::size_t bytes_ = 0;
  // Faults are labelled in order, and one frame may hold thousands.
  mutable std::optional<std::size_t> labelled_frame_number_;
  mutable Frame labelled_frame_;
};

}  // namespace putlog
