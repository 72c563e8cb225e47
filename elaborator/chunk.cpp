#include "elaborator/chunk.hpp"

#include "elaborator/arguments.hpp"
#include "elaborator/ending.hpp"
#include "justifiers/linear_step.hpp"
#include "scaffold/linear_text.hpp"
#include "scaffold/text_writer.hpp"

namespace putlog {
namespace {

std::shared_ptr<const CarriedStep> carry(const Step& step, bool has_line) {
  const auto carried = std::make_shared<CarriedStep>(CarriedStep{step, {}, std::string(step.rule)});
  if (step.kind != StepKind::solution) carried->atoms.assign(step.atoms.begin(), step.atoms.end());
  carried->step.atoms = carried->atoms;
  carried->step.rule = carried->rule;
  carried->step.antecedents = {};
  carried->has_line = has_line;
  if (step.kind == StepKind::linear)
    carried->linear = {step.linear->terms, step.linear->atom_terms, step.linear->at_least};
  carried->step.linear = &carried->linear;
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

bool Chunk::keeps_line(const Step& step) const {
  const Argument argument = argument_of(step);
  if (argument != Argument::constraint) return argument == Argument::replay || argument == Argument::sum;
  return step.constraint && context_.surcharges.has(*step.constraint) && context_.surcharges[*step.constraint] > 0;
}

Chunk::Chunk(const ChunkContext& context, StepId first, StepId end)
    : context_(context),
      model_(context.scaffold.model()),
      first_(first),
      end_(end),
      fragment_(context.encoding.formula()),
      own_(index_of(end_) - index_of(first_)) {
  for (std::size_t number = context.scaffold.frame_of(first); context.scaffold.first_step(number) < end; ++number) {
    if (context.trimmed.weights[number] > 0) frames_.push_back(context.scaffold.frame(number));
  }
  for_each_needed([&](StepId id, const Step& step) {
    if (context.trimmed.last_use[id] >= end_) exports_.emplace_back(id, carry(step, keeps_line(step)));
    for (const StepId antecedent : step.antecedents) {
      if (antecedent < first_ && import_places_.try_emplace(antecedent, imports_.size()).second) {
        imports_.push_back({antecedent});
      }
    }
  });
}

void Chunk::exchange(LiveSteps& live) {
  for (auto& [id, carried, justified] : imports_) {
    carried = live.at(id);
    if (context_.trimmed.last_use[id] >= end_) continue;
    live.erase(id);
    if (carried->has_line) roots_.retiring.push_back(key_of(id));
  }
  for (auto& [id, carried] : exports_) live.emplace(id, std::move(carried));
}

Chunk::Justified& Chunk::justified_of(StepId id) {
  return id >= first_ ? own_[index_of(id) - index_of(first_)] : imports_[import_places_.at(id)].justified;
}

const Step& Chunk::step_of(StepId id) const {
  if (id < first_) return imports_[import_places_.at(id)].carried->step;
  return (*std::ranges::partition_point(
      frames_, [&](const Frame& frame) { return frame.id_of(frame.steps().back()) < id; }))[id];
}

void Chunk::justify(DeductionPool& pool) {
  Prover prover(context_.encoding, fragment_, pool);
  Justifier justifier(prover);
  for (auto& [id, carried, justified] : imports_) {
    const Step& step = carried->step;
    Lemma& lemma = (justified = {step.kind}).lemma;
    if (carried->has_line) {
      lemma = {justifier.canonical(encoded(step.atoms)), fragment_.import(key_of(id))};
      if (step.kind == StepKind::linear)
        (rows_[id] = context_.definitions.row_of(carried->linear).value_or(Row{.at_least = 0})).line = lemma.line;
    } else if (step.kind != StepKind::definition) {
      lemma =
          step.kind == StepKind::inference ? justify_inference(id, step, justifier) : justify_solution(id, justifier);
    }
  }
  for_each_needed([&](StepId id, const Step& step) {
    Justified& justified = justified_of(id) = {step.kind};
    Lemma& lemma = justified.lemma;
    const bool is_shared = keeps_line(step) && context_.trimmed.last_use[id] >= end_;
    switch (argument_of(step)) {
      case Argument::constraint:
        lemma = justify_inference(id, step, justifier);
        if (is_shared) lemma = justifier.nogood(encoded(step.atoms), {&lemma, 1}).value();
        break;
      case Argument::replay: lemma = justify_nogood(id, step, step.atoms, justifier); break;
      case Argument::sum: lemma.line = justify_linear(id, step, justifier, prover); break;
      case Argument::solution: lemma = justify_solution(id, justifier); break;
      case Argument::definition: return;
      case Argument::conclusion:
        evidence_ = justify_conclusion(id, step, justifier, prover);
        roots_.lasting.push_back(evidence_);
        break;
    }
    if (is_shared) {
      fragment_.share_last(key_of(id));
      roots_.lasting.push_back(lemma.line);
    }
    if (context_.checks_every_step) roots_.checked.push_back(lemma.line);
  });
}

/// The view lasts until the next call.
std::span<const Atom> Chunk::encoded(std::span<const Atom> atoms) {
  if (context_.definitions.empty()) return atoms;
  encoded_atoms_.clear();
  for (const Atom& atom : atoms) encoded_atoms_.push_back(context_.definitions.encoded(atom));
  return encoded_atoms_;
}

Lemma Chunk::justify_inference(StepId id, const Step& step, Justifier& justifier) {
  const std::size_t lines_before = fragment_.lines().size();
  Step in_encoding = step;
  in_encoding.atoms = encoded(step.atoms);
  const std::optional<Lemma> lemma = justifier.inference(in_encoding);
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

std::optional<Lemma> Chunk::sum_of_cycle(const Step& step, std::span<const Atom> atoms, Justifier& justifier) {
  if (!cites_a_cycle(step, model_, [&](StepId id) -> const Step& { return step_of(id); })) return std::nullopt;
  std::vector<const Step*> links;
  for (const StepId antecedent : step.antecedents) links.push_back(&step_of(antecedent));
  return justifier.positive_cycle(encoded(atoms), links);
}

std::optional<Lemma> Chunk::replay(const Step& step, std::span<const Atom> atoms, Justifier& justifier) {
  antecedents_.clear();
  std::vector<const Row*> rows;
  for (const StepId antecedent : step.antecedents) {
    switch (const Justified& cited = justified_of(antecedent); citation_in_replay(cited.kind)) {
      case Citation::equation:
        for (const Row& side : *context_.definitions.equation_of(antecedent)) rows.push_back(&side);
        break;
      case Citation::row: rows.push_back(&rows_.at(antecedent)); break;
      default: antecedents_.push_back(cited.lemma);
    }
  }
  return rows.empty() ? justifier.nogood(encoded(atoms), antecedents_)
                      : justifier.nogood(encoded(atoms), antecedents_, rows);
}

Lemma Chunk::justify_nogood(StepId id, const Step& step, std::span<const Atom> atoms, Justifier& justifier) {
  // A cycle whose sum is not positive may still end in a conflict after one round.
  std::optional<Lemma> lemma = sum_of_cycle(step, atoms, justifier);
  if (!lemma) lemma = replay(step, atoms, justifier);
  const std::string_view kind = step.kind == StepKind::nogood      ? "nogood"
                                : step.kind == StepKind::inference ? "inference"
                                                                   : "conclusion";
  if (!lemma) {
    return give_up(id, atoms, justifier, [&] {
      return fmt::format(": the antecedents of this {} do not refute {}", kind,
                         atoms.empty() ? "the model" : describe(model_, atoms));
    });
  }
  if (context_.encoding.naming() == Naming::readable) {
    fragment_.comment_last(fmt::format("step {}, {}: {} implies false", index_of(id), kind, describe(model_, atoms)));
  }
  return *lemma;
}

/// An inference, a nogood or a solution, as a linear step adds it up.
Row Chunk::as_row(StepId id, Justifier& justifier) {
  if (step_of(id).kind == StepKind::solution && model_.goal != Goal::satisfy) return better_than_best();
  const Lemma& lemma = justified_of(id).lemma;
  // The lemma's own line need not be its clause.
  Row clause{.conditions = {lemma.atoms.begin(), lemma.atoms.end()}};
  context_.encoding.variables().normalise(clause);
  if (clause.at_least > 0) clause.line = justifier.nogood(lemma.atoms, {&lemma, 1}).value().line;
  return clause;
}

pb::Line Chunk::justify_linear(StepId id, const Step& step, Justifier& justifier, Prover& prover) {
  const LinearStep& linear = *step.linear;
  std::vector<RowMultiple> rows;
  std::vector<Lemma> narrowings;
  std::vector<const Row*> premises;
  for (std::size_t i = 0; const StepId antecedent : step.antecedents) {
    const Value multiplier = linear.multipliers[i++];
    switch (const Justified& cited = justified_of(antecedent); citation_in_sum(cited.kind, multiplier)) {
      case Citation::equation:
        rows.push_back(
            {std::abs(multiplier), &(*context_.definitions.equation_of(antecedent))[multiplier < 0 ? 1 : 0]});
        break;
      case Citation::clause:
        if (!rows_.contains(antecedent)) rows_.emplace(antecedent, as_row(antecedent, justifier));
        [[fallthrough]];
      case Citation::row: rows.push_back({multiplier, &rows_.at(antecedent)}); break;
      case Citation::narrowing: narrowings.push_back(cited.lemma); break;
      case Citation::premise: premises.push_back(&rows_.at(antecedent)); break;
    }
  }
  const std::optional<Row> stated = context_.definitions.row_of(linear);
  Row& claim = rows_[id] = stated.value_or(Row{.at_least = 0});
  const auto outcome =
      !stated ? "its terms pass the limit of 2^125 in magnitude"
              : putlog::justify_linear(claim, {linear.constraints, rows, narrowings, premises, linear.divisor}, prover);
  if (const std::string* const cause = std::get_if<std::string>(&outcome)) {
    note_unjustified(id, [&] { return fmt::format(": {}: {}", describe(model_, linear), *cause); });
    return claim.line = fragment_.rup(pb::Inequality{}, {});
  }
  if (context_.encoding.naming() == Naming::readable) {
    fragment_.comment_last(fmt::format("step {}, linear: {}", index_of(id), describe(model_, linear)));
  }
  return claim.line = std::get<pb::Line>(outcome);
}

/// Later steps take this one on trust, so that one pass finds them all. The fragment is then never written.
void Chunk::note_unjustified(StepId id, FunctionRef<std::string()> cause) {
  if (unjustified_.steps.empty()) {
    unjustified_.message =
        fmt::format("{}: step {} cannot be justified{}", context_.scaffold.name(), index_of(id), cause());
  }
  unjustified_.steps.push_back(id);
}

Lemma Chunk::give_up(StepId id, std::span<const Atom> atoms, Justifier& justifier, FunctionRef<std::string()> cause) {
  note_unjustified(id, cause);
  return {justifier.canonical(encoded(atoms)), fragment_.rup(pb::Inequality{}, {})};
}

Row Chunk::better_than_best() {
  const Encoding& encoding = context_.encoding;
  Row better = encoding.objective_at_least(encoding.as_minimised(*context_.answer.objective)).opposite();
  better.line = fragment_.import(objective_bound_key);
  return better;
}

/// The best solution's bound implies that of every other, so it stands in for them all.
Lemma Chunk::justify_solution(StepId id, Justifier& justifier) {
  if (model_.goal == Goal::satisfy) {
    const Row& exclusion = context_.encoding.exclusion(context_.solutions.place_in_list(id));
    return {exclusion.conditions, exclusion.line};
  }
  if (!objective_bound_) {
    objective_bound_ =
        justifier.from_row(better_than_best(), std::array{~model_.better_than(*context_.answer.objective)});
  }
  return *objective_bound_;
}

pb::Line Chunk::justify_conclusion(StepId id, const Step& step, Justifier& justifier, Prover& prover) {
  if (step.concluded != ConclusionKind::bound) return justify_nogood(id, step, {}, justifier).line;
  const Atom better = model_.better_than(step.number);
  return bound_evidence(prover, step.number, justify_nogood(id, step, {&better, 1}, justifier).line);
}

}  // namespace putlog
