// From a model and a certificate to a verdict. Nothing that a solver or the elaborator wrote is believed: the formula
// and the conclusion are made here, and VeriPB must confirm that conclusion about that formula. With rows on demand the
// solutions are evaluated here instead.
#pragma once

#include "checker/chain.hpp"
#include "checker/subject.hpp"
#include "checker/verdict.hpp"
#include "encoders/encoder.hpp"

namespace putlog {

/// Its functions throw NotCertified unless the files under `base` bear out the claim.
class Checking {
 public:
  /// Writes the formulas, reads the solutions, and lists what VeriPB must then say.
  Checking(Subject subject, Claim claim, std::filesystem::path base, std::filesystem::path veripb);

  /// If the claim has segments, each must join this before the verdict.
  Chain& chain() { return *chain_; }
  Verdict verdict(const OnWait& on_wait = {}) const;

 private:
  std::filesystem::path file(std::string_view suffix) const { return with_suffix(base_, suffix); }
  using Visit = FunctionRef<void(const Assignment&)>;

  void prepare_whole_answer(OutputFile& formula);
  void prepare_refutation(OutputFile& formula);
  void prepare_reduction(OutputFile& formula);
  const gate::Proof& add_check(const std::filesystem::path& formula, std::string_view suffix, gate::Demand demand);
  void take_shown_solutions(const gate::Proof& proof, const Encoder& encoder);
  void take_solutions(const std::filesystem::path& source, FunctionRef<void(Visit)> read);

  Subject subject_;
  const Model& model_;
  const opb::Program* program_;  // If the model is one.
  Claim claim_;
  const Answer& answer_;
  std::filesystem::path base_, veripb_;
  ScratchFolder scratch_;
  SolutionList list_;
  std::vector<Assignment> sample_;  // The last is the last of all.
  std::vector<Check> checks_;
  std::optional<Chain> chain_;
  std::uint64_t formula_bytes_ = 0;
};

/// The whole check of a certificate that is all on disk. A claim of `unknown` needs no file.
Verdict check(const Subject& subject, const Claim& claim, const std::filesystem::path& base,
              const std::filesystem::path& veripb, const OnWait& on_wait = {});

}  // namespace putlog
