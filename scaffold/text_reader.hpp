// Reads the text form of a scaffold, whether putlog printed it, another program did, or someone typed it.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "model/model.hpp"
#include "scaffold/line_scanner.hpp"
#include "scaffold/step.hpp"

namespace putlog {

class TextReader {
 public:
  /// How the text knows a step.
  struct Label {
    std::int64_t number;
    std::uint32_t line;
  };

  /// Reads the header. `known` stands in for a model that the text does not give, and spares parsing one that it does.
  TextReader(const std::filesystem::path& path, std::string_view bytes, std::shared_ptr<const Model> known);
  TextReader(const TextReader&) = delete;
  TextReader& operator=(const TextReader&) = delete;

  static bool is_text_scaffold(std::string_view bytes);

  const std::string& producer() const { return producer_; }
  const std::shared_ptr<const Model>& model() const { return model_; }

  /// Sends the steps to the sink, and returns their labels. With `salvage`, the first fault ends the scaffold.
  std::vector<Label> read_steps(StepSink& sink, bool salvage);

 private:
  Edition read_edition();
  Source read_model_source(const std::filesystem::path& folder);
  Step read_step();
  void read_inference(Step& step);
  void read_claim(Step& step);
  void read_attributes(Step& step);
  void read_antecedents();
  StepId read_step_number();
  void read_linear(Step& step);
  void read_definition(Step& step);
  void read_terms();
  void read_multipliers(Step& step);
  Value read_coefficient(std::string_view what);
  VarId read_variable();
  void read_atoms(StepKind kind);
  bool at_atom() const;
  Atom read_atom(bool negating);

  Source source_;
  LineScanner scanner_;
  bool has_line_ = false;
  std::string producer_;
  std::shared_ptr<const Model> model_;
  std::vector<Label> labels_;
  bool allows_linear_steps_ = false;
  NameMap<VarId> defined_;

  // Of the step being read.
  Label label_{};
  std::vector<Atom> atoms_;
  std::vector<StepId> antecedents_;
  std::string rule_;
  LinearStep linear_;
};

}  // namespace putlog
