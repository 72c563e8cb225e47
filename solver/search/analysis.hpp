// Conflict analysis: the first unique implication point, then recursive minimisation (Sörensson and Biere, 2009).
//
// It resolves over positions of the trail. A reason may need less of a position than was inferred there, say `x >= 3`
// of `x >= 7`, so each position keeps the weakest atom that serves all its uses, and that atom enters the nogood.
// The *root* here is the store's floor.
#pragma once

#include <vector>

#include "solver/engine/reasons.hpp"

namespace putlog::solver {

struct Learned {
  /// The first is the only one of its level, and the second has the highest level of the rest. Empty at the root.
  std::vector<Premise> premises;
  Level backjump = Level::root;
  std::uint32_t glue = 0;
  StepId step = StepId::none;
};

class Analysis {
 public:
  Analysis(Engine& engine, Reasons& reasons);

  /// Learns from the store's conflict, and logs the nogood. `now` marks the nogoods that it uses.
  const Learned& analyse(std::uint32_t now);

  /// The positions that the last analysis resolved or kept.
  std::span<const Position> involved() const { return std::span(marked_).first(involved_); }

  /// What it needed of one of them above the root.
  Atom needed_of(Position position) const { return needs_[position]; }

 private:
  struct Mark {
    bool is_needed : 1 = false;
    bool is_redundant : 1 = false;
    bool is_essential : 1 = false;
    bool is_cited : 1 = false;

    bool is_blank() const { return !is_needed && !is_redundant && !is_essential && !is_cited; }
  };

  /// A resolvent on the way to the nogood, which is logged so that no step of the scaffold is very long.
  struct Stage {
    std::size_t resolved, cited;  // How many of each lead to it.
    std::vector<Atom> atoms;
  };

  Mark& mark(Position position);
  void need(const Premise& premise);
  Position resolve_to_first_uip(std::uint32_t now);
  bool is_covered(const Premise& premise) const;
  bool is_redundant(Position position, int depth);
  void minimise();
  void drop_implied_atoms();
  void choose_backjump();
  void cite(Position position);
  void cite_derivation(Position position);
  void note_stage_if_due(Position last_resolved);
  StepId log_nogood(std::span<const Atom> atoms, std::span<const Position> cited, std::span<const Position> resolved,
                    StepId conflict);
  void log();

  Engine& engine_;
  Store& store_;
  Reasons& reasons_;
  bool is_logging_;
  Learned learned_;
  Level conflict_level_ = Level::root;
  Position root_end_{}, conflict_start_{};  // Of those two levels, on the trail.
  std::size_t open_ = 0;                    // Needed positions of the conflict's level that are not yet resolved.

  IdVector<Position, Mark> marks_;
  IdVector<Position, Atom> needs_;
  std::vector<Position> marked_;
  std::size_t involved_ = 0;
  std::uint64_t steps_ = 0;         // Not yet charged as work. Logging must add none.
  std::vector<Position> earlier_;   // Needed positions of other levels than the conflict's and the root.
  std::vector<Position> cited_;     // Of the root and of earlier levels.
  std::vector<Position> resolved_;  // Of the conflict's level, the latest first.
  std::vector<Stage> stages_;
  IdVector<Level, std::uint64_t> level_stamps_;
  std::uint64_t stamp_ = 0;
  IdVector<VarId, Interval> ranges_;
  std::vector<Atom> atoms_;
  std::vector<StepId> antecedents_;
};

}  // namespace putlog::solver
