#pragma once

#include <filesystem>
#include <future>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "scaffold/bytes.hpp"
#include "scaffold/format.hpp"
#include "scaffold/step.hpp"
#include "support/output_file.hpp"
#include "support/runtime/compressor.hpp"

namespace putlog {

/// Writes the binary form. The caller only appends numbers to a buffer; a second thread compresses and writes each
/// full frame. The file takes its name when the conclusion is added.
class ScaffoldWriter final : public StepSink {
 public:
  /// The model must outlive the writer.
  ScaffoldWriter(const std::filesystem::path& path, const Model& model, std::string_view producer);

  StepId add(const Step& step) override;
  void checkpoint() override;

  std::uint64_t size() const { return file_.size(); }

 private:
  void add_atoms(std::span<const Atom> atoms);
  void add_atom(Atom atom);
  void add_linear(const Step& step, StepId id);
  std::uint64_t number_of(VarId var) const;
  void add_antecedents(const Step& step, StepId id);
  std::size_t rule_number(std::string_view rule);
  void close_frame(std::launch policy);
  void finish();
  void write_header(std::string_view producer);
  void write_block(scaffold_format::Block kind, std::string_view contents);
  void wait_for_writing();

  const Model& model_;
  IdVector<VarId, std::uint32_t> numbers_;  // Places in the header's list of names. Defined variables follow.
  std::uint32_t numbered_ = 0;
  std::size_t unfixed_variables_ = 0;
  std::vector<std::string> rules_;
  std::size_t last_rule_ = 0;
  ByteWriter heads_, atoms_, antecedents_;
  ByteWriter definitions_;  // Their steps' numbers.
  std::uint32_t steps_ = 0;
  std::uint32_t steps_in_frame_ = 0;
  bool has_gaps_ = false;

  // Only the task in `writing_` touches these while it runs.
  OutputFile file_;
  Compressor compressor_;
  ByteWriter frame_, index_;
  std::future<void> writing_;  // Last, so that it is waited for before the rest is destroyed.
};

}  // namespace putlog
