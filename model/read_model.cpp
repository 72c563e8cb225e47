#include "model/read_model.hpp"

#include "model/conversion/decimals.hpp"
#include "model/flatzinc/readers.hpp"
#include "model/opb/problem.hpp"
#include "model/opb/read_clauses.hpp"
#include "model/opb/read_program.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

InputError no_such_variable(const Source& source, std::string_view name) {
  return InputError("{}: the model has no variable {}", source.name, printable(name));
}

/// The rows that say so of one of the file's own variables, or of the objective.
void add_given(opb::Program& program, const Given& given, const NameMap<VarId>& own, const Source& source) {
  opb::Row at_least{{}, given.value};
  if (const auto var = own.find(given.name); var != own.end()) {
    at_least.terms = {{1, opb::literal_of(var->second)}};
  } else if (given.name == opb::objective_name && program.objective) {
    at_least = program.is_maximised ? program.objective->opposite_sense() : *program.objective;
    at_least.degree += given.value;
  } else {
    throw no_such_variable(source, given.name);
  }
  if (given.comparison == Comparison::not_equal) throw InputError("{}: a 0-1 program cannot be given !=", source.name);
  if (given.comparison != Comparison::at_most) program.add(at_least);
  if (given.comparison != Comparison::at_least) program.add(at_least.opposite_sense());
}

Model parse_program(Source source, bool are_clauses, const Question& question) {
  make_utf8(source.text);  // VeriPB would drop the rest of the file at a byte that is not.
  opb::Program program = are_clauses ? opb::read_clauses(source) : opb::read_program(source);
  if (!question.given.empty()) {
    NameMap<VarId> own;
    for (const VarId var : program.names.ids()) {
      if (!program.is_added(var)) own.emplace(program.names[var], var);
    }
    for (const Given& given : question.given) add_given(program, given, own, source);
    if (program.reason_for_copy.empty())
      program.reason_for_copy = "the given values are further rows, so VeriPB checks putlog's copy of the file";
  }
  return opb::model_of(std::move(source), {.original = std::make_shared<const opb::Program>(std::move(program))});
}

void replace_outputs(Model& model, std::span<const std::string> names) {
  NameMap<Output> outputs;
  for (Output& output : std::exchange(model.outputs, {})) outputs.emplace(output.name, output);
  for (const std::string& name : names) {
    const std::optional<VarId> var = model.zero_one || name.starts_with('$') ? std::nullopt : model.find_variable(name);
    if (!outputs.contains(name) && !var) throw no_such_variable(model.source, name);
    model.outputs.push_back(outputs.contains(name) ? outputs.at(name) : Output{name, {*var}, {}});
  }
}

}  // namespace

void refuse_if_empty(const Source& model) {
  if (model.text.find_first_not_of(" \t\n") == std::string::npos)
    throw InputError("{}: the model is empty", model.name);
}

Model parse_model(Source source, Edition edition, Question question) {
  refuse_if_empty(source);
  const bool are_clauses = opb::looks_like_clauses(source.text);
  const bool is_program = are_clauses || opb::looks_like_program(source.text);
  if (std::optional<std::string> scaled = is_program ? std::nullopt : conversion::without_floats(source))
    source.text = std::move(*scaled);
  Model model;
  model.source = std::move(source);
  if (is_program) model = parse_program(std::move(model.source), are_clauses, question);
  model.edition = edition;
  model.question = std::move(question);
  if (!is_program) {
    const bool is_json = model.source.text[model.source.text.find_first_not_of(" \t\n")] == '{';
    is_json ? flatzinc::read_json(model) : flatzinc::read_items(model);
  }
  if (model.question.counted) replace_outputs(model, *model.question.counted);
  return model;
}

Model read_model(const std::filesystem::path& path, Edition edition, std::string name) {
  if (name.empty()) name = path.string();
  const InputFile file(path);
  Model model = parse_model({name, decode_text(file.bytes(), name)}, edition);
  if (model.zero_one && model.zero_one->original->reason_for_copy.empty() && model.source.text != file.bytes()) {
    // The name goes into scaffolds, so a later check says so too.
    model.source.name += " (decoded copy)";
    model.assumptions.emplace_back("the file is not plain UTF-8 with LF line ends, so VeriPB checks a decoded copy");
  }
  return model;
}

}  // namespace putlog
