#include "elaborator/elaborate.hpp"

#include <list>

#include "checker/verdict.hpp"
#include "elaborator/chunk.hpp"
#include "elaborator/ending.hpp"
#include "elaborator/hints.hpp"
#include "elaborator/on_demand_files.hpp"
#include "elaborator/plan.hpp"
#include "elaborator/proof_file.hpp"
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
/// So many chunks of the usual size are about that large. A proof with rows on demand is held in memory up to there.
constexpr std::size_t held_chunks = 40;
/// Each segment reads the formula twice, so it should be several times as large.
constexpr std::uint64_t segment_bytes_per_model_byte = 32;

Claim claim_about(const Model& model, Answer answer, const ElaborateOptions& options) {
  return {.answer = std::move(answer),
          .edition = model.edition,
          .naming = options.naming,
          .style = options.style,
          .model_digest = sha256(model.source.text),
          .rows = opb::reductions_of(model).empty() ? options.rows : Rows::all,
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
    // With rows on demand a mere solution has no proof, in which steps that it does not need could be checked.
    if (!options_.trim && !claim().has_proof()) elaborated_.claim.rows = Rows::all;
    elaborated_.claim.has_hints = claim().has_proof() && needs_hints(model_, options_.naming);
    elaborated_.steps_needed = trimmed_.steps_needed;
    try {
      write_certificate(segment_plan());
    } catch (const LargerThanExpected&) {
      files_.clear();
      elaborated_.proof_bytes = 0;
      is_large_ = true;
      write_certificate(segment_plan());
    }
    // Another run of MiniZinc may order the model differently.
    if (options_.writes_formula && (is_flattened(model_) || is_translated(model_)))
      open(flat_model_suffix(model_)).write(model_.source.text);
    open(".claim").write(format_claim(elaborated_.claim));
    commit_files();
    return std::move(elaborated_);
  }

 private:
  struct LargerThanExpected : std::exception {};

  const Claim& claim() const { return elaborated_.claim; }
  bool is_on_demand() const { return claim().rows == Rows::on_demand; }
  OutputFile* open_formula() { return options_.writes_formula && !is_on_demand() ? &open(".opb") : nullptr; }

  void commit_files() {
    for (OutputFile& file : files_) file.flush();
    for (OutputFile& file : files_) file.commit();
    files_.clear();
  }

  bool can_be_cut() const { return refutes(trimmed_.concluded) && opb::reductions_of(model_).empty(); }

  std::optional<SegmentPlan> segment_plan() {
    const bool is_wanted = options_.segment_bytes || is_large_;
    const bool may_be_large =
        options_.cuts_if_large && roughly_expected_bytes(trimmed_, surcharges_) >= large_proof_bytes;
    if (!refutes(trimmed_.concluded) || (!is_wanted && !may_be_large)) return std::nullopt;
    const std::uint64_t bytes = options_.segment_bytes.value_or(
        std::max(usual_segment_bytes, segment_bytes_per_model_byte * model_.source.text.size()));
    SegmentPlan plan = plan_segments(scaffold_, trimmed_, surcharges_, options_.chunk_weight, bytes, options_.jobs);
    if (plan.size() < 2 || (!is_wanted && plan.expected_bytes < large_proof_bytes)) return std::nullopt;
    if (can_be_cut()) return plan;
    elaborated_.why_whole = "its reductions change the formula";
    return std::nullopt;
  }

  void write_certificate(const std::optional<SegmentPlan>& plan) {
    elaborated_.claim.segments = plan ? plan->size() : 0;
    if (is_on_demand() && answer_.solutions > 0) write_assignments();
    if (claim().lists_solutions()) write_list();
    if (!claim().has_proof() && is_on_demand()) return;
    claim().only_refutes() ? write_refutation(plan) : write_whole_answer();
  }

  /// Solutions come first, because VeriPB checks one against every live constraint.
  void write_whole_answer() {
    Encoding encoding(model_, open_formula(), options_.naming);
    add_hints(encoding);
    OutputFile& file = open(".pbp");
    ProofFile proof(file, encoding.formula(), 0);
    if (!opb::reductions_of(model_).empty()) write_reductions(scaffold_, solutions_, answer_, encoding, file);
    Linker linker(encoding.formula());
    for_each_shown([&](const Assignment& values) {
      proof.write(pb::solution_line(encoding.formula(), encoding.literals_of(values), answer_.objective.has_value()));
    });
    if (answer_.objective) linker.add_external(objective_bound_key);
    proof.finish(conclusion_of(answer_, model_.goal), write_steps(encoding, linker, proof), options_.jobs);
    add_check(".opb", file);
  }

  /// That there is no solution, or none besides those that are shown, or none better than the bound.
  void write_refutation(const std::optional<SegmentPlan>& plan) {
    OutputFile* const formula = open_formula();
    Selection selection = is_on_demand() ? cited_constraints(trimmed_) : Selection{};
    Encoding encoding(model_, formula, options_.naming,
                      plan || is_on_demand() ? FormulaForm::without_objective : FormulaForm::published, selection);
    if (!is_on_demand() && answer_.solutions > 0) write_that_each_is_a_solution(formula, encoding);
    if (answer_.status == Status::all_solutions) encoding.exclude(solutions_.list());
    const pb::Line better = answer_.bound ? encoding.require_better_than(*answer_.bound) : pb::Line::none;
    add_hints(encoding);
    // Segments are checked before the later ones are written, so they cannot wait to see which rows are cited.
    selection.rows =
        plan ? Domain(1, static_cast<Value>(encoding.formula().row_count())) : write_in_one_file(encoding, better);
    if (is_on_demand()) open(".rows").write(format_selection(selection));
    if (plan) write_in_segments(*plan, encoding, better);
  }

  /// Gives the rows that it needs.
  Domain write_in_one_file(Encoding& encoding, pb::Line better) {
    OutputFile& file = open(".pbp");
    ProofFile proof(file, encoding.formula(),
                    is_on_demand() ? held_chunks * usual_bytes_per_weight * options_.chunk_weight : 0);
    Linker linker(encoding.formula());
    linker.share_line(objective_bound_key, pb::ProofId{index_of(better)});
    pb::ProofId evidence = write_steps(encoding, linker, proof);
    if (answer_.bound) evidence = add(contradict_bound(encoding, *answer_.bound, better, evidence, linker), proof);
    Domain rows = proof.finish({pb::Conclusion::Kind::unsatisfiable}, evidence, options_.jobs);
    add_check(".opb", file);
    return rows;
  }

  void write_in_segments(const SegmentPlan& plan, Encoding& encoding, pb::Line better) {
    commit_files();
    if (options_.sink != nullptr) options_.sink->begin(claim());
    const Definitions definitions(scaffold_, trimmed_, encoding.variables());
    const ChunkContext context{scaffold_, trimmed_,    solutions_,     answer_,
                               encoding,  definitions, !options_.trim, surcharges_};
    elaborated_.proof_bytes += write_segments(context, plan, better, base_, options_);
  }

  static Keeping keeping(const ElaborateOptions& options) {
    return options.salvage ? Keeping::solutions_only : options.trim ? Keeping::needed : Keeping::all;
  }

  OutputFile& open(std::string_view suffix) { return files_.emplace_back(with_suffix(base_, suffix)); }

  /// The main proof is written last, and listed first.
  void add_check(std::string_view formula_suffix, const OutputFile& proof) {
    if (!is_on_demand())
      elaborated_.checks.insert(elaborated_.checks.begin(), {with_suffix(base_, formula_suffix), proof.path()});
    elaborated_.proof_bytes += proof.size();
  }

  void for_each_shown(FunctionRef<void(const Assignment&)> visit) const {
    if (answer_.solutions > 0) answer_.objective ? visit(*answer_.solution) : solutions_.for_each_listed(visit);
  }

  void write_assignments() {
    OutputFile& file = open(".assignments");
    file.write(assignments_header(model_));
    for_each_shown([&](const Assignment& values) { file.write(format_assignment(model_, values)); });
    elaborated_.proof_bytes += file.size();
  }

  void add_hints(const Encoding& encoding) {
    if (claim().has_hints) write_hints(model_, options_.naming, encoding.formula(), open(".hints"));
  }

  void write_list() {
    OutputFile& list = open(".solutions");
    for_each_shown([&](const Assignment& values) { list.write(format_solution(model_, values)); });
    if (answer_.status == Status::all_solutions) list.write(search_complete_line);
  }

  /// `formula` so far holds the model alone, which is what these solutions are checked against.
  void write_that_each_is_a_solution(OutputFile* formula, const Encoding& encoding) {
    OutputFile& proof = open(".solutions.pbp");
    if (formula != nullptr) open(".solutions.opb").write(InputFile(formula->flushed_path()).bytes());
    proof.write(pb::proof_header(encoding.formula().row_count()));
    for_each_shown([&](const Assignment& values) {
      proof.write(pb::solution_line(encoding.formula(), encoding.literals_of(values), false));
    });
    proof.write(pb::Conclusion{pb::Conclusion::Kind::satisfiable}.footer(pb::ProofId::none));
    add_check(".solutions.opb", proof);
  }

  static pb::ProofId add(Ending ending, ProofFile& proof) {
    proof.add(std::move(ending.fragment), std::move(ending.linked));
    return ending.evidence;
  }

  /// Gives the line that the conclusion rests on.
  pb::ProofId write_steps(Encoding& encoding, Linker& linker, ProofFile& proof) const {
    const pb::ProofId evidence = write_chunks(encoding, linker, proof);
    if (!answer_.bound || trimmed_.concluded == ConclusionKind::bound) return evidence;
    return add(declared_bound(encoding, *answer_.bound, linker), proof);
  }

  pb::ProofId write_chunks(Encoding& encoding, Linker& linker, ProofFile& proof) const {
    const Definitions definitions(scaffold_, trimmed_, encoding.variables());
    const ChunkContext context{scaffold_, trimmed_, solutions_, answer_, encoding, definitions, !options_.trim};
    const std::vector<StepId> boundaries = plan_chunks(scaffold_, trimmed_, surcharges_, options_.chunk_weight);
    const std::size_t chunks = boundaries.size() - 1;
    std::deque<DeductionPool> pools;
    while (pools.size() < std::min(options_.jobs, chunks)) pools.emplace_back(encoding.variables());

    const bool gives_up_if_large =
        options_.cuts_if_large && !options_.segment_bytes && !is_large_ && is_on_demand() && can_be_cut();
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
      bool is_held = false;
      tasks.in_order(linking, task, [&] {
        if (unjustified.steps.empty()) unjustified.message = chunk.unjustified().message;
        std::ranges::copy(chunk.unjustified().steps, std::back_inserter(unjustified.steps));
        if (!unjustified.steps.empty()) return;
        linked = linker.link(chunk.fragment(), chunk.roots());
        is_held = proof.has_room_for(chunk.fragment());
        if (gives_up_if_large && !is_held) throw LargerThanExpected();
      });
      const bool is_last = task + 1 == chunks;
      const std::string text = linked && !is_held ? linked->text(chunk.fragment(), is_last) : "";
      tasks.in_order(writing, task, [&] {
        if (linked && chunk.evidence() != pb::Line::none)
          evidence = linked->placement.ids[chunk.fragment().place_of(chunk.evidence())];
        is_held ? proof.hold(std::move(chunk.fragment()), std::move(*linked), is_last) : proof.write(text);
        progress.show(static_cast<double>(task + 1) / static_cast<double>(chunks));
      });
    });
    if (!unjustified.steps.empty()) throw UnjustifiedStep(std::move(unjustified.steps), unjustified.message);
    return evidence;
  }

  const Scaffold& scaffold_;
  const Model& model_;
  const std::filesystem::path& base_;
  const ElaborateOptions& options_;
  Trimmed trimmed_;
  Surcharges surcharges_;
  Solutions solutions_;
  Answer answer_;
  bool is_large_ = false;  // The proof has turned out too large to be held whole.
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
