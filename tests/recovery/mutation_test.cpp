// Scaffolds with one step changed at random. Brute force judges the answers that verify, and the counterexamples.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <deque>

#include "app/jobs/recovering.hpp"
#include "harness/instance.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "scaffold/text_writer.hpp"
#include "scaffold/writer.hpp"
#include "solver/solve.hpp"

namespace putlog::testing {
namespace {

constexpr int mutation_shards = 2;
constexpr int mutants_per_model = 5;

template <typename Items>
auto& any_of(Instance& instance, Items& items) {
  return items[static_cast<std::size_t>(instance.between(0, std::ssize(items) - 1))];
}

/// A random model whose oracle can be asked about one constraint at a time.
class OracleModel {
 public:
  explicit OracleModel(int seed) : instance(static_cast<std::uint64_t>(seed), 60) {
    instance.variable({-2, -1, 0, 1, 2, 3});
    // Switching off a reified constraint would not free its control, so such a one stands alone.
    const bool is_alone = instance.chance(30);
    for (int tries = 0; tries < 8 && specs_.size() < (is_alone ? 1U : 4U); ++tries) {
      const Spec& spec = any_of(instance, all_specs());
      Spec& switched = specs_.emplace_back(spec);
      switched.holds = [this, &spec, place = specs_.size() - 1](const Tuple& tuple) {
        return only_.value_or(place) != place || spec.holds(tuple);
      };
      const Form form = is_alone && spec.has_reified_forms ? static_cast<Form>(instance.between(0, 2)) : Form::plain;
      const bool may_contradict = instance.chance(10);
      Instance extended = instance;
      extended.post(switched, form);
      // bool2int makes one variable of two, which the oracle of another constraint would not know.
      const bool fits = spec.predicate != "bool2int" && extended.assignments() < 600;
      if (fits && (may_contradict || !extended.solutions().empty())) {
        instance = extended;
      } else {
        specs_.pop_back();
      }
    }
  }

  std::vector<Numbers> solutions(std::optional<ConstraintId> only) {
    only_ = only ? std::optional<std::size_t>(index_of(*only)) : std::nullopt;
    return instance.solutions();
  }

  Instance instance;

 private:
  std::deque<Spec> specs_;
  std::optional<std::size_t> only_;
};

struct OwnedStep {
  Step step;
  std::vector<Atom> atoms;
  std::vector<StepId> antecedents;
  std::string rule;

  Step view() const {
    Step whole = step;
    whole.atoms = atoms;
    whole.antecedents = antecedents;
    whole.rule = rule;
    return whole;
  }
};

struct StepRecorder final : StepSink {
  StepId add(const Step& step) override {
    steps.push_back({step,
                     {step.atoms.begin(), step.atoms.end()},
                     {step.antecedents.begin(), step.antecedents.end()},
                     std::string(step.rule)});
    return id_at<StepId>(steps.size());
  }
  std::vector<OwnedStep> steps;
};

class MutationTrial {
 public:
  explicit MutationTrial(int seed)
      : oracle_(seed),
        random_(oracle_.instance),
        solutions_(oracle_.solutions(std::nullopt)),
        model_(std::make_shared<const Model>(
            parse_model({"model.fzn", random_.flatzinc(seed % 3 == 0 ? "minimize x0" : "satisfy")}))) {
    solve(*model_, {.all_solutions = true, .log_all = true}, &recorder_);
  }

  /// Returns whether the mutant was an inference that the oracle finds false.
  bool try_mutant(bool trim) {
    std::vector<OwnedStep> steps = recorder_.steps;
    OwnedStep* victim = &any_of(random_, steps);
    if (victim->step.kind != StepKind::inference) victim = &any_of(random_, steps);
    mutate(*victim);
    SCOPED_TRACE(text_of(steps));
    const std::vector<Fault> faults = certify(steps, trim);
    if (trim || !victim->step.constraint ||
        !std::ranges::all_of(victim->atoms, [&](Atom atom) { return is_known(atom); })) {
      return false;
    }
    const auto id = static_cast<StepId>(victim - steps.data() + 1);
    const std::vector<Numbers> allowed = oracle_.solutions(victim->step.constraint);
    if (!has_match(allowed, victim->atoms)) {
      EXPECT_TRUE(faults.empty()) << "the inference is true, yet step " << faults.front().message;
      return false;
    }
    EXPECT_EQ(faults.size(), 1U);
    for (const Fault& fault : faults) {
      EXPECT_EQ(fault.step, id);
      EXPECT_EQ(fault.kind, Fault::Kind::false_step);
      expect_counterexample(allowed, victim->atoms, fault.counterexample);
    }
    return true;
  }

  /// With every gap that the format allows, and no lie, the answer must still verify.
  void try_with_gaps() {
    std::vector<OwnedStep> steps = recorder_.steps;
    for (OwnedStep& each : steps) {
      if (random_.chance(30)) each.step.constraint.reset();
      if (each.step.kind == StepKind::solution) std::erase_if(each.atoms, [&](Atom atom) { return !is_known(atom); });
      each.step.has_antecedents = random_.chance(30);
      if (!each.step.has_antecedents || random_.chance(50)) each.antecedents.clear();
    }
    SCOPED_TRACE(text_of(steps));
    const int before = verified_;
    EXPECT_THAT(certify(steps, random_.chance(50)), ::testing::IsEmpty());
    EXPECT_EQ(verified_, before + 1);
  }

