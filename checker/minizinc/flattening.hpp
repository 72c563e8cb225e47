// MiniZinc's translation of a model into FlatZinc, with putlog's library of globals.
#pragma once

#include "checker/minizinc/inputs.hpp"
#include "checker/minizinc/minizinc.hpp"

namespace putlog {

class Flattening {
 public:
  struct Compiled {
    std::string flatzinc;
    std::string output_model;  // Turns the FlatZinc's outputs into what the model prints.
    std::string messages;      // Warnings, and the text of any `trace`.
  };

  explicit Flattening(const ModelFiles& files, Edition edition = Edition::latest)
      : inputs_(files), minizinc_(edition) {}

  /// Gives the FlatZinc that certificates are about, and keeps the rest.
  std::string run(const Poll& poll);
  const std::string& output_model() const { return output_model_; }
  const std::string& messages() const { return messages_; }

  /// One more run, with further arguments. Throws an InputError with MiniZinc's message if that fails.
  Compiled compile(const std::vector<std::string>& further, const Poll& poll = {},
                   const std::optional<std::filesystem::path>& other_solver = {}) const;
  /// The model, its data, and the files of our library that are not included by themselves.
  std::vector<std::string> arguments() const;

  FlatteningStyle style() const { return inputs_.files().style; }
  const MiniZinc& minizinc() const { return minizinc_; }
  const MiniZincInputs& inputs() const { return inputs_; }

 private:
  bool is_for_putlog() const { return style().library == Library::putlog; }
  std::filesystem::path configuration() const;

  MiniZincInputs inputs_;
  MiniZinc minizinc_;
  std::string output_model_, messages_;
};

}  // namespace putlog
