#include "solver/recovery/recover.hpp"

#include <map>

#include "scaffold/linear_text.hpp"
#include "solver/lp/multipliers.hpp"
#include "solver/recovery/completion.hpp"
#include "solver/recovery/live_steps.hpp"
#include "support/runtime/progress.hpp"

namespace putlog::recovery {
namespace {

/// Each holds a store for the whole model, so together they get this many variables.
constexpr std::size_t variables_in_cached_refuters = 500'000;

struct Conclusion {
  ConclusionKind concluded = ConclusionKind::unknown;
  Value number = 0;
};

Conclusion conclusion_of(const Scaffold& scaffold) {
  const Frame frame = scaffold.frame(scaffold.frame_count() - 1, Frame::Detail::structure);
  return {frame.steps().back().concluded, frame.steps().back().number};
}

/// Only a step that names no constraint is shown from those before it.
bool any_suspect_needs_history(const Scaffold& scaffold, std::span<const StepId> suspects) {
  for (auto suspect = suspects.begin(); suspect != suspects.end();) {
    const std::size_t number = scaffold.frame_of(*suspect);
    const Frame frame = scaffold.frame(number, Frame::Detail::structure);
    for (; suspect != suspects.end() && *suspect < scaffold.first_step(number + 1); ++suspect) {
      if (!frame[*suspect].constraint && frame[*suspect].kind != StepKind::linear) return true;
    }
  }
  return false;
}

/// As a sink, it takes the refuters' steps, and notes which old step they were made for.
class Recoverer final : StepSink {
 public:
  Recoverer(const Scaffold& scaffold, StepSink& sink, const RecoveryOptions& options)
      : scaffold_(scaffold),
        model_(scaffold.model()),
        sink_(sink),
        options_(options),
        conclusion_(options.salvage ? Conclusion{} : conclusion_of(scaffold)),
        fills_gaps_(options.suspects.empty() && (scaffold.has_gaps() || options.as_hints) && !options.salvage &&
                    (options.every_step || refutes(conclusion_.concluded))),
        keeps_history_(fills_gaps_ || any_suspect_needs_history(scaffold, options.suspects)),
        search_limit_(options.search_limit),
        live_(model_, *this),
        completer_(model_, bound(), options.search_limit),
        outputs_(model_.output_variables()) {}

  Recovery run() {
    Progress progress("recovering");
    for (std::size_t number = 0; number < scaffold_.frame_count() && !has_stopped(); ++number) {
      const Frame frame = scaffold_.frame(number);
      for (const Step& step : frame.steps()) {
        if (has_stopped()) break;
        if (options_.salvage && step.kind != StepKind::solution) continue;
        current_ = frame.id_of(step);
        current_line_ = step.line;
        new_ids_.push_back(step.kind == StepKind::solution ? take_solution(step) : take_derived(step));
        if (step.kind != StepKind::nogood) continue;
        ++result_.given_nogoods;
        if (new_ids_.back() != StepId::none) ++result_.kept_nogoods;
      }
      progress.show(static_cast<double>(number + 1) / static_cast<double>(scaffold_.frame_count()));
    }
    if (options_.salvage && !has_stopped()) add({.kind = StepKind::conclusion});
    result_.counts.solutions = completer_.completed();
    return std::move(result_);
  }

 private:
  StepId add(const Step& step) override {
    Step located = step;
    located.line = current_line_;
    result_.origins.push_back(current_);
    return sink_.add(located);
  }

  bool has_stopped() const { return !options_.keep_going && !result_.faults.empty(); }

  std::optional<Value> bound() const {
    if (conclusion_.concluded != ConclusionKind::bound || model_.goal == Goal::satisfy) return std::nullopt;
    return conclusion_.number;
  }

  void report(Fault fault) {
    fault.step = current_;
    result_.faults.push_back(std::move(fault));
  }

  /// A search knows neither linear steps nor defined variables, so it cannot stand in for their arguments.
  bool is_beyond_search(const Step& step) const {
    return step.linear != nullptr || mentions_defined(model_, step.atoms);
  }

