#include "scaffold/frame.hpp"

#include "scaffold/format.hpp"

namespace putlog {
namespace {

Value read_value(ByteReader& stream) {
  const Value value = stream.signed_number();
  if (magnitude(value) > Wide{limits::magnitude} + 1) stream.fail("a value is out of range");
  return value;
}

}  // namespace

Frame::Frame(std::string_view contents, const Context& context, Detail detail) : first_(context.first) {
  using namespace scaffold_format;
  ByteReader frame(contents, context.place);
  const std::size_t count = frame.number_below(contents.size(), "the number of steps");
  rules_.resize(frame.number_below(most_rules + 1, "the number of rules"));
  for (std::string& rule : rules_) rule = frame.string();
  ByteReader heads(frame.string(), context.place);
  ByteReader antecedents(frame.string(), context.place);
  ByteReader atoms(frame.string(), context.place);
  antecedents_.reserve(antecedents.bytes_left());
  if (detail == Detail::whole) atoms_.reserve(atoms.bytes_left() / 2);
  steps_.reserve(std::min<std::size_t>(count, 1 << 20));

  while (steps_.size() < count) {
    Step& step = steps_.emplace_back();
    const std::uint64_t tag = heads.number_below(0x100, "a step's tag");
    step.kind = static_cast<StepKind>(tag & kind_mask);
    if (step.kind > StepKind::conclusion) heads.fail("a step is of an unknown kind");

    if (step.kind == StepKind::inference) {
      step.concludes_atom = (tag & concludes_atom) != 0;
      if ((tag & has_constraint) != 0) {
        step.constraint = id_at<ConstraintId>(heads.number_below(context.constraints, "a constraint's number"));
      }
      step.rule = rules_[heads.number_below(rules_.size(), "a rule's number")];
      step.hint = static_cast<std::uint32_t>(heads.number_below(std::uint64_t{1} << 32, "a hint"));
    }
    if (step.kind == StepKind::conclusion) {
      step.claim = static_cast<Claim>(heads.number_below(index_of(Claim::all_solutions) + 1U, "the claim"));
      step.number = read_value(heads);
    } else {
      const std::size_t atom_count = heads.number();
      if (step.concludes_atom && atom_count == 0) heads.fail("an inference lacks its conclusion");
      if (detail == Detail::whole) step.atoms = read_atoms(atom_count, atoms, context.variables);
    }
    if (step.kind == StepKind::nogood || step.kind == StepKind::conclusion) {
      step.has_antecedents = (tag & has_antecedents) != 0;
      if (step.has_antecedents) step.antecedents = read_antecedents(heads.number(), antecedents, id_of(step));
    }
    if ((tag & has_line) != 0) {
      step.line = static_cast<std::uint32_t>(heads.number_below(std::uint64_t{1} << 32, "a line's number"));
    }
  }
  if (!frame.at_end() || !heads.at_end() || !antecedents.at_end() || (detail == Detail::whole && !atoms.at_end())) {
    frame.fail("there are bytes after the last step");
  }
}

std::span<const Atom> Frame::read_atoms(std::size_t count, ByteReader& stream, std::span<const VarId> variables) {
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t head = stream.number_below(4 * variables.size(), "a variable's number");
    atoms_.push_back({variables[head >> 2], static_cast<Comparison>(head & 3), read_value(stream)});
  }
  return std::span(atoms_).last(count);
}

std::span<const StepId> Frame::read_antecedents(std::size_t count, ByteReader& stream, StepId citing) {
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t code = stream.number(), number = code >> 1;
    if (number == 0 || number >= index_of(citing)) {
      stream.fail(fmt::format("step {} cites a step that does not come before it", index_of(citing)));
    }
    antecedents_.push_back(id_at<StepId>((code & 1) != 0 ? number : index_of(citing) - number));
  }
  return std::span(antecedents_).last(count);
}

}  // namespace putlog
