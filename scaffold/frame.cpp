#include "scaffold/frame.hpp"

#include <algorithm>

#include "scaffold/format.hpp"

namespace putlog {
namespace {

Value read_value(ByteReader& stream) {
  const Value value = stream.signed_number();
  if (magnitude(value) > Wide{limits::magnitude} + 1) stream.fail("a value is out of range");
  return value;
}

std::uint32_t read_small(ByteReader& stream, std::string_view what) {
  return static_cast<std::uint32_t>(stream.number_below(std::uint64_t{1} << 32, what));
}

ConstraintId read_constraint(ByteReader& stream, const Frame::Context& context) {
  return id_at<ConstraintId>(stream.number_below(context.constraints, "a constraint's number"));
}

VarId variable_at(std::size_t place, const Frame::Context& context) {
  const std::size_t named = context.variables.size();
  return place < named ? context.variables[place] : id_at<VarId>(index_of(context.first_defined) + place - named);
}

}  // namespace

Frame::Frame(std::string_view contents, const Context& context, Detail detail) : first_(context.first) {
  ByteReader frame(contents, context.place);
  const std::size_t count = frame.number_below(contents.size(), "the number of steps");
  rules_.resize(frame.number_below(scaffold_format::most_rules + 1, "the number of rules"));
  for (std::string& rule : rules_) rule = frame.string();
  Streams streams{{frame.string(), context.place}, {frame.string(), context.place}, {frame.string(), context.place}};
  const auto& [heads, antecedents, atoms] = streams;
  antecedents_.reserve(antecedents.bytes_left());
  if (detail == Detail::whole) atoms_.reserve(atoms.bytes_left() / 2);
  steps_.reserve(std::min<std::size_t>(count, 1 << 20));

  while (steps_.size() < count) read_step(streams, context, detail);
  if (!frame.at_end() || !heads.at_end() || !antecedents.at_end() || (detail == Detail::whole && !atoms.at_end())) {
    frame.fail("there are bytes after the last step");
  }
}

void Frame::read_step(Streams& streams, const Context& context, Detail detail) {
  using namespace scaffold_format;
  auto& [heads, antecedents, atoms] = streams;
  Step& step = steps_.emplace_back();
  const std::uint64_t tag = heads.number_below(0x100, "a step's tag");
  step.kind = static_cast<StepKind>(tag & kind_mask);
  if (step.kind > StepKind::definition) heads.fail("a step is of an unknown kind");
  const bool cites = (tag & has_antecedents) != 0;

  if (step.kind == StepKind::inference) {
    step.concludes_atom = (tag & concludes_atom) != 0;
    if ((tag & has_constraint) != 0) step.constraint = read_constraint(heads, context);
    step.rule = rules_[heads.number_below(rules_.size(), "a rule's number")];
    step.hint = read_small(heads, "a hint");
  }
  if (step.kind == StepKind::conclusion) {
    step.concluded =
        static_cast<ConclusionKind>(heads.number_below(index_of(ConclusionKind::all_solutions) + 1U, "the claim"));
    step.number = read_value(heads);
  } else if (step.kind == StepKind::linear || step.kind == StepKind::definition) {
    step.has_antecedents = cites && step.kind == StepKind::linear;
    read_linear(step, streams, context, detail);
  } else {
    const std::size_t atom_count = heads.number();
    if (step.concludes_atom && atom_count == 0) heads.fail("an inference lacks its conclusion");
    if (detail == Detail::whole) step.atoms = read_atoms(atom_count, atoms, context);
  }
  if (step.kind == StepKind::solution &&
      std::ranges::any_of(step.atoms, [&](Atom atom) { return atom.var >= context.first_defined; })) {
    atoms.fail("a solution gives a value to a defined variable");
  }
  const bool may_have_gap = step.kind == StepKind::nogood || step.kind == StepKind::conclusion;
  if (may_have_gap) step.has_antecedents = cites;
  if (cites && (may_have_gap || (step.kind == StepKind::inference && !step.constraint))) {
    step.antecedents = read_antecedents(heads.number(), antecedents, id_of(step));
  }
  if ((tag & has_line) != 0) step.line = read_small(heads, "a line's number");
}

void Frame::read_linear(Step& step, Streams& streams, const Context& context, Detail detail) {
  auto& [heads, antecedents, atoms] = streams;
  const std::size_t terms = heads.number(), atom_terms = step.kind == StepKind::linear ? heads.number() : 0;
  if (step.has_antecedents) step.antecedents = read_antecedents(heads.number(), antecedents, id_of(step));
  const std::size_t constraints = step.has_antecedents ? heads.number() : 0;
  if (detail == Detail::whole) {
    LinearStep& linear = linears_.emplace_back();
    step.linear = &linear;
    while (linear.terms.size() < terms) {
      const VarId var = variable_at(atoms.number_below(variable_count(context), "a variable's number"), context);
      linear.terms.push_back({read_value(atoms), var});
    }
    while (linear.atom_terms.size() < atom_terms) {
      const Atom atom = read_atom(atoms, context);
      linear.atom_terms.push_back({read_value(atoms), atom});
    }
    if (step.kind == StepKind::linear) linear.at_least = read_value(atoms);
    while (linear.multipliers.size() < step.antecedents.size()) linear.multipliers.push_back(read_value(atoms));
    if (step.has_antecedents) linear.divisor = read_value(atoms);
    if (linear.divisor < 1) atoms.fail("a divisor is not positive");
    while (linear.constraints.size() < constraints) {
      const ConstraintId constraint = read_constraint(atoms, context);
      const std::uint32_t part = read_small(atoms, "a part's number"), piece = read_small(atoms, "a piece's number");
      linear.constraints.push_back({read_value(atoms), constraint, part, piece});
    }
  }
  if (step.kind == StepKind::definition) definitions_.push_back(id_of(step));
}

std::size_t Frame::variable_count(const Context& context) const {
  return context.variables.size() + context.definitions + definitions_.size();
}

Atom Frame::read_atom(ByteReader& stream, const Context& context) const {
  const std::uint64_t head = stream.number_below(4 * variable_count(context), "a variable's number");
  return {variable_at(head >> 2, context), static_cast<Comparison>(head & 3), read_value(stream)};
}

std::span<const Atom> Frame::read_atoms(std::size_t count, ByteReader& stream, const Context& context) {
  for (std::size_t i = 0; i < count; ++i) atoms_.push_back(read_atom(stream, context));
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