 private:
  const std::string& name_of(Atom atom) const { return model_->variables[atom.var].name; }
  bool is_known(Atom atom) const { return name_of(atom).starts_with('x'); }

  bool matches(const Numbers& values, std::span<const Atom> atoms) const {
    return std::ranges::all_of(atoms,
                               [&](Atom atom) { return atom.holds_for(values[std::stoul(name_of(atom).substr(1))]); });
  }

  bool has_match(const std::vector<Numbers>& tuples, std::span<const Atom> atoms) const {
    return std::ranges::any_of(tuples, [&](const Numbers& values) { return matches(values, atoms); });
  }

  void expect_counterexample(const std::vector<Numbers>& allowed, std::span<const Atom> atoms,
                             std::span<const Atom> counterexample) const {
    EXPECT_TRUE(has_match(allowed, counterexample));
    for (const Numbers& values : allowed) EXPECT_TRUE(!matches(values, counterexample) || matches(values, atoms));
  }

  void mutate(OwnedStep& victim) {
    Step& step = victim.step;
    const Number choice = random_.between(0, 9), nudge = random_.chance(50) ? 1 : -1;
    if (step.kind == StepKind::conclusion && choice < 8) {
      if (choice < 3)
        step.concluded = static_cast<ConclusionKind>((index_of(step.concluded) + random_.between(1, 4)) % 5);
      if (choice >= 3) step.number += step.number == 0 ? 1 : nudge;
    } else if (choice >= 8 && !victim.antecedents.empty()) {
      victim.antecedents.erase(victim.antecedents.begin() + random_.between(0, std::ssize(victim.antecedents) - 1));
    } else if (choice >= 8 && step.constraint) {
      step.constraint = static_cast<ConstraintId>((index_of(*step.constraint) + 1) % model_->constraints.size());
    } else if (victim.atoms.empty()) {
      victim.atoms.push_back(at_least(*model_->find_variable("x0"), nudge));
    } else if (choice == 0) {
      any_of(random_, victim.atoms).var = *model_->find_variable("x0");
    } else if (choice <= 2) {
      victim.atoms.erase(victim.atoms.begin() + random_.between(0, std::ssize(victim.atoms) - 1));
      step.concludes_atom = false;
    } else if (Atom& atom = any_of(random_, victim.atoms); choice <= 4) {
      atom = ~atom;
    } else {
      atom.value += nudge;
    }
  }

  std::string text_of(const std::vector<OwnedStep>& steps) const {
    std::string text = format_header(*model_, "mutant");
    for (std::size_t i = 0; i < steps.size(); ++i) text += format_step(*model_, id_at<StepId>(i + 1), steps[i].view());
    return text;
  }

  std::vector<Fault> certify(const std::vector<OwnedStep>& steps, bool trim) {
    ScaffoldWriter writer(folder_ / "mutant.scaffold", *model_, "mutant");
    for (const OwnedStep& each : steps) writer.add(each.view());
    const GivenScaffold given(folder_ / "mutant.scaffold", Scaffold::Reading::strict, model_);
    Recovering recovering(given, {});
    Elaborated certificate;
    try {
      certificate = recovering.elaborate(folder_ / "mutant", {.trim = trim});
    } catch (const Error& error) {
      EXPECT_THAT(error.what(), ::testing::ContainsRegex("mutant.scaffold: (step [0-9]+|the conclusion)"));
      EXPECT_THAT(error.what(), ::testing::Not(::testing::HasSubstr("unproven")));
      return recovering.faults();
    }
    check_elaborated(given.binary(), folder_ / "mutant");
    ++verified_;
    expect_true(certificate.claim.answer);
    return {};
  }

  void expect_true(const Answer& answer) const {
    EXPECT_TRUE(answer.status != Status::unsat || solutions_.empty());
    EXPECT_TRUE(answer.status != Status::all_solutions || answer.solutions == solutions_.size());
    EXPECT_LE(answer.solutions, solutions_.size());
    const auto reaches = [&](const Numbers& values) { return values[0] == answer.objective; };
    EXPECT_TRUE(!answer.objective || std::ranges::any_of(solutions_, reaches));
    EXPECT_TRUE(!answer.bound || solutions_.empty() || *answer.bound <= solutions_.front()[0]);
  }

  OracleModel oracle_;
  Instance& random_;
  std::vector<Numbers> solutions_;
  std::shared_ptr<const Model> model_;
  StepRecorder recorder_;
  ScratchFolder folder_;
  int verified_ = 0;
};

class Mutants : public ::testing::TestWithParam<int> {};

TEST_P(Mutants, NeverVerifyAWrongAnswerAndGetTrueCounterexamples) {
  const int models = seeds(1000, 20'000) / mutants_per_model;
  int false_inferences = 0;
  for (int seed = GetParam(); seed < models && !HasFailure(); seed += mutation_shards) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    MutationTrial trial(seed);
    for (int mutant = 0; mutant < mutants_per_model; ++mutant)
      false_inferences += trial.try_mutant(mutant == 0) ? 1 : 0;
    trial.try_with_gaps();
  }
  RecordProperty("false_inferences", false_inferences);
  EXPECT_GT(false_inferences, models / 5);
}

INSTANTIATE_TEST_SUITE_P(Shard, Mutants, ::testing::Range(0, mutation_shards));

}  // namespace
}  // namespace putlog::testing
