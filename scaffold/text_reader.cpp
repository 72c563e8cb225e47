#include "scaffold/text_reader.hpp"

#include <algorithm>

#include "model/read_model.hpp"
#include "scaffold/format.hpp"
#include "scaffold/linear_text.hpp"
#include "scaffold/reduction_forms.hpp"
#include "scaffold/text_writer.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// An atom may lie one step beyond every domain.
constexpr Value furthest_value = limits::magnitude + 1;

bool accept_signature(LineScanner& scanner) {
  return scanner.next_line() && scanner.accept_word("putlog") && scanner.accept_word("scaffold");
}

}  // namespace

bool TextReader::is_text_scaffold(std::string_view bytes) {
  constexpr std::size_t bytes_looked_at = 4096;
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  const Source start{"", std::string(bytes.substr(0, bytes_looked_at))};
  LineScanner scanner(start);
  return accept_signature(scanner);
}

TextReader::TextReader(const std::filesystem::path& path, std::string_view bytes, std::shared_ptr<const Model> known)
    : source_{path.string(), decode_text(bytes, path.string())}, scanner_(source_), model_(std::move(known)) {
  if (!accept_signature(scanner_)) {
    throw InputError("{}: this is not a scaffold: the text form starts with `putlog scaffold 1`", source_.name);
  }
  const std::int64_t version = scanner_.number_in(1, UINT32_MAX, "the format's version");
  if (version > scaffold_format::version) {
    throw InputError("{}: the scaffold has format version {}, and this putlog reads up to {}; upgrade putlog",
                     source_.name, version, scaffold_format::version);
  }
  scanner_.expect_line_end();
  has_line_ = scanner_.next_line();
  allows_linear_steps_ = version >= scaffold_format::version_with_linear_steps;
  const Edition edition = version >= scaffold_format::version_with_edition ? read_edition() : Edition::first;
  if (scanner_.accept_word("producer")) {
    producer_ = scanner_.name("the producer's name");
    scanner_.expect_line_end("the end of the line; put the name in quotes");
    has_line_ = scanner_.next_line();
  }
  const bool names_model = scanner_.accept_word("model");
  if (!names_model && !model_) throw scanner_.error("expected `model \"FILE\"`, unless --model gives the model");
  std::error_code ignored;
  Source own =
      names_model ? read_model_source(is_regular_file(path, ignored) ? path.parent_path() : "") : model_->source;
  if (!model_ || model_->source.text != own.text || model_->edition != edition) {
    model_ = std::make_shared<const Model>(parse_model(std::move(own), edition));
  }
  std::vector<opb::Reduction> reductions;
  for (; has_line_ && scanner_.accept_word("reduction"); has_line_ = scanner_.next_line()) {
    reductions.push_back(read_reduction(*model_, scanner_));
  }
  model_ = opb::with_reductions(model_, std::move(reductions), source_.name);
}

Edition TextReader::read_edition() {
  if (!scanner_.accept_word("edition")) {
    throw scanner_.error(fmt::format("expected `edition {}`", index_of(Edition::latest)));
  }
  const auto number = static_cast<std::uint64_t>(scanner_.number_in(1, UINT32_MAX, "the edition's number"));
  scanner_.expect_line_end();
  has_line_ = scanner_.next_line();
  return edition_numbered(number, source_.name);
}

Source TextReader::read_model_source(const std::filesystem::path& folder) {
  const std::size_t start = scanner_.offset();
  Source own{std::string(scanner_.name("the model's name, in quotes")), ""};
  scanner_.expect_line_end("the end of the line; put the name in quotes");
  while ((has_line_ = scanner_.next_line())) {
    const std::optional<std::string_view> line = scanner_.rest_after('|');
    if (!line) break;
    own.text.append(*line).append("\n");
  }
  if (!own.text.empty()) {
    own.text.pop_back();
    return {printable(own.name), std::move(own.text)};
  }
  const std::filesystem::path file = folder / own.name;
  if (has_extension(file, ".mzn")) {
    throw scanner_.error_at(start, "steps are about FlatZinc: name the file that `putlog flatten` makes of this one");
  }
  if (std::error_code ignored; !is_regular_file(file, ignored)) {
    if (model_) return model_->source;
    throw scanner_.error_at(start, fmt::format("there is no file {}; --model can give it", printable(file.string())));
  }
  return {printable(file.string()), read_text(file)};
}