  StepId take_beyond_search(Step step) {
    if (options_.as_hints) return StepId::none;
    if (options_.is_strict && std::ranges::binary_search(options_.suspects, current_)) {
      report(unproven_step(model_, step,
                           step.kind != StepKind::linear
                               ? "it mentions a defined variable, and its antecedents do not show it"
                           : step.has_antecedents ? "its multiples do not add up to it within the domains"
                                                  : "it has no multipliers, and the linear relaxation gives none"));
    }
    if (step.kind != StepKind::linear || !fills_gaps_) return add(step);
    if (!multipliers_) multipliers_.emplace(model_);
    LinearStep linear = *step.linear;
    if (!step.has_antecedents && multipliers_->complete(linear, antecedents_, *this)) {
      ++result_.counts.antecedents;
      step = {.kind = StepKind::linear, .antecedents = antecedents_, .linear = &linear};
    }
    const StepId id = add(step);
    multipliers_->add(linear, id);
    return id;
  }

  StepId take_derived(Step step) {
    if (options_.as_hints) {
      if (step.kind == StepKind::inference) return StepId::none;
      step.antecedents = {};
      step.has_antecedents = false;
    }
    antecedents_.clear();
    for (const StepId antecedent : step.antecedents) antecedents_.push_back(new_ids_[antecedent]);
    step.antecedents = antecedents_;
    if (is_beyond_search(step)) return take_beyond_search(step);
    const StepKind kind = step.kind;
    const bool lacked_antecedents = !step.has_antecedents;
    if (needs_work(step)) work_on(step);
    if (options_.as_hints && kind == StepKind::nogood && !step.has_antecedents) return StepId::none;
    if (step.kind == StepKind::conclusion) discount_bad_solutions(step);

    const StepId id = add(step);
    if (keeps_history_ && step.kind != StepKind::conclusion) {
      if (lacked_antecedents) live_.close_branch(step.atoms);
      live_.add(kind, step.atoms, id);
    }
    return id;
  }

  bool needs_work(const Step& step) const {
    if (!fills_gaps_) return std::ranges::binary_search(options_.suspects, current_);
    if (step.kind == StepKind::inference) return !step.constraint && step.antecedents.empty();
    return !step.has_antecedents && (step.kind == StepKind::nogood || refutes(step.concluded));
  }

  /// If the step can be shown, it becomes one with antecedents.
  void work_on(Step& step) {
    std::span<const Atom> atoms = step.atoms;
    const Atom better = bound() ? model_.better_than(*bound()) : Atom{};
    if (step.kind == StepKind::conclusion && bound()) atoms = {&better, 1};

    Attempt attempt = step.constraint ? refuter_of(*step.constraint).refute(atoms, search_limit_)
                                      : live_.refute(atoms, search_limit_);
    result_.own_nogoods += attempt.conflicts;
    if (attempt.outcome == Attempt::Outcome::refuted) {
      const bool is_inference = step.kind == StepKind::inference;
      ++(is_inference || attempt.needed_search ? result_.counts.fallback : result_.counts.antecedents);
      if (is_inference) step = {.kind = StepKind::nogood, .atoms = step.atoms};
      antecedents_ = std::move(attempt.antecedents);
      step.antecedents = antecedents_;
      step.has_antecedents = true;
    } else if (!options_.is_strict) {
      // One bad step is often followed by many, and those that matter get a second try.
      search_limit_ -= search_limit_ / 8;
    } else if (attempt.outcome == Attempt::Outcome::satisfied) {
      report(false_step(model_, step, atoms, attempt.values));
    } else {
      report(unproven_step(model_, step,
                           fmt::format("a search of up to {} conflicts found neither a proof nor a counterexample; "
                                       "--search-limit allows more",
                                       search_limit_)));
    }
  }

