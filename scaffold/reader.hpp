#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "scaffold/format.hpp"
#include "scaffold/frame.hpp"
#include "support/function_ref.hpp"
#include "support/input_file.hpp"

namespace putlog {

/// A binary scaffold, open for reading. Frames are decoded on demand, in any order and from any thread.
class Scaffold {
 public:
  /// `whole_frames` accepts an unfinished or damaged file, and keeps the frames before the first fault.
  enum class Reading { strict, whole_frames };

  /// `known` spares parsing the model a second time, and is used only if its text is the scaffold's.
  explicit Scaffold(const std::filesystem::path& path, Reading reading = Reading::strict,
                    std::shared_ptr<const Model> known = nullptr);

  static bool is_binary_scaffold(std::string_view bytes) { return bytes.starts_with(scaffold_format::magic); }

  const std::string& name() const { return name_; }
  /// Lets messages name the file that this one was made from.
  void rename(std::string name) { name_ = std::move(name); }
  std::size_t bytes() const { return file_.bytes().size(); }
  std::uint32_t version() const { return version_; }
  const std::string& producer() const { return producer_; }
  /// The scaffold's own copy, which is only a claim about the user's model. Its reductions are applied.
  const Model& model() const { return *model_; }
  const std::shared_ptr<const Model>& shared_model() const { return model_; }
  /// Whether some step lacks its constraint, its antecedents, or the value of a variable.
  bool has_gaps() const { return has_gaps_; }

  std::size_t step_count() const { return index_of(first_steps_.back()) - 1; }
  std::size_t frame_count() const { return offsets_.size(); }
  /// For `frame_count()`, one past the last step.
  StepId first_step(std::size_t frame) const { return first_steps_[frame]; }
  std::size_t frame_of(StepId step) const;
  Frame frame(std::size_t number, Frame::Detail detail = Frame::Detail::whole) const;
  /// The steps that are definitions, in order.
  std::span<const StepId> definitions() const { return definitions_; }

  void for_each_step(FunctionRef<void(StepId, const Step&)> visit) const;

 private:
  struct Block {
    std::string contents;
    std::size_t end;
  };

  std::string place_of(std::size_t offset) const;
  std::span<const StepId> definitions_before(StepId step) const;
  Frame::Context context_of(std::size_t offset, StepId first) const;
  Block block_at(std::size_t offset, scaffold_format::Block kind) const;
  std::size_t read_header(std::shared_ptr<const Model> known);
  void read_index(std::size_t header_end);
  void scan_frames(std::size_t offset);
  void add_frame(std::size_t offset, std::uint64_t steps);

  std::string name_;
  InputFile file_;
  Reading reading_;
  std::uint32_t version_ = 0;
  std::string producer_;
  std::shared_ptr<const Model> model_;
  std::vector<VarId> variables_;
  bool has_gaps_ = false;
  std::vector<StepId> definitions_;
  std::vector<std::size_t> offsets_;
  std::vector<StepId> first_steps_{StepId{1}};
};

}  // namespace putlog
