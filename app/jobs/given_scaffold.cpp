#include "app/jobs/given_scaffold.hpp"

#include "scaffold/writer.hpp"

namespace putlog {

GivenScaffold::GivenScaffold(const std::filesystem::path& path, Scaffold::Reading reading,
                             std::shared_ptr<const Model> known) {
  const InputFile file(path);
  bytes_ = file.bytes().size();
  const bool is_binary = Scaffold::is_binary_scaffold(file.bytes());
  if (std::error_code ignored; is_binary && is_regular_file(path, ignored)) {
    binary_.emplace(path, reading, std::move(known));
    return;
  }
  const std::filesystem::path copy = scratch_.emplace() / "given.scaffold";
  if (is_binary) {
    write_file(copy, file.bytes());  // A pipe cannot be read twice.
    binary_.emplace(copy, reading, std::move(known));
  } else {
    TextReader text(path, file.bytes(), std::move(known));
    ScaffoldWriter writer(copy, *text.model(), text.producer());
    labels_ = text.read_steps(writer, reading == Scaffold::Reading::whole_frames);
    binary_.emplace(copy, Scaffold::Reading::strict, text.model());
  }
  binary_->rename(path.string());
}

TextReader::Label GivenScaffold::label_of(StepId step) const {
  if (is_text()) return labels_[index_of(step) - 1];
  if (const std::size_t number = binary_->frame_of(step); labelled_frame_number_ != number) {
    labelled_frame_ = binary_->frame(number, Frame::Detail::structure);
    labelled_frame_number_ = number;
  }
  return {index_of(step), labelled_frame_[step].line};
}

std::string GivenScaffold::describe(StepId step) const {
  const auto [number, line] = label_of(step);
  if (is_text()) return fmt::format("{}:{}: step {}", binary_->name(), line, number);
  return fmt::format("{}: step {}{}", binary_->name(), number,
                     line != 0 ? fmt::format(" (line {} of the imported proof)", line) : "");
}

}  // namespace putlog
