#include "elaborator/chunk.hpp"

#include "scaffold/text_writer.hpp"

namespace putlog {
namespace {

std::shared_ptr<const CarriedStep> carry(const Step& step) {
  const auto carried = std::make_shared<CarriedStep>(CarriedStep{step, {}, std::string(step.rule)});
  if (step.kind != StepKind::solution) carried->atoms.assign(step.atoms.begin(), step.atoms.end());
  carried->step.atoms = carried->atoms;
  carried->step.rule = carried->rule;
  carried->step.antecedents = {};
  return carried;
}

}  // namespace

void Chunk::for_each_needed(const auto& visit) const {
  for (const Frame& frame : frames_) {
    for (const Step& step : frame.steps()) {
      if (const StepId id = frame.id_of(step); first_ <= id && id < end_ && context_.trimmed.is_needed(id))
        visit(id, step);
    }
  }
}

Chunk::Chunk(const ChunkContext& context, StepId first, StepId end)
    : context_(context),
      model_(context.scaffold.model()),
      first_(first),
      end_(end),
      fragment_(context.encoding.formula()),
      own_lemmas_(index_of(end_) - index_of(first_)) {
  for (std::size_t number = context.scaffold.frame_of(first); context.scaffold.first_step(number) < end; ++number) {
    if (context.trimmed.weights[number] > 0) frames_.push_back(context.scaffold.frame(number));
  }
  for_each_needed([&](StepId id, const Step& step) {
    if (context.trimmed.last_use[id] >= end_) exports_.emplace_back(id, carry(step));
    for (const StepId antecedent : step.antecedents) {
      if (antecedent < first_ && import_places_.try_emplace(antecedent, imports_.size()).second) {
        imports_.push_back({antecedent});
      }
    }
  });
}

void Chunk::exchange(LiveSteps& live) {
  for (auto& [id, carried, lemma] : imports_) {
    carried = live.at(id);
    if (context_.trimmed.last_use[id] >= end_) continue;
    live.erase(id);
    if (carried->step.kind == StepKind::nogood) roots_.retiring.push_back(key_of(id));
  }
  for (auto& [id, carried] : exports_) live.emplace(id, std::move(carried));
}

Lemma& Chunk::lemma_of(StepId id) {
  return id >= first_ ? own_lemmas_[index_of(id) - index_of(first_)] : imports_[import_places_.at(id)].lemma;
}

const Step& Chunk::step_of(StepId id) const {
  if (id < first_) return imports_[import_places_.at(id)].carried->step;
  return (*std::ranges::partition_point(
      frames_, [&](const Frame& frame) { return frame.id_of(frame.steps().back()) < id; }))[id];
}

void Chunk::justify(DeductionPool& pool) {
  Prover prover(context_.encoding, fragment_, pool);
  Justifier justifier(prover);
  for (auto& [id, carried, lemma] : imports_) {
    const Step& step = carried->step;
    lemma = step.kind == StepKind::inference  ? justify_inference(id, step, justifier)
            : step.kind == StepKind::solution ? justify_solution(id, justifier)
                                              : Lemma{justifier.canonical(step.atoms), fragment_.import(key_of(id))};
  }
  for_each_needed([&](StepId id, const Step& step) {
    Lemma& lemma = lemma_of(id);
    switch (step.kind) {
      case StepKind::inference: lemma = justify_inference(id, step, justifier); break;
      case StepKind::solution: lemma = justify_solution(id, justifier); break;
      case StepKind::nogood:
        lemma = justify_nogood(id, step, step.atoms, justifier);
        if (context_.trimmed.last_use[id] < end_) break;
        fragment_.share_last(key_of(id));
        roots_.lasting.push_back(lemma.line);
        break;
      case StepKind::conclusion:
        evidence_ = justify_conclusion(id, step, justifier, prover);
        roots_.lasting.push_back(evidence_);
        break;
    }
    if (context_.checks_every_step) roots_.checked.push_back(lemma.line);
  });
}

Lemma Chunk::justify_inference(StepId id, const Step& step, Justifier& justifier) {
  const std::size_t lines_before = fragment_.lines().size();
  const std::optional<Lemma> lemma = justifier.inference(step);
  const auto source = [&] { return step.constraint ? model_.describe(*step.constraint) : "the declared domains"; };
  if (!lemma) {
    return give_up(id, step.atoms, justifier,
                   [&] { return fmt::format(" by {}: {}", source(), describe_inference(model_, step)); });
  }
  if (context_.encoding.naming() == Naming::readable && fragment_.lines().size() > lines_before) {
    fragment_.comment_last(fmt::format("step {}, by {}: {}", index_of(id), source(), describe_inference(model_, step)));
  }
  return *lemma;
}

Lemma Chunk::justify_nogood(StepId id, const Step& step, std::span<const Atom> atoms, Justifier& justifier) {
  antecedents_.clear();
  for (const StepId antecedent : step.antecedents) antecedents_.push_back(lemma_of(antecedent));
  std::optional<Lemma> lemma = justifier.nogood(atoms, antecedents_);
  if (!lemma) {
    std::vector<const Step*> steps;
    for (const StepId antecedent : step.antecedents) steps.push_back(&step_of(antecedent));
    lemma = justifier.lap(atoms, steps);
  }
  const std::string_view kind = step.kind == StepKind::nogood ? "nogood" : "conclusion";
  if (!lemma) {
    return give_up(id, atoms, justifier, [&] {
      return fmt::format(": the antecedents of this {} do not refute {}", kind,
                         atoms.empty() ? "the model" : model_.describe(atoms));
    });
  }
  if (context_.encoding.naming() == Naming::readable) {
    fragment_.comment_last(fmt::format("step {}, {}: {} implies false", index_of(id), kind, model_.describe(atoms)));
  }
  return *lemma;
}

/// Later steps take this one on trust, so that one pass finds them all. The fragment is then never written.
Lemma Chunk::give_up(StepId id, std::span<const Atom> atoms, Justifier& justifier, FunctionRef<std::string()> cause) {
  if (unjustified_.steps.empty()) {
    unjustified_.message =
        fmt::format("{}: step {} cannot be justified{}", context_.scaffold.name(), index_of(id), cause());
  }
  unjustified_.steps.push_back(id);
  return {justifier.canonical(atoms), fragment_.rup(pb::Inequality{}, {})};
}

/// The best solution's bound implies that of every other, so it stands in for them all.
Lemma Chunk::justify_solution(StepId id, Justifier& justifier) {
  if (model_.goal == Goal::satisfy) {
    const Row& exclusion = context_.encoding.exclusion(context_.solutions.place_in_list(id));
    return {exclusion.conditions, exclusion.line};
  }
  if (!objective_bound_) {
    const Value best = *context_.answer.objective;
    Row better = context_.encoding.objective_at_least(context_.encoding.as_minimised(best)).opposite();
    better.line = fragment_.import(objective_bound_key);
    objective_bound_ = justifier.from_row(better, std::array{~model_.better_than(best)});
  }
  return *objective_bound_;
}

pb::Line Chunk::justify_conclusion(StepId id, const Step& step, Justifier& justifier, Prover& prover) {
  if (step.claim != Claim::bound) return justify_nogood(id, step, {}, justifier).line;
  const Atom better = model_.better_than(step.number);
  return bound_evidence(prover, step.number, justify_nogood(id, step, {&better, 1}, justifier).line);
}

pb::Line bound_evidence(Prover& prover, Value bound, pb::Line nothing_is_better) {
  const Encoding& encoding = prover.encoding();
  const Atom reached = ~encoding.model().better_than(bound);
  // A bound past the whole domain can come only from a contradiction, which is its own evidence.
  if (prover.variables().is_always_false(prover.variables().canonical(reached))) return nothing_is_better;
  pb::Cut meaning(prover.bound_line(reached.var, reached.comparison, reached.value));
  const pb::Inequality claim = prover.expand(encoding.objective_at_least(encoding.as_minimised(bound)));
  return prover.fragment().by_contradiction(claim, {&meaning, 1}, {&nothing_is_better, 1});
}

}  // namespace putlog
