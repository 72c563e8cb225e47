#include "checker/check.hpp"

#include <algorithm>
#include <future>

#include "checker/on_demand.hpp"
#include "checker/shown_solutions.hpp"
#include "encoders/pb/conclusion.hpp"
#include "encoders/program.hpp"
#include "model/opb/problem.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

using Kind = pb::Conclusion::Kind;

/// Each costs a run of MiniZinc.
constexpr std::uint64_t most_sampled_solutions = 4;

/// Whether the fields are those that the status calls for, on this kind of model.
bool is_well_formed(const Claim& claim, const Model& model, const opb::Program* program) {
  const auto& [status, objective, bound, solutions, ignored] = claim.answer;
  if (claim.segments > 0 && (status == Status::unknown || status == Status::sat || status == Status::reduced))
    return false;
  if (status == Status::reduced && claim.rows != Rows::all) return false;
  if ((status == Status::excluded) == claim.question.given.empty() && status != Status::unknown) return false;
  // The first edition takes a given bound for a declared domain, and so may assume the other side unsaid.
  if (claim.edition == Edition::first && claim.question != Question{}) return false;
  // Another solver's library tells apart the values that an absent variable hides.
  if (claim.style.library != Library::putlog && (status == Status::all_solutions || solutions > 1)) return false;
  const bool has_objective = model.goal != Goal::satisfy, is_bare = !objective && !bound;
  switch (status) {
    case Status::sat:
    case Status::all_solutions: return !has_objective && is_bare && solutions > 0;
    case Status::optimal: return has_objective && bound && objective == bound && solutions == 1;
    case Status::bounds: return has_objective && bound && solutions == (objective ? 1 : 0);
    case Status::reduced: return program != nullptr && is_bare && solutions == 0;
    default: return is_bare && solutions == 0;
  }
}

}  // namespace

Checking::Checking(Subject subject, Claim claim, std::filesystem::path base, std::filesystem::path veripb)
    : subject_(std::move(subject)),
      model_(*subject_.model),
      program_(translation_of(model_)->program()),
      claim_(std::move(claim)),
      answer_(claim_.answer),
      base_(std::move(base)),
      veripb_(std::move(veripb)),
      list_(model_) {
  if (model_.edition != claim_.edition || model_.question != claim_.question || opb::is_reduced(model_)) {
    throw std::logic_error("a certificate is checked against the model as given, read as the claim says");
  }
  if (!is_well_formed(claim_, model_, program_)) {
    throw NotCertified("{}: this is no answer that {} can have", file(".claim").string(),
                       printable(model_.source.name));
  }
  if (claim_.rows == Rows::on_demand && answer_.solutions > 0) {
    take_solutions(file(".assignments"),
                   [&](Visit visit) { read_assignments(file(".assignments"), answer_.solutions, model_, visit); });
  }
  if (!claim_.has_proof()) return;
  OutputFile formula(scratch_ / "formula.opb");
  if (answer_.status == Status::reduced) {
    prepare_reduction(formula);
  } else {
    claim_.only_refutes() ? prepare_refutation(formula) : prepare_whole_answer(formula);
  }
  formula_bytes_ += formula.size();
}

const gate::Proof& Checking::add_check(const std::filesystem::path& formula, std::string_view suffix,
                                       gate::Demand demand) {
  demand.may_rewrite = claim_.rows == Rows::all;
  checks_.push_back({formula, {file(suffix), with_suffix(scratch_ / "proof", suffix), demand}});
  return checks_.back().proof;
}

void Checking::prepare_whole_answer(OutputFile& formula) {
  Encoder encoder(model_, &formula, claim_.naming);
  encoder.write_model(FormulaForm::rewritten);
  formula.commit();
  take_shown_solutions(
      add_check(formula.path(), ".pbp",
                {gate::Purpose::answer, conclusion_of(answer_, model_.goal), encoder.formula().row_count()}),
      encoder);
}