std::vector<TextReader::Label> TextReader::read_steps(StepSink& sink, bool salvage) {
  for (; has_line_ && !(salvage && scanner_.is_line_cut()); has_line_ = scanner_.next_line()) {
    Step step;
    try {
      step = read_step();
    } catch (const InputError&) {
      if (!salvage) throw;
      break;
    }
    labels_.push_back(label_);
    const bool is_last = step.kind == StepKind::conclusion;
    if (is_last && scanner_.next_line() && !salvage) throw scanner_.error("the conclusion must be the last step");
    sink.add(step);
    if (is_last) return std::move(labels_);
  }
  if (!salvage) {
    throw InputError("{}:{}: the scaffold ends without a conclusion; --salvage certifies its last whole solution",
                     source_.name, scanner_.line());
  }
  labels_.push_back(label_);
  sink.add({.kind = StepKind::conclusion});
  return std::move(labels_);
}

Step TextReader::read_step() {
  const std::int64_t next = labels_.empty() ? 1 : labels_.back().number + 1;
  label_ = {next, scanner_.line()};
  if (scanner_.at_number()) label_.number = scanner_.number_in(next, limits::magnitude, "a new step's number");
  atoms_.clear();
  antecedents_.clear();
  rule_.clear();

  Step step{.has_antecedents = false};
  if (scanner_.accept_word("inference")) {
    read_inference(step);
  } else if (scanner_.accept_word("nogood")) {
    read_atoms(step.kind = StepKind::nogood);
  } else if (scanner_.accept_word("solution")) {
    read_atoms(step.kind = StepKind::solution);
  } else if (scanner_.accept_word("conclusion")) {
    read_claim(step);
  } else if (allows_linear_steps_ && scanner_.accept_word("linear")) {
    read_linear(step);
  } else if (allows_linear_steps_ && scanner_.accept_word("definition")) {
    read_definition(step);
  } else if (allows_linear_steps_) {
    throw scanner_.error("expected inference, nogood, linear, definition, solution or conclusion");
  } else {
    throw scanner_.error("expected inference, nogood, solution or conclusion");
  }
  read_attributes(step);
  if (step.constraint && !antecedents_.empty()) throw scanner_.error("an inference has by or from, and not both");
  step.atoms = atoms_;
  step.antecedents = antecedents_;
  step.rule = rule_;
  return step;
}

void TextReader::read_inference(Step& step) {
  read_atoms(step.kind = StepKind::inference);
  if (!scanner_.accept_symbol("->")) throw scanner_.error("expected an atom such as x>=3, or ->");
  step.concludes_atom = at_atom();
  if (step.concludes_atom) {
    atoms_.push_back(read_atom(true));
  } else if (!scanner_.accept_word("false")) {
    throw scanner_.error("expected an atom such as x>=3, or false");
  }
}

void TextReader::read_claim(Step& step) {
  step.kind = StepKind::conclusion;
  for (const ConclusionKind claim :
       {ConclusionKind::unknown, ConclusionKind::satisfiable, ConclusionKind::unsatisfiable, ConclusionKind::bound,
        ConclusionKind::all_solutions}) {
    if (!scanner_.accept_word(name_of(claim))) continue;
    step.concluded = claim;
    if (claim == ConclusionKind::bound) step.number = scanner_.number_in(-furthest_value, furthest_value, "the bound");
    if (claim == ConclusionKind::all_solutions)
      step.number = scanner_.number_in(0, furthest_value, "the number of solutions");
    return;
  }
  throw scanner_.error("expected sat, unsat, bound, all_solutions or unknown");
}

