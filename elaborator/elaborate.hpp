// From a scaffold to a formula and a proof.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checker/chain.hpp"
#include "elaborator/answer.hpp"
#include "encoders/variables.hpp"
#include "scaffold/reader.hpp"

namespace putlog {

/// Takes the segments of a proof as they are written.
class SegmentSink {
 public:
  virtual ~SegmentSink() = default;
  /// Before any segment, when the solutions' files are whole. It comes again if the scaffold has to be repaired.
  virtual void begin(const Claim& claim) = 0;
  /// Those to write, from the first up to the second.
  virtual std::pair<SegmentId, SegmentId> wanted(std::size_t segments) const {
    return {SegmentId{1}, id_at<SegmentId>(segments + 1)};
  }
  /// Called from several threads at once.
  virtual void take(const Segment& segment) = 0;
};

struct ElaborateOptions {
  bool trim = true;
  std::size_t jobs = 1;
  Naming naming = Naming::compact;
  /// Ignores the conclusion, if there is one, and claims only the best solution.
  bool salvage = false;
  /// A proof with reductions has all its rows regardless.
  Rows rows = Rows::all;
  /// The formula, if it has all its rows, and the flat model of a MiniZinc model. The checker makes its own.
  bool writes_formula = true;
  /// If not, a segment goes once the sink has had it.
  bool keeps_segments = true;
  /// Cuts the proof into segments of about this size, if it is larger and can be cut.
  std::optional<std::uint64_t> segment_bytes = {};
  /// Without that size, cuts it only if it will be very large.
  bool cuts_if_large = false;
  /// How the model was flattened, which the claim passes on to an auditor.
  FlatteningStyle style = {};
  std::string minizinc_version = {};
  SegmentSink* sink = nullptr;
  /// How much of the scaffold one thread takes at a time, in steps and antecedents. The output depends on it.
  std::size_t chunk_weight = 400'000;
};

/// What `elaborate` wrote.
struct Elaborated {
  Claim claim;
  /// The operands of each run of VeriPB that checks it, if it has all its rows and no segments.
  std::vector<std::vector<std::filesystem::path>> checks;
  std::uint64_t proof_bytes = 0;
  std::size_t steps_needed = 0;
  /// Why the proof is one file, though it should have been cut.
  std::string why_whole = {};
};

/// A step that the elaborator could not derive. It may be false, or only beyond its justifier.
class UnjustifiedStep : public Error {
 public:
  UnjustifiedStep(std::vector<StepId> steps, const std::string& message);
  StepId step() const { return steps_.front(); }
  /// This one and every other, in order.
  const std::vector<StepId>& steps() const { return steps_; }

 private:
  std::vector<StepId> steps_;
};

/// Writes `BASE.opb`, `BASE.pbp` and `BASE.claim`, and for an enumeration `BASE.solutions` with its own `.opb` and
/// `.pbp`. With rows on demand, `BASE.rows` and `BASE.assignments` take the place of the formulas and of the solutions'
/// proof. After `putlog presolve` there is `BASE.reduced.opb` too, and for a MiniZinc model `BASE.model.fzn`. No file
/// takes its name unless all are whole.
Elaborated elaborate(const Scaffold& scaffold, const std::filesystem::path& base, const ElaborateOptions& options);

}  // namespace putlog