void Checking::prepare_refutation(OutputFile& formula) {
  const bool is_on_demand = claim_.rows == Rows::on_demand;
  Encoder encoder(model_, &formula, claim_.naming, is_on_demand ? read_selection(file(".rows")) : Selection{});
  encoder.write_model(FormulaForm::without_objective);
  if (!is_on_demand && answer_.solutions > 0) {
    // The formula so far holds the model alone, which is what the solutions are checked against.
    copy_file(formula.flushed_path(), scratch_ / "model.opb");
    formula_bytes_ += formula.size();
    take_shown_solutions(add_check(scratch_ / "model.opb", ".solutions.pbp",
                                   {gate::Purpose::solutions, {Kind::satisfiable}, encoder.formula().row_count()}),
                         encoder);
  }
  if (answer_.status == Status::all_solutions) encoder.exclude(list_);
  if (answer_.bound) encoder.require_better_than(*answer_.bound);
  formula.commit();

  const std::size_t rows = encoder.formula().wanted_row_count();
  if (claim_.segments > 0) {
    chain_.emplace(formula.path(), rows, claim_.segments, veripb_);
  } else {
    add_check(formula.path(), ".pbp", {gate::Purpose::answer, {Kind::unsatisfiable}, rows});
  }
}

void Checking::take_shown_solutions(const gate::Proof& proof, const Encoder& encoder) {
  take_solutions(proof.file(), [&](Visit visit) { read_shown_solutions(proof, answer_.solutions, encoder, visit); });
}

/// Counts the solutions that `read` visits, and holds them against the claim and against the list for people.
void Checking::take_solutions(const std::filesystem::path& source, FunctionRef<void(Visit)> read) {
  std::optional<InputFile> listed;
  if (claim_.lists_solutions()) listed.emplace(gate::existing_part(file(".solutions")));
  std::string_view rest = listed ? listed->bytes() : "";
  const auto expect = [&](std::string_view text) {
    if (!rest.starts_with(text)) {
      throw NotCertified("{}:{}: the list differs here from the solutions that the proof shows",
                         file(".solutions").string(),
                         LineCounter(listed->bytes()).line_at(listed->bytes().size() - rest.size()));
    }
    rest.remove_prefix(text.size());
  };
  const std::uint64_t stride = (answer_.solutions + most_sampled_solutions - 1) / most_sampled_solutions;
  read([&](const Assignment& values) {
    if (!list_.add(values))
      throw NotCertified("{}: solution {} repeats an earlier one", source.string(), list_.size() + 1);
    if ((answer_.solutions - list_.size()) % stride == 0) sample_.push_back(values);
    if (listed) expect(format_solution(model_, values));
  });
  if (answer_.status == Status::all_solutions) expect(search_complete_line);
  if (!rest.empty()) throw NotCertified("{}: the list goes on after its end", file(".solutions").string());
  if (answer_.objective && sample_.back()[model_.objective] != *answer_.objective) {
    throw NotCertified("{}: the claim is a solution with the objective {}, but the proof shows one with {}",
                       file(".claim").string(), *answer_.objective, sample_.back()[model_.objective]);
  }
}

void Checking::prepare_reduction(OutputFile& formula) {
  const opb::Program& program = *program_;
  pb::Formula original = formula_for(program, &formula);
  write_program(program, model_.source, original, FormulaForm::rewritten);
  formula.commit();
  const pb::Conclusion conclusion{model_.goal == Goal::satisfy ? Kind::equisatisfiable : Kind::equioptimal};
  add_check(formula.path(), ".pbp", {gate::Purpose::answer, conclusion, program.rows.size()});
  gate::rewrite_reduced_program(file(".reduced.opb"), program, checks_.back().output = scratch_ / "reduced.opb");
}

Verdict Checking::verdict(const OnWait& on_wait) const {
  if (chain_) chain_->require_whole();
  std::future<Evaluation> evaluation;
  if (subject_.flattening && !sample_.empty()) {
    evaluation = std::async([&] { return evaluate_in_minizinc(*subject_.flattening, model_, sample_); });
  } else if (subject_.conversion && !sample_.empty()) {
    evaluation = std::async([&] { return subject_.conversion->evaluate(model_, sample_); });
  }
  run_veripb(veripb_, checks_, on_wait);

  Verdict verdict{.answer = answer_, .formula_bytes = formula_bytes_};
  if (evaluation.valid()) verdict.evaluation = evaluation.get();
  if (!sample_.empty()) verdict.answer.solution = sample_.back();
  if (answer_.objective && model_.may_be_unbounded_at(sample_.back())) {
    verdict.answer.status = Status::sat;
    verdict.answer.bound.reset();
  }
  return verdict;
}

Verdict check(const Subject& subject, const Claim& claim, const std::filesystem::path& base,
              const std::filesystem::path& veripb, const OnWait& on_wait) {
  Checking checking(subject, claim, base, veripb);
  if (claim.segments > 0) checking.chain().verify_kept(base, static_cast<std::size_t>(available_cores()));
  return checking.verdict(on_wait);
}

}  // namespace putlog
