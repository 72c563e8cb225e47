#pragma once

#include <list>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "scaffold/bytes.hpp"
#include "scaffold/step.hpp"

namespace putlog {

/// A run of consecutive steps, decoded. Every id in it has been checked, and every antecedent is an earlier step.
class Frame {
 public:
  /// Trimming needs only what cites what, and skips the cost of the atoms.
  enum class Detail { structure, whole };

  struct Context {
    std::string place;  // For messages.
    StepId first;
    std::span<const VarId> variables;  // By their place in the header.
    std::size_t constraints;
    VarId first_defined;
    std::size_t definitions;  // Before this frame.
  };

  Frame() = default;
  Frame(std::string_view contents, const Context& context, Detail detail);
  Frame(Frame&&) = default;
  Frame& operator=(Frame&&) = default;

  std::span<const Step> steps() const { return steps_; }
  StepId id_of(const Step& step) const {
    return id_at<StepId>(index_of(first_) + static_cast<std::size_t>(&step - steps_.data()));
  }
  const Step& operator[](StepId id) const { return steps_[index_of(id) - index_of(first_)]; }

  /// The steps that are definitions.
  std::span<const StepId> definitions() const { return definitions_; }

 private:
  struct Streams {
    ByteReader heads, antecedents, atoms;
  };

  void read_step(Streams& streams, const Context& context, Detail detail);
  void read_linear(Step& step, Streams& streams, const Context& context, Detail detail);
  std::size_t variable_count(const Context& context) const;
  Atom read_atom(ByteReader& stream, const Context& context) const;
  std::span<const Atom> read_atoms(std::size_t count, ByteReader& stream, const Context& context);
  std::span<const StepId> read_antecedents(std::size_t count, ByteReader& stream, StepId citing);

  StepId first_ = StepId::none;
  std::vector<Step> steps_;
  // The steps point into these, which are sized before they are filled.
  std::vector<std::string> rules_;
  std::vector<Atom> atoms_;
  std::vector<StepId> antecedents_;
  std::list<LinearStep> linears_;
  std::vector<StepId> definitions_;
};

}  // namespace putlog
