// A run of steps that one thread justifies into one fragment.
//
// Only steps that rest on other steps keep their lines from one chunk to the next. An inference by a constraint that a
// later chunk cites is carried over as a step and justified again there, which keeps the checker's live set small.
// In segments an inference with a long proof keeps its line too, or one nogood could gather thousands of them in a
// file.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "elaborator/answer.hpp"
#include "elaborator/definitions.hpp"
#include "elaborator/linker.hpp"
#include "elaborator/plan.hpp"
#include "justifiers/justifier.hpp"

namespace putlog {

/// A step that outlives its frame.
struct CarriedStep {
  Step step;
  std::vector<Atom> atoms;
  std::string rule;
  LinearStep linear = {};  // The inequality alone.
  bool has_line = false;   // Under the key of its step.
};
using LiveSteps = HashMap<StepId, std::shared_ptr<const CarriedStep>>;

/// The key of the constraint that the best solution adds.
inline const pb::Key objective_bound_key = key_of(StepId::none);

/// What all the chunks of a proof read.
struct ChunkContext {
  const Scaffold& scaffold;
  const Trimmed& trimmed;
  const Solutions& solutions;
  const Answer& answer;
  const Encoding& encoding;
  const Definitions& definitions;
  bool checks_every_step;
  Surcharges surcharges = {};  // If the proof is in segments.
};

struct Unjustified {
  std::vector<StepId> steps;
  std::string message;  // About the first.
};

class Chunk {
 public:
  /// Decodes the steps from `first` up to `end`.
  Chunk(const ChunkContext& context, StepId first, StepId end);

  /// Takes the earlier steps that it cites, and leaves those of its own that later ones do. Chunks must take turns.
  void exchange(LiveSteps& live);
  void justify(DeductionPool& pool);

  pb::Fragment& fragment() { return fragment_; }
  const Linker::Roots& roots() const { return roots_; }
  /// The line that the conclusion rests on, if it is in this chunk.
  pb::Line evidence() const { return evidence_; }
  const Unjustified& unjustified() const { return unjustified_; }

 private:
  struct Justified {
    StepKind kind{};
    Lemma lemma = {};
  };
  struct Import {
    StepId id;
    std::shared_ptr<const CarriedStep> carried = nullptr;
    Justified justified = {};
  };

  void for_each_needed(const auto& visit) const;
  bool keeps_line(const Step& step) const;
  Justified& justified_of(StepId id);
  const Step& step_of(StepId id) const;
  Lemma justify_inference(StepId id, const Step& step, Justifier& justifier);
  std::optional<Lemma> sum_of_cycle(const Step& step, std::span<const Atom> atoms, Justifier& justifier);
  std::optional<Lemma> replay(const Step& step, std::span<const Atom> atoms, Justifier& justifier);
  Lemma justify_nogood(StepId id, const Step& step, std::span<const Atom> atoms, Justifier& justifier);
  std::span<const Atom> encoded(std::span<const Atom> atoms);
  pb::Line justify_linear(StepId id, const Step& step, Justifier& justifier, Prover& prover);
  Row as_row(StepId id, Justifier& justifier);
  void note_unjustified(StepId id, FunctionRef<std::string()> cause);
  Row better_than_best();
  Lemma give_up(StepId id, std::span<const Atom> atoms, Justifier& justifier, FunctionRef<std::string()> cause);
  Lemma justify_solution(StepId id, Justifier& justifier);
  pb::Line justify_conclusion(StepId id, const Step& step, Justifier& justifier, Prover& prover);

  const ChunkContext& context_;
  const Model& model_;
  StepId first_, end_;
  std::vector<Frame> frames_;
  std::vector<Import> imports_;
  HashMap<StepId, std::size_t> import_places_;
  std::vector<std::pair<StepId, std::shared_ptr<const CarriedStep>>> exports_;

  pb::Fragment fragment_;
  std::vector<Justified> own_;
  std::optional<Lemma> objective_bound_;
  std::unordered_map<StepId, Row> rows_;  // Of the linear steps, and of other steps that those add up.
  std::vector<Lemma> antecedents_;
  std::vector<Atom> encoded_atoms_;
  Linker::Roots roots_;
  pb::Line evidence_ = pb::Line::none;
  Unjustified unjustified_;
};

}  // namespace putlog