void TextReader::read_attributes(Step& step) {
  const bool is_inference = step.kind == StepKind::inference;
  const bool may_cite =
      step.kind == StepKind::nogood || step.kind == StepKind::conclusion || (is_inference && allows_linear_steps_);
  while (!scanner_.at_line_end()) {
    if (is_inference && scanner_.accept_word("by")) {
      const std::int64_t number = scanner_.number_in(1, std::ssize(model_->constraints), "a constraint's number");
      step.constraint = static_cast<ConstraintId>(number - 1);
    } else if (is_inference && scanner_.accept_word("rule")) {
      rule_ = scanner_.name("the rule's name");
    } else if (is_inference && scanner_.accept_word("hint")) {
      step.hint = static_cast<std::uint32_t>(scanner_.number_in(0, UINT32_MAX, "a hint"));
    } else if (may_cite && scanner_.accept_word("from")) {
      step.has_antecedents = true;
      read_antecedents();
    } else if (scanner_.accept_word("line")) {
      step.line = static_cast<std::uint32_t>(scanner_.number_in(1, UINT32_MAX, "a line's number"));
    } else if (is_inference) {
      throw scanner_.error("expected by, rule or hint; an inference concludes one atom");
    } else if (step.linear != nullptr) {
      throw scanner_.error(step.kind == StepKind::linear ? "expected by, from or divide"
                                                         : "expected a term such as 2*x");
    } else if (step.kind == StepKind::conclusion) {
      throw scanner_.error("expected from, or the end of the line");
    } else {
      throw scanner_.error(may_cite ? "expected an atom such as x>=3, or from" : "expected a value such as x==3");
    }
  }
}

void TextReader::read_antecedents() {
  while (scanner_.at_number()) antecedents_.push_back(read_step_number());
}

StepId TextReader::read_step_number() {
  const std::size_t start = scanner_.offset();
  const std::int64_t number = scanner_.number("a step's number");
  const auto found = std::ranges::lower_bound(labels_, number, {}, &Label::number);
  if (found == labels_.end() || found->number != number) {
    throw scanner_.error_at(start, "no earlier step has this number");
  }
  return static_cast<StepId>(found - labels_.begin() + 1);
}

void TextReader::read_linear(Step& step) {
  step.kind = StepKind::linear;
  step.linear = &linear_;
  read_terms();
  if (!scanner_.accept_symbol(">=")) throw scanner_.error("expected a term such as 2*x or 2*[x>=3], or >=");
  linear_.at_least = scanner_.number_in(-furthest_value, furthest_value, "the degree");
  read_multipliers(step);
}

void TextReader::read_definition(Step& step) {
  step.kind = StepKind::definition;
  step.linear = &linear_;
  const std::size_t start = scanner_.offset();
  const std::string name(scanner_.name("the new variable's name"));
  if (model_->find_variable(name) || defined_.contains(name)) {
    throw scanner_.error_at(start, fmt::format("there is a variable {} already", printable(name)));
  }
  if (!scanner_.accept_symbol("=")) throw scanner_.error("expected =");
  read_terms();
  if (!linear_.atom_terms.empty()) throw scanner_.error_at(start, "a definition adds up variables, and not atoms");
  defined_.emplace(name, defined_variable(*model_, defined_.size()));
}

Value TextReader::read_coefficient(std::string_view what) {
  const Value coefficient = scanner_.number_in(-furthest_value, furthest_value, what);
  if (!scanner_.accept_symbol("*")) throw scanner_.error(fmt::format("expected * after {}", what));
  return coefficient;
}

