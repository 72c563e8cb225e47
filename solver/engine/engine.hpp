#pragma once

#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "solver/engine/nogoods.hpp"
#include "solver/engine/propagator.hpp"
#include "support/function_ref.hpp"

namespace putlog::solver {

/// The part of the model that a propagator or a clause stands for.
struct Origin {
  ConstraintId constraint;
  std::uint32_t part;
  std::string_view rule;             // For a clause.
  StepId derivation = StepId::none;  // In place of a constraint.
};

struct TableIndex;

/// A search is faster without some propagation. To follow another solver's steps, it takes all that there is.
enum class Effort { thrifty, thorough };

/// The store with the model's propagators and nogoods: everything but learning and search.
class Engine {
 public:
  /// `only` posts one constraint, and leaves the other variables free.
  explicit Engine(const Model& model, std::optional<ConstraintId> only = std::nullopt, Effort effort = Effort::thrifty);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  enum class Outcome { fixpoint, conflict, interrupted };

  /// `should_stop` is asked now and then, since one fixpoint can take arbitrarily long.
  Outcome propagate(FunctionRef<bool()> should_stop);

  const Model& model() const { return model_; }
  Effort effort() const { return effort_; }
  Store& store() { return store_; }
  Nogoods& nogoods() { return nogoods_; }
  Propagator& propagator(PropagatorId id) { return *propagators_[id].propagator; }
  const Origin& origin(PropagatorId id) const { return origins_[propagators_[id].origin]; }
  const Origin& origin(OriginId id) const { return origins_[id]; }
  std::uint64_t propagations() const { return propagations_; }
  std::uint64_t work() const { return propagations_ + store_.work() + nogoods_.visits() / 2; }
  /// Counts work that was done outside the engine.
  void charge(std::uint64_t work) { store_.charge(work); }
  /// At the root: propagates an unconditional relation that this step of the scaffold derives.
  void post_derived(const Linear& linear, StepId step);

  // For the families, while a part is being posted.

  /// Adds a propagator, which the calls of `subscribe` that follow are about.
  void add(std::unique_ptr<Propagator> propagator, Cost cost);
  /// Likewise for a dear one that only strengthens others. It runs ever less often while it finds nothing.
  void add_redundant(std::unique_ptr<Propagator> propagator);
  PropagatorId next_propagator() const { return propagators_.next_id(); }
  /// A literal for a condition without which a propagator has nothing to do.
  Literal guard(Atom condition);
  /// The propagator sleeps while `guard` is false.
  void subscribe(VarId var, Change change, Literal guard = Literal::always);
  void subscribe(std::span<const VarId> vars, Change change);
  /// Waits for the changes that can make the atom true.
  void subscribe(Atom atom);
  /// States that the atoms cannot all hold, as a consequence of the part.
  void forbid(std::span<const Atom> atoms, std::string_view rule);
  void forbid(std::initializer_list<Atom> atoms, std::string_view rule) { forbid(std::span(atoms), rule); }
  /// States that the variable takes only these values, as a consequence of the part.
  void restrict_to(VarId var, const Domain& values, std::string_view rule);
  /// Clauses propagate fast and are logged only once, so small constraints become clauses while memory allows.
  bool affords_clauses(Wide count);
  /// Whether no other part can use more than the variable's bounds, as with a cost that is only added up.
  bool needs_only_bounds(VarId var);
  /// Where the tables with these tuples keep their index.
  std::shared_ptr<const TableIndex>& table_index(const Tuples& tuples) { return table_indices_[&tuples]; }

 private:
  struct Posted {
    std::unique_ptr<Propagator> propagator;
    OriginId origin;
    bool is_redundant = false;
    std::uint32_t fruitless_runs = 0, skips = 0;
  };

  bool post_short_nogoods();
  bool run_redundant(Posted& posted);

  const Model& model_;
  Effort effort_;
  Store store_;
  Nogoods nogoods_;
  IdVector<PropagatorId, Posted> propagators_;
  IdVector<OriginId, Origin> origins_;
  std::vector<NogoodId> short_nogoods_;
  std::vector<Literal> scratch_;
  std::map<const Tuples*, std::shared_ptr<const TableIndex>> table_indices_;
  IdVector<VarId, std::uint32_t> value_readers_;  // Counted when first needed.
  Wide clause_budget_;
  std::uint64_t propagations_ = 0;
};

}  // namespace putlog::solver