  Refuter& refuter_of(ConstraintId constraint) {
    if (!refuters_.contains(constraint) && refuters_.size() * model_.variables.size() > variables_in_cached_refuters) {
      refuters_.clear();
    }
    return refuters_.try_emplace(constraint, model_, constraint, static_cast<StepSink&>(*this)).first->second;
  }

  StepId take_solution(const Step& step) {
    std::variant<Assignment, Fault> completed = completer_.complete(step.atoms);
    const Assignment* const values = std::get_if<Assignment>(&completed);
    if (std::optional<Fault> fault = values != nullptr ? objection_to(*values) : std::get<Fault>(completed)) {
      report(std::move(*fault));
      return stand_in_for_bad_solution(step.atoms);
    }
    std::vector<Atom> atoms;
    for (const VarId var : model_.variables.ids()) {
      if (!model_.domain(var).is_fixed()) atoms.push_back(equal(var, (*values)[var]));
    }
    const StepId id = add({.kind = StepKind::solution, .atoms = atoms});
    if (model_.goal != Goal::satisfy) {
      atoms.assign(1, ~model_.better_than((*values)[model_.objective]));
    } else {
      atoms.clear();
      for (const VarId var : outputs_) atoms.push_back(equal(var, (*values)[var]));
    }
    if (keeps_history_) live_.add(StepKind::solution, atoms, id);
    return id;
  }

  std::optional<Fault> objection_to(const Assignment& values) {
    const auto objection = [](std::string message) {
      return Fault{.kind = Fault::Kind::bad_solution, .message = std::move(message)};
    };
    if (conclusion_.concluded == ConclusionKind::unsatisfiable)
      return objection("is a solution, but the conclusion is that there is none");
    if (bound() && model_.better_than(*bound()).holds_for(values[model_.objective])) {
      return objection(fmt::format("has the objective {}, but the conclusion is that no solution is better than {}",
                                   values[model_.objective], *bound()));
    }
    return std::nullopt;
  }

  /// A nogood that excludes what the solution was meant to, so that the steps which rest on it are not blamed too.
  StepId stand_in_for_bad_solution(std::span<const Atom> given) {
    ++bad_solutions_;
    std::vector<Atom> atoms;
    for (const Atom& atom : given) {
      if (model_.goal == Goal::satisfy && std::ranges::find(outputs_, atom.var) != outputs_.end())
        atoms.push_back(atom);
      if (model_.goal != Goal::satisfy && atom.var == model_.objective && fits_value(atom.value)) {
        atoms.push_back(~model_.better_than(atom.value));
      }
    }
    const StepId id = add({.kind = StepKind::nogood, .atoms = atoms});
    if (keeps_history_) live_.add(StepKind::solution, atoms, id);
    return id;
  }

  void discount_bad_solutions(Step& conclusion) const {
    if (bad_solutions_ == 0) return;
    if (conclusion.concluded == ConclusionKind::all_solutions)
      conclusion.number = std::max(conclusion.number - bad_solutions_, Value{0});
    if (conclusion.concluded == ConclusionKind::satisfiable) conclusion.concluded = ConclusionKind::unknown;
  }

  const Scaffold& scaffold_;
  const Model& model_;
  StepSink& sink_;
  const RecoveryOptions& options_;
  Conclusion conclusion_;
  bool fills_gaps_;
  bool keeps_history_;
  std::uint64_t search_limit_;

  LiveSteps live_;
  std::map<ConstraintId, Refuter> refuters_;
  std::optional<solver::MultiplierFinder> multipliers_;
  Completer completer_;
  std::vector<VarId> outputs_;
  Value bad_solutions_ = 0;

  StepId current_ = StepId::none;
  std::uint32_t current_line_ = 0;
  IdVector<StepId, StepId> new_ids_{StepId::none};
  std::vector<StepId> antecedents_;
  Recovery result_;
};

}  // namespace
}  // namespace putlog::recovery

putlog::Recovery putlog::recover(const Scaffold& scaffold, StepSink& sink, const RecoveryOptions& options) {
  return recovery::Recoverer(scaffold, sink, options).run();
}
