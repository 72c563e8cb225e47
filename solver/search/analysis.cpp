#include "solver/search/analysis.hpp"

namespace putlog::solver {
namespace {

constexpr Interval whole_range{INT64_MIN, INT64_MAX};

/// The bound that a change of `side` must reach to make the atom true.
Atom as_bound(Atom atom, Change side) {
  if (atom.is_bound()) return atom;
  return side == Change::lower ? at_least(atom.var, atom.value + 1) : at_most(atom.var, atom.value - 1);
}

}  // namespace

Analysis::Analysis(Engine& engine, Reasons& reasons)
    : engine_(engine),
      store_(engine.store()),
      reasons_(reasons),
      is_logging_(reasons.sink() != nullptr),
      ranges_(engine.model().variables.size(), whole_range) {}

const Learned& Analysis::analyse(std::uint32_t now) {
  for (const Position position : marked_) marks_[position] = {};
  marked_.clear();
  earlier_.clear();
  cited_.clear();
  resolved_.clear();
  stages_.clear();
  learned_.premises.clear();
  if (marks_.size() < index_of(store_.end())) {
    marks_.resize(index_of(store_.end()));
    needs_.resize(marks_.size());
  }
  level_stamps_.resize(index_of(store_.level()) + 1);

  const std::vector<Premise>& conflict = reasons_.conflict_premises();
  const Level floor = store_.floor();
  conflict_level_ = floor;
  for (const Premise& premise : conflict) conflict_level_ = std::max(conflict_level_, store_[premise.position].level);
  root_end_ = store_.end_of(floor);
  if (conflict_level_ != floor) conflict_start_ = store_.end_of(id_at<Level>(index_of(conflict_level_) - 1));
  for (const Premise& premise : conflict) need(premise);
  if (const Cause& cause = store_.conflict().cause; cause.kind == Cause::Kind::nogood) {
    engine_.nogoods().header(NogoodId{cause.source}).last_used = now;
  }

  involved_ = 0;
  if (conflict_level_ != floor) {
    const Position uip = resolve_to_first_uip(now);
    involved_ = marked_.size();
    learned_.premises.push_back({needs_[uip], uip});
    minimise();
    drop_implied_atoms();
    choose_backjump();
  }
  engine_.charge(std::exchange(steps_, 0) / 4);
  if (is_logging_) log();
  return learned_;
}

Analysis::Mark& Analysis::mark(Position position) {
  if (marks_[position].is_blank()) marked_.push_back(position);
  return marks_[position];
}

void Analysis::need(const Premise& premise) {
  const auto& [atom, position] = premise;
  ++steps_;
  if (position < root_end_) return cite(position);
  if (!marks_[position].is_needed) {
    mark(position).is_needed = true;
    needs_[position] = atom;
    steps_ += 4;  // It is resolved or minimised, and bumped.
    if (position >= conflict_start_) {
      ++open_;
    } else {
      earlier_.push_back(position);
    }
  } else if (!is_covered(premise)) {
    const Atom old = as_bound(needs_[position], store_[position].change),
               added = as_bound(atom, store_[position].change);
    needs_[position] = old.holds_for(added.value) ? added : old;
  }
}

bool Analysis::is_covered(const Premise& premise) const {
  if (!marks_[premise.position].is_needed) return false;
  const Atom& needed = needs_[premise.position];
  if (needed == premise.atom) return true;
  return needed.is_bound() && as_bound(premise.atom, store_[premise.position].change).holds_for(needed.value);
}

Position Analysis::resolve_to_first_uip(std::uint32_t now) {
  for (Position position = store_.end_of(conflict_level_);;) {
    position = id_at<Position>(index_of(position) - 1);
    if (!marks_[position].is_needed) continue;
    if (--open_ == 0) return position;
    if (is_logging_) resolved_.push_back(position);
    if (const Cause& cause = store_[position].cause; cause.kind == Cause::Kind::nogood) {
      engine_.nogoods().header(NogoodId{cause.source}).last_used = now;
    } else if (cause.kind == Cause::Kind::propagator && store_[position].atom.is_bound()) {
      reasons_.explain_only(position, as_bound(needs_[position], store_[position].change));
    }
    reasons_.all_premises(position, [&](const Premise& premise) {
      need(premise);
      return true;
    });
    if (resolved_.size() >= tuning::least_stage) note_stage_if_due(position);
  }
}

void Analysis::note_stage_if_due(Position last_resolved) {
  const std::size_t length = resolved_.size() - (stages_.empty() ? 0 : stages_.back().resolved);
  if (length < std::max(tuning::least_stage, tuning::stage_per_atom * (open_ + earlier_.size() + cited_.size())))
    return;
  Stage& stage = stages_.emplace_back(Stage{resolved_.size(), cited_.size(), {}});
  for (const Position position : marked_) {
    if (position < last_resolved && marks_[position].is_needed) stage.atoms.push_back(needs_[position]);
  }
}

bool Analysis::is_redundant(Position position, int depth) {
  const Mark known = marks_[position];
  if (known.is_redundant || known.is_essential) return known.is_redundant;
  const Entry& entry = store_[position];
  if (entry.cause.kind == Cause::Kind::decision || level_stamps_[entry.level] != stamp_ ||
      depth > tuning::minimisation_depth) {
    return false;
  }
  const bool redundant = reasons_.all_premises(position, [&](const Premise& premise) {
    ++steps_;
    return premise.position < root_end_ || is_covered(premise) || is_redundant(premise.position, depth + 1);
  });
  Mark& result = mark(position);
  result.is_redundant = redundant;
  result.is_essential = !redundant;
  return redundant;
}

void Analysis::minimise() {
  ++stamp_;
  for (const Position position : earlier_) level_stamps_[store_[position].level] = stamp_;
  for (const Position position : earlier_) {
    if (!is_redundant(position, 0)) learned_.premises.push_back({needs_[position], position});
  }
  for (const Position position : is_logging_ ? std::span(earlier_) : std::span<Position>()) {
    if (marks_[position].is_redundant) cite_derivation(position);
  }
}

/// Drops an atom that another one on the same variable implies.
void Analysis::drop_implied_atoms() {
  std::vector<Premise>& premises = learned_.premises;
  for (const auto& [atom, position] : premises) {
    Interval& range = ranges_[atom.var];
    if (!atom.holds_for(atom.value - 1) && atom.holds_for(atom.value)) range.lower = std::max(range.lower, atom.value);
    if (!atom.holds_for(atom.value + 1) && atom.holds_for(atom.value)) range.upper = std::min(range.upper, atom.value);
  }
  const auto is_implied = [&](const Premise& premise) {
    const auto [var, comparison, value] = premise.atom;
    const Interval& range = ranges_[var];
    if (comparison == Comparison::at_least) return value < range.lower;
    if (comparison == Comparison::at_most) return value > range.upper;
    return comparison == Comparison::not_equal && !range.contains(value);
  };
  premises.erase(std::remove_if(premises.begin() + 1, premises.end(), is_implied), premises.end());
  for (const Premise& premise : premises) ranges_[premise.atom.var] = whole_range;
}

void Analysis::choose_backjump() {
  std::vector<Premise>& premises = learned_.premises;
  learned_.backjump = store_.floor();
  if (premises.size() > 1) {
    std::swap(premises[1], *std::ranges::max_element(premises.begin() + 1, premises.end(), {}, &Premise::position));
    learned_.backjump = store_[premises[1].position].level;
  }
  ++stamp_;
  learned_.glue = 0;
  for (const Premise& premise : premises) {
    if (std::exchange(level_stamps_[store_[premise.position].level], stamp_) != stamp_) ++learned_.glue;
  }
}

void Analysis::cite(Position position) {
  if (!is_logging_ || marks_[position].is_cited) return;
  mark(position).is_cited = true;
  cited_.push_back(position);
}

/// Cites its premises first, but not those that the nogood has.
void Analysis::cite_derivation(Position position) {
  if (marks_[position].is_cited) return;
  if (position >= root_end_) {
    reasons_.all_premises(position, [&](const Premise& premise) {
      if (premise.position < root_end_ || marks_[premise.position].is_redundant) cite_derivation(premise.position);
      return true;
    });
  }
  cite(position);
}

/// The antecedents propagate in this order: the earlier levels, each change after its premises, then the last level.
StepId Analysis::log_nogood(std::span<const Atom> atoms, std::span<const Position> cited,
                            std::span<const Position> resolved, StepId conflict) {
  antecedents_.clear();
  const auto add = [&](Position position) {
    const StepId step = position < root_end_ ? reasons_.root_step(position) : reasons_.step_of(position);
    if (step != StepId::none) antecedents_.push_back(step);
  };
  std::ranges::for_each(cited, add);
  std::ranges::for_each(resolved | std::views::reverse, add);
  antecedents_.push_back(conflict != StepId::none ? conflict : reasons_.conflict_step());
  return reasons_.sink()->add({.kind = StepKind::nogood, .atoms = atoms, .antecedents = antecedents_});
}

void Analysis::log() {
  StepId last_stage = StepId::none;
  std::size_t done = 0;
  for (const auto& [resolved, cited, atoms] : stages_) {
    last_stage = log_nogood(atoms, std::span(cited_).first(cited), std::span(resolved_).first(resolved).subspan(done),
                            last_stage);
    done = resolved;
  }
  atoms_.clear();
  for (const Premise& premise : learned_.premises) atoms_.push_back(premise.atom);
  learned_.step = log_nogood(atoms_, cited_, std::span(resolved_).subspan(done), last_stage);
}

}  // namespace putlog::solver
