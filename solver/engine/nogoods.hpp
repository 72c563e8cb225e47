// Sets of literals that cannot all hold, propagated with two watched literals. They come from the model's clauses, from
// conflicts, and from the solutions of an enumeration; those with a glue may be forgotten.
#pragma once

#include <span>
#include <vector>

#include "scaffold/step.hpp"
#include "solver/engine/store.hpp"

namespace putlog::solver {

/// The offset of a nogood in the arena. It changes when nogoods are forgotten.
enum class NogoodId : std::uint32_t {};
enum class OriginId : std::uint32_t { none = 0 };

class Nogoods {
 public:
  struct Header {
    std::uint32_t size = 0;
    StepId step = StepId::none;        // Once the scaffold has it.
    OriginId origin = OriginId::none;  // For one that the model implies.
    std::uint32_t glue = 0;            // For a learned one, the number of levels among its literals.
    std::uint32_t last_used = 0;       // In conflicts.
    std::uint32_t resume = 2;          // Where the last search for a watch ended.
  };

  explicit Nogoods(Store& store) : store_(store) {}

  /// Watches the first two literals. A shorter nogood is only kept, for the caller to post.
  NogoodId add(std::span<const Literal> literals, Header header);
  /// Adds a nogood whose literals are all true, and makes it the store's conflict.
  void fail_with(std::span<Literal> literals, Header header);

  Header& header(NogoodId id) { return *reinterpret_cast<Header*>(&arena_[index_of(id)]); }
  std::span<Literal> literals(NogoodId id) { return {&arena_[index_of(id)] + header_words, header(id).size}; }

  /// Makes `literal` false, since the rest of the nogood holds.
  [[nodiscard]] bool refute(NogoodId id, Literal literal) {
    const Cause cause{Cause::Kind::nogood, index_of(id), index_of(literal)};
    if (store_.is_true(literal)) return store_.fail(cause, store_.atom_of(~literal));
    if (store_.is_open(literal)) store_.assign(~literal, cause);
    return true;
  }

  [[nodiscard]] bool propagate();

  /// Visits those that the model implies, which come first, with their origins.
  void for_each_stated(const auto& visit) {
    for (NogoodId id{}; index_of(id) < arena_.size() && header(id).origin != OriginId::none; id = after(id))
      visit(literals(id), header(id).origin);
  }

  std::uint64_t visits() const { return visits_; }
  std::size_t learned() const { return learned_; }
  /// Forgets half of the learned nogoods, those of high glue and long disuse first.
  void forget(std::uint32_t now);
  /// The id that the next nogood gets.
  NogoodId end() const { return id_at<NogoodId>(arena_.size()); }
  /// Forgets the learned nogoods from this one on. None may be the cause of a change.
  void forget_from(NogoodId first);
  /// At a fixpoint of the root: gives back the literals that only forgotten nogoods mentioned.
  void release_unused_literals();

 private:
  static constexpr std::size_t header_words = sizeof(Header) / sizeof(Literal);

  struct Watch {
    std::uint32_t nogood : 31;
    std::uint32_t is_binary : 1;
    Literal blocker;  // While it is false, the nogood needs no visit.
  };

  void watch(NogoodId id);
  void unwatch_from(NogoodId first);
  bool visit(Literal literal);
  NogoodId after(NogoodId id) { return id_at<NogoodId>(index_of(id) + header_words + header(id).size); }
  std::vector<NogoodId> least_useful(std::uint32_t now, const HashMap<NogoodId, NogoodId>& in_use);

  Store& store_;
  std::vector<Literal> arena_;
  IdVector<Literal, std::vector<Watch>> watches_;
  NogoodId first_learned_{UINT32_MAX};
  std::size_t learned_ = 0;
  std::uint64_t visits_ = 0;
};

}  // namespace putlog::solver
