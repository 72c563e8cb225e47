// What crosses from one segment to the next: the live nogoods and linear steps, and the definitions of the atoms that
// they mention. Every other lemma is derived again. A boundary depends on the scaffold alone, so both of its segments
// can state it.
#pragma once

#include "elaborator/chunk.hpp"

namespace putlog {

class Boundary {
 public:
  /// The empty one, before the first segment.
  Boundary(const Encoding& encoding, const Definitions& definitions) : encoding_(encoding), definitions_(definitions) {}
  /// An atom that `previous` defines keeps its variable, and no other atom takes one of those.
  Boundary(const Boundary& previous, const LiveSteps& live);

  const std::string& text() const { return text_; }
  std::size_t rows() const { return 2 * atoms_.size() + nogoods_.size() + linear_steps_.size(); }

  /// For a segment that ends here, before any of it is linked.
  void reserve_variables(Linker& linker) const;
  /// For one that starts here, likewise.
  void open(Linker& linker) const;
  /// The last lines of a segment from `start` to here, which leave in the core the formula and this boundary alone.
  std::string close(const Boundary& start, Linker& linker, DeductionPool& pool) const;

 private:
  struct Nogood {
    StepId id;
    std::vector<Atom> atoms;  // Canonical, and open.
  };

  pb::Literal literal_of(Atom atom, const Boundary& previous);
  std::size_t take_free_number(const Boundary& previous);
  void add_row(const pb::Inequality& row);

  const Encoding& encoding_;
  const Definitions& definitions_;
  std::vector<Atom> atoms_;             // Positive, each after those that its definition mentions.
  HashMap<Atom, std::size_t> numbers_;  // Of their variables, counted from the formula's last.
  std::vector<std::string> names_;      // By number; empty where it is not taken.
  std::size_t next_number_ = 0;
  std::vector<Nogood> nogoods_;
  std::vector<StepId> linear_steps_;
  std::string text_;
};

}  // namespace putlog
