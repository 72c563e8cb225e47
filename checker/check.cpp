#include "checker/check.hpp"

#include <algorithm>
#include <future>

#include "checker/shown_solutions.hpp"
#include "encoders/program.hpp"
#include "model/opb/problem.hpp"
#include "pb/conclusion.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

using Kind = pb::Conclusion::Kind;

/// Each costs a run of MiniZinc.
constexpr std::uint64_t most_sampled_solutions = 4;

/// Whether the fields are those that the status calls for, on this kind of model.
bool is_well_formed(const Answer& answer, const Model& model) {
  const auto& [status, objective, bound, solutions, ignored] = answer;
  const bool has_objective = model.goal != Goal::satisfy, is_bare = !objective && !bound;
  switch (status) {
    case Status::sat:
    case Status::all_solutions: return !has_objective && is_bare && solutions > 0;
    case Status::optimal: return has_objective && bound && objective == bound && solutions == 1;
    case Status::bounds: return has_objective && bound && solutions == (objective ? 1 : 0);
    case Status::reduced: return model.zero_one && is_bare && solutions == 0;
    default: return is_bare && solutions == 0;
  }
}

/// Writes the formulas, reads the solutions, and lists what VeriPB must then say.
class Preparation {
 public:
  Preparation(const Model& model, const Claimed& claimed, const std::filesystem::path& base)
      : model_(model), answer_(claimed.answer), base_(base), list_(model) {
    OutputFile formula(scratch_ / "formula.opb");
    answer_.status == Status::reduced ? prepare_reduction(formula) : prepare_answer(formula, claimed.naming);
    formula.commit();
  }

  std::span<const Check> checks() const { return checks_; }
  /// The last is the last of all.
  const std::vector<Assignment>& sampled_solutions() const { return sample_; }

 private:
  std::filesystem::path file(std::string_view suffix) const { return with_suffix(base_, suffix); }

  void prepare_answer(OutputFile& formula, Naming naming) {
    Encoding encoding(model_, &formula, naming);
    if (answer_.status == Status::all_solutions) {
      prepare_list(formula, encoding);
      encoding.exclude(list_);
    } else {
      read_solutions(file(".pbp"), encoding, [](const Assignment&) {});
    }
    if (answer_.objective && sample_.back()[model_.objective] != *answer_.objective) {
      throw NotCertified("{}: the claim is a solution with the objective {}, but the proof shows one with {}",
                         file(".pbp").string(), *answer_.objective, sample_.back()[model_.objective]);
    }
    checks_.push_back({formula.path(), file(".pbp"), conclusion_of(answer_, model_.goal).verdict()});
  }

  /// `formula` so far holds the model alone, which is what the listed solutions are checked against.
  void prepare_list(OutputFile& formula, const Encoding& encoding) {
    copy_file(formula.flushed_path(), scratch_ / "model.opb");
    checks_.push_back({scratch_ / "model.opb", file(".solutions.pbp"), pb::Conclusion{Kind::satisfiable}.verdict()});
    const InputFile listed(file(".solutions"));
    std::string_view rest = listed.bytes();
    const auto expect = [&](std::string_view text) {
      if (!rest.starts_with(text)) {
        throw NotCertified("{}:{}: the list differs here from the solutions that the proof shows",
                           file(".solutions").string(),
                           LineCounter(listed.bytes()).line_at(listed.bytes().size() - rest.size()));
      }
      rest.remove_prefix(text.size());
    };
    read_solutions(file(".solutions.pbp"), encoding,
                   [&](const Assignment& values) { expect(format_solution(model_, values)); });
    expect(search_complete_line);
    if (!rest.empty()) throw NotCertified("{}: the list goes on after its end", file(".solutions").string());
  }

  void read_solutions(const std::filesystem::path& proof, const Encoding& encoding,
                      FunctionRef<void(const Assignment&)> visit) {
    const std::uint64_t stride = (answer_.solutions + most_sampled_solutions - 1) / most_sampled_solutions;
    read_shown_solutions(proof, answer_.solutions, encoding, [&](const Assignment& values) {
      if (!list_.add(values))
        throw NotCertified("{}: solution {} repeats an earlier one", proof.string(), list_.size() + 1);
      if ((answer_.solutions - list_.size()) % stride == 0) sample_.push_back(values);
      visit(values);
    });
  }

  void prepare_reduction(OutputFile& formula) {
    pb::Formula original = formula_for(*model_.zero_one->original, &formula);
    write_original(model_, original);
    const pb::Conclusion conclusion{model_.goal == Goal::satisfy ? Kind::equisatisfiable : Kind::equioptimal};
    // VeriPB gives the same verdict on a proof whose output is implicit, and then ignores the file.
    if (!InputFile(file(".pbp")).bytes().ends_with('\n' + conclusion.footer(pb::ProofId::none))) {
      throw NotCertified("{}: the proof does not end in the reduced program", file(".pbp").string());
    }
    // It also drops the rest of a formula at the first line that is not UTF-8.
    if (std::ranges::any_of(InputFile(file(".reduced.opb")).bytes(),
                            [](unsigned char c) { return c == 0 || c > '~'; })) {
      throw NotCertified("{}: the reduced program is not plain ASCII", file(".reduced.opb").string());
    }
    checks_.push_back({formula.path(), file(".pbp"), conclusion.verdict(), file(".reduced.opb")});
  }

  const Model& model_;
  const Answer& answer_;
  const std::filesystem::path& base_;
  ScratchFolder scratch_;
  SolutionList list_;
  std::vector<Assignment> sample_;
  std::vector<Check> checks_;
};

}  // namespace

Verdict check(const Subject& subject, const Claimed& claimed, const std::filesystem::path& base,
              const std::filesystem::path& veripb, const OnWait& on_wait) {
  const Model& model = *subject.model;
  if (model.edition != claimed.edition || (model.zero_one && model.zero_one->reduced)) {
    throw std::logic_error("a certificate is checked against the model as given, read under the claim's edition");
  }
  if (!is_well_formed(claimed.answer, model)) {
    throw NotCertified("{}.claim: this is no answer that {} can have", base.string(), printable(model.source.name));
  }
  Verdict verdict{claimed.answer};
  if (claimed.answer.status == Status::unknown) return verdict;

  const Preparation preparation(model, claimed, base);
  const std::vector<Assignment>& sample = preparation.sampled_solutions();
  std::future<Evaluation> evaluation;
  if (subject.flattening && !sample.empty()) {
    evaluation = std::async([&] { return evaluate_in_minizinc(*subject.flattening, model, sample); });
  }
  run_veripb(veripb, preparation.checks(), on_wait);
  if (evaluation.valid()) verdict.evaluation = evaluation.get();

  for (const Check& each : preparation.checks()) verdict.formula_bytes += file_size(each.formula);
  if (!sample.empty()) verdict.answer.solution = sample.back();
  if (verdict.answer.objective && model.may_be_unbounded_at(sample.back())) {
    verdict.answer.status = Status::sat;
    verdict.answer.bound.reset();
  }
  return verdict;
}

}  // namespace putlog
