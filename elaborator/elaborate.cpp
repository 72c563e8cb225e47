#include "elaborator/elaborate.hpp"

#include <list>

#include "checker/verdict.hpp"
#include "elaborator/chunk.hpp"
#include "elaborator/plan.hpp"
#include "elaborator/reduced_program.hpp"
#include "elaborator/segments.hpp"
#include "encoders/pb/conclusion.hpp"
#include "support/runtime/ordered_tasks.hpp"
#include "support/runtime/progress.hpp"
#include "support/sha256.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

/// VeriPB holds over twice a proof's size in memory, so past this a proof is cut unasked, into segments of that size.
constexpr std::uint64_t large_proof_bytes = 256 << 20, usual_segment_bytes = 32 << 20;
/// Each segment reads the formula twice, so it should be several times as large.
constexpr std::uint64_t segment_bytes_per_model_byte = 32;

Claim claim_about(const Model& model, Answer answer, const ElaborateOptions& options) {
  return {.answer = std::move(answer),
          .edition = model.edition,
          .naming = options.naming,
          .style = options.style,
          .model_digest = sha256(model.source.text),
          .minizinc_version = options.minizinc_version,
          .question = model.question};
}

class Elaboration {
 public:
  Elaboration(const Scaffold& scaffold, const std::filesystem::path& base, const ElaborateOptions& options)
      : scaffold_(scaffold),
        model_(scaffold.model()),
        base_(base),
        options_(options),
        trimmed_(trim(scaffold, keeping(options), options.jobs)),
        surcharges_(surcharges_of(model_)),
        solutions_(scaffold, trimmed_.solution_frames),
        answer_(solutions_.answer(trimmed_.concluded, trimmed_.number)) {}

  Elaborated run() {
    elaborated_.claim = claim_about(model_, answer_, options_);
    elaborated_.steps_needed = trimmed_.steps_needed;
    const std::optional<SegmentPlan> plan = segment_plan();
    plan ? write_in_segments(*plan) : write_whole();
    // Another run of MiniZinc may order the model differently.
    if (options_.writes_formula && is_flattened(model_)) open(flat_model_suffix(model_)).write(model_.source.text);
    open(".claim").write(format_claim(elaborated_.claim));
    commit_files();
    return std::move(elaborated_);
  }

 private:
  void commit_files() {
    for (OutputFile& file : files_) file.flush();
    for (OutputFile& file : files_) file.commit();
    files_.clear();
  }

  std::optional<SegmentPlan> segment_plan() {
    if ((!options_.segment_bytes && !options_.cuts_if_large) || !refutes(trimmed_.concluded)) return std::nullopt;
    const std::uint64_t bytes = options_.segment_bytes.value_or(
        std::max(usual_segment_bytes, segment_bytes_per_model_byte * model_.source.text.size()));
    if (!options_.segment_bytes && expected_bytes_at_most(trimmed_, surcharges_) < large_proof_bytes)
      return std::nullopt;
    SegmentPlan plan = plan_segments(scaffold_, trimmed_, surcharges_, options_.chunk_weight, bytes, options_.jobs);
    if (plan.size() < 2 || (!options_.segment_bytes && plan.expected_bytes < large_proof_bytes)) return std::nullopt;
    if (opb::reductions_of(model_).empty()) return plan;
    elaborated_.why_whole = "its reductions change the formula";
    return std::nullopt;
  }

  void write_whole() {
    OutputFile* const formula = options_.writes_formula ? &open(".opb") : nullptr;
    Encoding encoding(model_, formula, options_.naming);
    if (answer_.status == Status::all_solutions) {
      write_that_each_is_a_solution(formula, encoding);
      encoding.exclude(solutions_.list());
    }
    OutputFile& proof = open(".pbp");
    write_proof(encoding, proof);
    add_check(".opb", proof);
    std::ranges::reverse(elaborated_.checks);
  }

  void write_in_segments(const SegmentPlan& plan) {
    elaborated_.claim.segments = plan.size();
    OutputFile* const formula = options_.writes_formula ? &open(".opb") : nullptr;
    Encoding encoding(model_, formula, options_.naming, FormulaForm::without_objective);
    if (answer_.solutions > 0) write_that_each_is_a_solution(formula, encoding);
    if (answer_.status == Status::all_solutions) encoding.exclude(solutions_.list());
    const pb::Line better = answer_.bound ? encoding.require_better_than(*answer_.bound) : pb::Line::none;
    commit_files();
    if (options_.sink != nullptr) options_.sink->begin(elaborated_.claim);
    const Definitions definitions(scaffold_, trimmed_, encoding.variables());
    const ChunkContext context{scaffold_, trimmed_,    solutions_,     answer_,
                               encoding,  definitions, !options_.trim, surcharges_};
    elaborated_.proof_bytes += write_segments(context, plan, better, base_, options_);
  }

  static Keeping keeping(const ElaborateOptions& options) {
    return options.salvage ? Keeping::solutions_only : options.trim ? Keeping::needed : Keeping::all;
  }

  OutputFile& open(std::string_view suffix) { return files_.emplace_back(with_suffix(base_, suffix)); }

  void add_check(std::string_view formula_suffix, const OutputFile& proof) {
    elaborated_.checks.push_back({with_suffix(base_, formula_suffix), proof.path()});
    elaborated_.proof_bytes += proof.size();
  }

  void write_solution_lines(const Encoding& encoding, OutputFile& proof, OutputFile* list) const {
    const auto write = [&](const Assignment& values) {
      proof.write(pb::solution_line(encoding.formula(), encoding.literals_of(values), false));
      if (list != nullptr) list->write(format_solution(model_, values));
    };
    answer_.objective ? write(*answer_.solution) : solutions_.for_each_listed(write);
  }

