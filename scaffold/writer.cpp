#include "scaffold/writer.hpp"

#include <algorithm>

#include "scaffold/reduction_forms.hpp"

namespace putlog {
namespace {

constexpr std::size_t frame_target_bytes = 256 << 10, bytes_worth_a_thread = 64 << 10;
constexpr int compression_level = 1;
constexpr std::uint32_t unnamed = UINT32_MAX;

[[noreturn]] void refuse_constant() { throw std::logic_error("a step of a scaffold mentions a constant"); }

std::string little_endian(std::uint64_t number, std::size_t bytes) {
  std::string text;
  for (std::size_t i = 0; i < bytes; ++i) text += static_cast<char>(number >> (8 * i));
  return text;
}

}  // namespace

ScaffoldWriter::ScaffoldWriter(const std::filesystem::path& path, const Model& model, std::string_view producer)
    : model_(model), rules_{""}, file_(path), compressor_(compression_level) {
  numbers_.reserve(model.variables.size());
  for (const Variable& variable : model.variables) {
    numbers_.push_back(variable.name.empty() ? unnamed : numbered_++);
    if (!variable.domain.is_fixed()) ++unfixed_variables_;
  }
  if (model.source.text.size() < bytes_worth_a_thread) {
    write_header(producer);
  } else {
    writing_ = std::async(std::launch::async | std::launch::deferred,
                          [this, name = std::string(producer)] { write_header(name); });
  }
}

void ScaffoldWriter::write_header(std::string_view producer) {
  ByteWriter header;
  header.string(producer);
  header.string(model_.source.name);
  header.string(model_.source.text);
  header.number(index_of(model_.edition));
  write_reductions(opb::reductions_of(model_), header);
  for (const Variable& variable : model_.variables) {
    if (!variable.name.empty()) header.string(variable.name);
  }
  file_.write(scaffold_format::magic);
  file_.write(little_endian(scaffold_format::version, scaffold_format::version_bytes));
  write_block(scaffold_format::Block::header, header.bytes());
}

StepId ScaffoldWriter::add(const Step& step) {
  using namespace scaffold_format;
  if (steps_ == limits::scaffold_steps) {
    throw InputError("{}: more steps than the limit of {}", file_.path().string(), limits::scaffold_steps);
  }
  const StepId id{++steps_};
  ++steps_in_frame_;
  heads_.reserve_numbers(6);
  const std::uint64_t tag = index_of(step.kind) | (step.line != 0 ? has_line : 0);
  switch (step.kind) {
    case StepKind::inference:
      heads_.put(tag | (step.concludes_atom ? concludes_atom : 0) | (step.constraint ? has_constraint : 0) |
                 (step.antecedents.empty() ? 0 : has_antecedents));
      if (step.constraint) heads_.put(index_of(*step.constraint));
      heads_.put(rule_number(step.rule));
      heads_.put(step.hint);
      add_atoms(step.atoms);
      if (!step.antecedents.empty()) add_antecedents(step, id);
      has_gaps_ |= !step.constraint && step.antecedents.empty();
      break;
    case StepKind::nogood:
      heads_.put(tag | (step.has_antecedents ? has_antecedents : 0));
      add_atoms(step.atoms);
      add_antecedents(step, id);
      break;
    case StepKind::solution:
      heads_.put(tag);
      add_atoms(step.atoms);
      has_gaps_ |= std::cmp_less(
          std::ranges::count_if(step.atoms, [&](Atom atom) { return !model_.domain(atom.var).is_fixed(); }),
          unfixed_variables_);
      break;
    case StepKind::conclusion:
      heads_.put(tag | (step.has_antecedents ? has_antecedents : 0));
      heads_.put(index_of(step.concluded));
      heads_.put(zigzag(step.number));
      add_antecedents(step, id);
      break;
    case StepKind::linear:
      heads_.put(tag | (step.has_antecedents ? has_antecedents : 0));
      add_linear(step, id);
      break;
    case StepKind::definition:
      heads_.put(tag);
      add_linear(step, id);
      numbers_.push_back(numbered_++);
      definitions_.number(index_of(id));
      break;
  }
  if (step.line != 0) heads_.number(step.line);
  if (step.kind == StepKind::conclusion) {
    finish();
  } else if (heads_.size() + atoms_.size() + antecedents_.size() >= frame_target_bytes) {
    close_frame(std::launch::async | std::launch::deferred);
  }
  return id;
}

[[gnu::flatten]] void ScaffoldWriter::add_atoms(std::span<const Atom> atoms) {
  heads_.put(atoms.size());
  atoms_.reserve_numbers(2 * atoms.size());
  for (const Atom& atom : atoms) add_atom(atom);
}

std::uint64_t ScaffoldWriter::number_of(VarId var) const {
  if (numbers_[var] == unnamed) refuse_constant();
  return numbers_[var];
}

void ScaffoldWriter::add_atom(Atom atom) {
  atoms_.put(number_of(atom.var) << 2 | index_of(atom.comparison));
  atoms_.put(zigzag(atom.value));
}

void ScaffoldWriter::add_linear(const Step& step, StepId id) {
  const LinearStep& linear = *step.linear;
  heads_.put(linear.terms.size());
  atoms_.reserve_numbers(2 * linear.terms.size() + 3 * linear.atom_terms.size() + linear.multipliers.size() + 2);
  for (const auto& [coefficient, var] : linear.terms) {
    atoms_.put(number_of(var));
    atoms_.put(zigzag(coefficient));
  }
  if (step.kind == StepKind::definition) return;
  heads_.put(linear.atom_terms.size());
  for (const auto& [coefficient, atom] : linear.atom_terms) {
    add_atom(atom);
    atoms_.put(zigzag(coefficient));
  }
  atoms_.put(zigzag(linear.at_least));
  has_gaps_ |= !step.has_antecedents;
  if (!step.has_antecedents) return;
  add_antecedents(step, id);
  for (const Value multiplier : linear.multipliers) atoms_.put(zigzag(multiplier));
  atoms_.put(zigzag(linear.divisor));
  heads_.put(linear.constraints.size());
  for (const auto& [multiplier, constraint, part, piece] : linear.constraints) {
    for (const std::uint32_t number : {index_of(constraint), part, piece}) atoms_.number(number);
    atoms_.number(zigzag(multiplier));
  }
}

void ScaffoldWriter::add_antecedents(const Step& step, StepId id) {
  has_gaps_ |= !step.has_antecedents && (step.kind == StepKind::nogood || refutes(step.concluded));
  if (!step.has_antecedents) return;
  heads_.put(step.antecedents.size());
  antecedents_.reserve_numbers(step.antecedents.size());
  // A step that is cited again and again compresses best under its own number, and a fresh one as a distance.
  for (const StepId antecedent : step.antecedents) {
    const std::uint64_t distance = index_of(id) - index_of(antecedent);
    antecedents_.put(distance < 64 ? distance << 1 : std::uint64_t{index_of(antecedent)} << 1 | 1);
  }
}

std::size_t ScaffoldWriter::rule_number(std::string_view rule) {
  if (rules_[last_rule_] == rule) return last_rule_;
  last_rule_ = static_cast<std::size_t>(std::ranges::find(rules_, rule) - rules_.begin());
  if (last_rule_ == scaffold_format::most_rules) {
    last_rule_ = 0;
    throw InputError("{}: more than {} names of rules", file_.path().string(), scaffold_format::most_rules - 1);
  }
  if (last_rule_ == rules_.size()) rules_.emplace_back(rule);
  return last_rule_;
}

void ScaffoldWriter::checkpoint() {
  if (steps_in_frame_ > 0) close_frame(std::launch::async | std::launch::deferred);
}

void ScaffoldWriter::close_frame(std::launch policy) {
  wait_for_writing();
  frame_.clear();
  frame_.number(steps_in_frame_);
  frame_.number(rules_.size());
  for (const std::string& rule : rules_) frame_.string(rule);
  for (ByteWriter* stream : {&heads_, &antecedents_, &atoms_}) {
    frame_.string(stream->bytes());
    stream->clear();
  }
  index_.number(file_.size());
  index_.number(std::exchange(steps_in_frame_, 0));
  writing_ = std::async(policy, [this] { write_block(scaffold_format::Block::steps, frame_.bytes()); });
}

void ScaffoldWriter::finish() {
  using namespace scaffold_format;
  close_frame(std::launch::deferred);
  wait_for_writing();
  const std::uint64_t offset = file_.size();
  ByteWriter index;
  index.number(has_gaps_ ? has_gaps : 0);
  index.string(index_.bytes());
  if (definitions_.size() > 0) index.string(definitions_.bytes());
  write_block(Block::index, index.bytes());
  file_.write(little_endian(offset, offset_bytes));
  file_.write(end_mark);
  file_.commit();
}

void ScaffoldWriter::write_block(scaffold_format::Block kind, std::string_view contents) {
  if (contents.size() > limits::frame_bytes) {
    throw InputError("{}: a frame passes the limit of {} MiB", file_.path().string(), limits::frame_bytes >> 20);
  }
  const std::string frame = compressor_.frame(contents);
  file_.write(static_cast<char>(kind) + little_endian(frame.size(), scaffold_format::length_bytes));
  file_.write(frame);
  file_.flush();
}

void ScaffoldWriter::wait_for_writing() {
  if (writing_.valid()) writing_.get();
}

}  // namespace putlog
