// The translation to FlatZinc of a model in another format. Like MiniZinc's, it is trusted.
#pragma once

#include <memory>

#include "checker/minizinc/evaluation.hpp"

namespace putlog {

class Conversion {
 public:
  virtual ~Conversion() = default;

  virtual const std::string& flatzinc() const = 0;
  /// "putlog's reader of MPS".
  virtual std::string translator() const = 0;
  /// Throws NotCertified if the original model rejects a solution, or gives it another objective.
  virtual Evaluation evaluate(const Model& model, std::span<const Assignment> solutions) const = 0;
  /// What one of this format's own solvers wrote, in the form that MiniZinc prints. Any other text stays as it is.
  virtual std::string read_answer(const Source& printed, const Model& model, std::vector<std::string>& notes) const = 0;

  /// The user's file, as a bundle keeps it.
  Source original;
};

/// Null, unless the file's name says that it is in such a format.
std::shared_ptr<const Conversion> convert(const std::filesystem::path& file, const std::string& name, const Poll& poll);

std::unique_ptr<Conversion> convert_program(Source original, bool is_mps);
/// `format` is what the Python package calls it.
std::unique_ptr<Conversion> convert_in_python(Source original, std::string format, const Poll& poll);

/// That these solutions have passed.
Evaluation passed_in_original(std::size_t solutions);

}  // namespace putlog