  /// `formula` so far holds the model alone, which is what these solutions are checked against.
  void write_that_each_is_a_solution(OutputFile* formula, const Encoding& encoding) {
    OutputFile &list = open(".solutions"), &proof = open(".solutions.pbp");
    if (formula != nullptr) open(".solutions.opb").write(InputFile(formula->flushed_path()).bytes());
    const pb::Conclusion satisfiable{pb::Conclusion::Kind::satisfiable};
    proof.write(pb::proof_header(encoding.formula().row_count()));
    write_solution_lines(encoding, proof, &list);
    proof.write(satisfiable.footer(pb::ProofId::none));
    if (answer_.status == Status::all_solutions) list.write(search_complete_line);
    add_check(".solutions.opb", proof);
  }

  /// Solutions come first, because VeriPB checks one against every live constraint.
  void write_proof(Encoding& encoding, OutputFile& proof) {
    proof.write(pb::proof_header(encoding.formula().row_count()));
    if (!opb::reductions_of(model_).empty()) write_reductions(scaffold_, solutions_, answer_, encoding, proof);
    Linker linker(encoding.formula());
    if (answer_.status == Status::sat) write_solution_lines(encoding, proof, nullptr);
    if (answer_.objective) {
      proof.write(pb::solution_line(encoding.formula(), encoding.literals_of(*answer_.solution), true));
      linker.add_external(objective_bound_key);
    }
    pb::ProofId evidence = write_chunks(encoding, linker, proof);
    if (answer_.bound && trimmed_.concluded != ConclusionKind::bound)
      evidence = write_declared_bound(encoding, linker, proof);
    proof.write(conclusion_of(answer_, model_.goal).footer(evidence));
  }

  pb::ProofId write_chunks(Encoding& encoding, Linker& linker, OutputFile& proof) const {
    const Definitions definitions(scaffold_, trimmed_, encoding.variables());
    const ChunkContext context{scaffold_, trimmed_, solutions_, answer_, encoding, definitions, !options_.trim};
    const std::vector<StepId> boundaries = plan_chunks(scaffold_, trimmed_, surcharges_, options_.chunk_weight);
    const std::size_t chunks = boundaries.size() - 1;
    std::deque<DeductionPool> pools;
    while (pools.size() < std::min(options_.jobs, chunks)) pools.emplace_back(encoding.variables());

    LiveSteps live;
    Unjustified unjustified;
    pb::ProofId evidence = pb::ProofId::none;
    Progress progress("elaborating");
    OrderedTasks tasks;
    OrderedTasks::Section exchanging, linking, writing;
    tasks.run(chunks, options_.jobs, [&](std::size_t task, std::size_t thread) {
      Chunk chunk(context, boundaries[task], boundaries[task + 1]);
      tasks.in_order(exchanging, task, [&] { chunk.exchange(live); });
      chunk.justify(pools[thread]);
      std::optional<LinkedFragment> linked;
      tasks.in_order(linking, task, [&] {
        if (unjustified.steps.empty()) unjustified.message = chunk.unjustified().message;
        std::ranges::copy(chunk.unjustified().steps, std::back_inserter(unjustified.steps));
        if (unjustified.steps.empty()) linked = linker.link(chunk.fragment(), chunk.roots());
      });
      const std::string text = linked ? linked->text(chunk.fragment(), task + 1 == chunks) : "";
      tasks.in_order(writing, task, [&] {
        proof.write(text);
        if (linked && chunk.evidence() != pb::Line::none)
          evidence = linked->placement.ids[chunk.fragment().place_of(chunk.evidence())];
        progress.show(static_cast<double>(task + 1) / static_cast<double>(chunks));
      });
    });
    if (!unjustified.steps.empty()) throw UnjustifiedStep(std::move(unjustified.steps), unjustified.message);
    return evidence;
  }

  /// A scaffold that proves no bound still has that of the objective's domain.
  pb::ProofId write_declared_bound(const Encoding& encoding, Linker& linker, OutputFile& proof) const {
    pb::Fragment fragment(encoding.formula());
    DeductionPool pool(encoding.variables());
    Prover prover(encoding, fragment, pool);
    const pb::Line evidence = bound_evidence(prover, *answer_.bound, pb::Line::none);
    const LinkedFragment linked = linker.link(fragment, {.checked = {}, .lasting = {evidence}, .retiring = {}});
    proof.write(linked.text(fragment, true));
    return linked.placement.ids[fragment.place_of(evidence)];
  }

  const Scaffold& scaffold_;
  const Model& model_;
  const std::filesystem::path& base_;
  const ElaborateOptions& options_;
  Trimmed trimmed_;
  Surcharges surcharges_;
  Solutions solutions_;
  Answer answer_;
  std::list<OutputFile> files_;
  Elaborated elaborated_;
};

}  // namespace

UnjustifiedStep::UnjustifiedStep(std::vector<StepId> steps, const std::string& message)
    : Error(ExitStatus::not_certified, message), steps_(std::move(steps)) {
  // An inference is justified in each chunk that cites it.
  sort_unique(steps_);
}

Elaborated elaborate(const Scaffold& scaffold, const std::filesystem::path& base, const ElaborateOptions& options) {
  if (ends_in_reduced_program(scaffold))
    return elaborate_reductions(scaffold, base, claim_about(scaffold.model(), {Status::reduced, {}, {}, 0, {}}, {}));
  return Elaboration(scaffold, base, options).run();
}

}  // namespace putlog
