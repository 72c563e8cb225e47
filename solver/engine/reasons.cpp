#include "solver/engine/reasons.hpp"

namespace putlog::solver {

Reasons::Reasons(Engine& engine, StepSink* sink)
    : engine_(engine), store_(engine.store()), sink_(sink), recent_(sink != nullptr ? tuning::cached_items : 0) {}

std::string_view Reasons::explain(const Cause& cause, Position time, std::optional<Atom> atom,
                                  std::vector<Premise>& premises) {
  Explanation explanation(store_, time, atom, cause.detail, premises);
  const std::string_view rule = engine_.propagator(PropagatorId{cause.source}).explain(explanation);
  if (is_for_search(time)) engine_.charge(explanation.steps() / 4);
  return rule;
}

const Reasons::Record& Reasons::explained(Position position) {
  Record& found = record(position);
  if (found.generation != generation_) {
    const Entry& entry = store_[position];
    const Atom conclusion = conclusion_of(position);
    found.generation = generation_;
    found.begin = size32(premises_);
    found.rule = explain(entry.cause, position, conclusion, premises_);
    found.end = size32(premises_);
    if (is_for_search(position)) searched_premises_ += found.end - found.begin;
    if (sink_ != nullptr) found.fingerprint = fingerprint_of(entry.cause, premises_of(found), &conclusion);
  }
  return found;
}

Atom Reasons::conclusion_of(Position position) const {
  Atom atom = store_[position].atom;
  atom.value -= atom.sign() * records_[position].discount;
  return atom;
}

void Reasons::explain_only(Position position, Atom needed) {
  const Entry& entry = store_[position];
  Record& found = record(position);
  const bool is_weaker = needed.comparison == entry.atom.comparison && !entry.atom.holds_for(needed.value);
  if (!is_weaker || found.generation != 0 || !fits_value(Wide{entry.atom.value} - needed.value)) return;
  if (engine_.propagator(PropagatorId{entry.cause.source}).explains_weaker_bounds()) {
    found.discount = entry.atom.sign() * (entry.atom.value - needed.value);
  }
}

const std::vector<Premise>& Reasons::conflict_premises() {
  const auto& [cause, atom] = store_.conflict();
  conflict_premises_.clear();
  if (cause.kind == Cause::Kind::nogood) {
    for (const Literal literal : engine_.nogoods().literals(NogoodId{cause.source})) {
      conflict_premises_.push_back(store_.premise(literal));
    }
    return conflict_premises_;
  }
  if (cause.kind == Cause::Kind::propagator) conflict_rule_ = explain(cause, store_.end(), atom, conflict_premises_);
  if (atom && store_.premise(~*atom).position != Position::declared)
    conflict_premises_.push_back(store_.premise(~*atom));
  return conflict_premises_;
}

StepId Reasons::log_inference(const Origin& origin, std::string_view rule, bool concludes_atom) {
  const bool is_derived = origin.derivation != StepId::none;
  return sink_->add({.kind = StepKind::inference,
                     .atoms = atoms_,
                     .concludes_atom = concludes_atom,
                     .constraint = is_derived ? std::nullopt : std::optional(origin.constraint),
                     .rule = rule,
                     .hint = origin.part,
                     .antecedents = {&origin.derivation, is_derived ? 1U : 0U}});
}

/// Search repeats the same few propagations over and over, so a repeat cites the earlier step. Only a fingerprint is
/// compared: were two ever to collide, the elaborator would refuse the nogood that cites the wrong one.
StepId Reasons::log_event(const Cause& cause, const Event& event) {
  Recent& recent = recent_[event.fingerprint % tuning::cached_items];
  if (recent.fingerprint == event.fingerprint && recent.step != StepId::none) return recent.step;
  atoms_.resize(event.premises.size());
  std::ranges::transform(event.premises, atoms_.begin(), &Premise::atom);
  if (event.conclusion != nullptr) atoms_.push_back(~*event.conclusion);
  const PropagatorId source{cause.source};
  const StepId derivation = engine_.propagator(source).derivation_of(cause.detail, *sink_);
  const Origin origin = derivation != StepId::none ? Origin{{}, 0, {}, derivation} : engine_.origin(source);
  recent = {event.fingerprint, log_inference(origin, event.rule, event.conclusion != nullptr)};
  return recent.step;
}

/// It also starts fetching the slot, which is needed only once the conflict has been analysed.
std::uint64_t Reasons::fingerprint_of(const Cause& cause, std::span<const Premise> premises,
                                      const Atom* conclusion) const {
  std::uint64_t fingerprint = mix_hash(cause.source, conclusion != nullptr ? conclusion->hash() : 0);
  for (const Premise& premise : premises) fingerprint += premise.atom.hash();
  __builtin_prefetch(&recent_[fingerprint % tuning::cached_items]);
  return fingerprint;
}

StepId Reasons::nogood_step(NogoodId id) {
  Nogoods::Header& header = engine_.nogoods().header(id);
  if (header.step == StepId::none) {
    atoms_.clear();
    for (const Literal literal : engine_.nogoods().literals(id)) atoms_.push_back(store_.atom_of(literal));
    const Origin& origin = engine_.origin(header.origin);
    header.step = log_inference(origin, origin.rule, false);
  }
  return header.step;
}

StepId Reasons::step_of(Position position) {
  const Entry& entry = store_[position];
  if (entry.cause.kind == Cause::Kind::step) return StepId{entry.cause.source};
  if (entry.cause.kind == Cause::Kind::nogood) return nogood_step(NogoodId{entry.cause.source});
  if (entry.cause.kind != Cause::Kind::propagator) return StepId::none;
  if (const StepId logged = record(position).step; logged != StepId::none) return logged;

  const Record& reason = explained(position);
  const Atom conclusion = conclusion_of(position);
  const Event event{premises_of(reason), &conclusion, reason.rule, reason.fingerprint};
  return records_[position].step = log_event(entry.cause, event);
}

StepId Reasons::conflict_step() {
  const auto& [cause, atom] = store_.conflict();
  if (cause.kind == Cause::Kind::step) return StepId{cause.source};
  if (cause.kind == Cause::Kind::nogood) return nogood_step(NogoodId{cause.source});
  // If the propagator inferred a false atom, the last premise is its negation.
  const Atom* const conclusion = atom && store_.premise(~*atom).position != Position::declared ? &*atom : nullptr;
  const auto premises =
      std::span(conflict_premises_).first(conflict_premises_.size() - (conclusion != nullptr ? 1 : 0));
  return log_event(cause, {premises, conclusion, conflict_rule_, fingerprint_of(cause, premises, conclusion)});
}

/// A checker pays for each nogood in proportion to the model's size, so along a chain only every so many facts get one.
/// The steps of the others are cited in their place, once: a fact that is wanted again is stated.
StepId Reasons::derive_root_step(Position position) {
  root_steps_.resize(index_of(store_.end_of(Level::root)));
  HashMap<Position, std::vector<StepId>> unstated;
  // Chains at the root can be as long as the model, so they are walked with a stack of our own.
  for (std::vector<Position> pending{position}; !pending.empty();) {
    const Position next = pending.back();
    const auto is_ready = [&](Position each) { return root_steps_[each] != StepId::none || unstated.contains(each); };
    const std::size_t depth = pending.size();
    if (!is_ready(next)) {
      all_premises(next, [&](const Premise& premise) {
        if (!is_ready(premise.position)) pending.push_back(premise.position);
        return true;
      });
    }
    if (pending.size() > depth) continue;
    pending.pop_back();
    if (is_ready(next)) continue;

    std::vector<StepId> antecedents;
    all_premises(next, [&](const Premise& premise) {
      if (const auto found = unstated.find(premise.position); found != unstated.end()) {
        antecedents.insert(antecedents.end(), found->second.begin(), found->second.end());
        unstated.erase(found);
      } else if (const StepId stated = root_steps_[premise.position]; stated != StepId::none) {
        antecedents.push_back(stated);
      }
      return true;
    });
    StepId step = step_of(next);
    if (!antecedents.empty() || step == StepId::none) {
      if (step != StepId::none) antecedents.push_back(step);
      if (next != position && antecedents.size() < tuning::longest_unstated_chain &&
          !std::exchange(record(next).was_unstated, true)) {
        unstated[next] = std::move(antecedents);
        continue;
      }
      const Atom negation = ~store_[next].atom;
      step = sink_->add({.kind = StepKind::nogood, .atoms = {&negation, 1}, .antecedents = antecedents});
    }
    root_steps_[next] = step;
  }
  return root_steps_[position];
}

void Reasons::forget_undone() {
  records_.resize(std::min<std::size_t>(records_.size(), index_of(store_.end())));
  if (searched_premises_ > tuning::cached_items) {
    searched_premises_ = 0;
    premises_.clear();
    ++generation_;
  }
}

}  // namespace putlog::solver