void TextReader::read_terms() {
  linear_ = {};
  while (scanner_.accept_symbol("+") || scanner_.at_number()) {
    const Value coefficient = read_coefficient("a coefficient");
    if (!scanner_.accept_symbol("[")) {
      linear_.terms.push_back({coefficient, read_variable()});
      continue;
    }
    if (!at_atom()) throw scanner_.error("expected an atom such as x>=3");
    linear_.atom_terms.push_back({coefficient, read_atom(false)});
    if (!scanner_.accept_symbol("]")) throw scanner_.error("expected ]");
  }
}

void TextReader::read_multipliers(Step& step) {
  const auto read_place = [&](std::string_view what) {
    return scanner_.accept_symbol(":") ? static_cast<std::uint32_t>(scanner_.number_in(0, UINT32_MAX, what)) : 0;
  };
  const auto at_multiplier = [&] {
    LineScanner ahead = scanner_;
    ahead.number("a multiplier or a step's number");
    return ahead.accept_symbol("*");
  };
  for (;; step.has_antecedents = true) {
    if (scanner_.accept_word("by")) {
      while (scanner_.at_number()) {
        const Value multiplier = read_coefficient("a multiplier");
        const std::int64_t number = scanner_.number_in(1, std::ssize(model_->constraints), "a constraint's number");
        linear_.constraints.push_back(
            {multiplier, static_cast<ConstraintId>(number - 1), read_place("a part"), read_place("a piece")});
      }
    } else if (scanner_.accept_word("from")) {
      while (scanner_.at_number()) {
        linear_.multipliers.push_back(at_multiplier() ? read_coefficient("a multiplier") : 0);
        antecedents_.push_back(read_step_number());
      }
    } else if (scanner_.accept_word("divide")) {
      linear_.divisor = scanner_.number_in(1, furthest_value, "the divisor");
    } else {
      return;
    }
  }
}

void TextReader::read_atoms(StepKind kind) {
  while (at_atom()) {
    const std::size_t start = scanner_.offset();
    atoms_.push_back(read_atom(false));
    if (kind == StepKind::solution && atoms_.back().comparison != Comparison::equal) {
      throw scanner_.error_at(start, "a solution gives values, so expected ==");
    }
    if (kind == StepKind::solution && is_defined(*model_, atoms_.back().var)) {
      throw scanner_.error_at(start, "a solution gives no value to a defined variable");
    }
  }
}

/// A comparison tells a variable from a keyword, so no name is reserved.
bool TextReader::at_atom() const {
  if (!scanner_.at_name()) return false;
  LineScanner ahead = scanner_;
  ahead.name("a variable");
  return ahead.accept_comparison() || ahead.accept_symbol("<") || ahead.accept_symbol(">");
}

VarId TextReader::read_variable() {
  const std::size_t start = scanner_.offset();
  const std::string_view name = scanner_.name("a variable");
  if (const std::optional<VarId> var = model_->find_variable(name)) return *var;
  if (const auto found = defined_.find(name); found != defined_.end()) return found->second;
  throw scanner_.error_at(start, fmt::format("the model has no variable {}", printable(name)));
}

Atom TextReader::read_atom(bool negating) {
  const std::size_t start = scanner_.offset();
  const VarId var = read_variable();
  std::optional<Comparison> comparison = scanner_.accept_comparison();
  if (!comparison) {
    // `x < v` is the negation of `x >= v`.
    negating = !negating;
    comparison =
        scanner_.accept_symbol("<") || !scanner_.accept_symbol(">") ? Comparison::at_least : Comparison::at_most;
  }
  const Value value = scanner_.accept_word("true")    ? 1
                      : scanner_.accept_word("false") ? 0
                                                      : scanner_.number("an integer");
  Atom atom{var, *comparison, value};
  if (negating && magnitude(value) <= furthest_value + 1) atom = ~atom;
  if (magnitude(atom.value) > furthest_value) {
    throw scanner_.error_at(start, "the value passes the limit of 2^62 in magnitude");
  }
  return atom;
}

}  // namespace putlog
