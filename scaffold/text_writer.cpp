#include "scaffold/text_writer.hpp"

#include <algorithm>
#include <ranges>

#include "scaffold/format.hpp"
#include "scaffold/linear_text.hpp"
#include "scaffold/reduction_forms.hpp"

namespace putlog {
namespace {

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    quoted += byte < ' ' || c == '"' || c == '\\' || c == '\x7F' ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  return quoted + '"';
}

void append_atoms(std::string& line, const Model& model, std::span<const Atom> atoms) {
  for (const auto& [var, comparison, value] : atoms) {
    line += fmt::format(" {}{}{}", as_word(name_of(model, var)), symbol_of(comparison), value);
  }
}

void append_antecedents(std::string& line, const Step& step) {
  if (!step.has_antecedents) return;
  line += " from";
  for (const StepId antecedent : step.antecedents) line += fmt::format(" {}", index_of(antecedent));
}

}  // namespace

std::string as_word(std::string_view name) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '$' || c == '.'; };
  return !name.empty() && name != "false" && std::ranges::all_of(name, is_plain) ? std::string(name) : in_quotes(name);
}

std::string format_header(const Model& model, std::string_view producer) {
  std::string header =
      fmt::format("putlog scaffold {}\nedition {}\n", scaffold_format::version, index_of(model.edition));
  header += fmt::format("producer {}\nmodel {}\n", in_quotes(producer), in_quotes(model.source.name));
  for (const auto line : model.source.text | std::views::split('\n')) {
    header.append("|").append(line.begin(), line.end()).append("\n");
  }
  for (const opb::Reduction& reduction : opb::reductions_of(model)) {
    header += fmt::format("reduction {}\n", format_reduction(model, reduction));
  }
  return header;
}

std::string format_step(const Model& model, StepId id, const Step& step, std::span<const StepId> definitions) {
  std::string line = std::to_string(index_of(id));
  switch (step.kind) {
    case StepKind::inference: {
      line += " inference";
      append_atoms(line, model, step.reason());
      line += step.concludes_atom ? " ->" : " -> false";
      if (const std::optional<Atom> conclusion = step.conclusion()) append_atoms(line, model, {&*conclusion, 1});
      if (step.constraint) line += fmt::format(" by {}", index_of(*step.constraint) + 1);
      if (!step.antecedents.empty()) append_antecedents(line, step);
      if (!step.rule.empty()) line += " rule " + as_word(step.rule);
      if (step.hint != 0) line += fmt::format(" hint {}", step.hint);
      break;
    }
    case StepKind::nogood:
      line += " nogood";
      append_atoms(line, model, step.atoms);
      append_antecedents(line, step);
      break;
    case StepKind::solution:
      line += " solution";
      append_atoms(line, model, step.atoms);
      break;
    case StepKind::conclusion:
      line += fmt::format(" conclusion {}", name_of(step.concluded));
      if (step.concluded == ConclusionKind::bound || step.concluded == ConclusionKind::all_solutions)
        line += fmt::format(" {}", step.number);
      append_antecedents(line, step);
      break;
    case StepKind::linear:
      line += fmt::format(" linear{} >= {}{}", format_terms(model, *step.linear), step.linear->at_least,
                          format_multipliers(step));
      break;
    case StepKind::definition: {
      const auto place = static_cast<std::size_t>(std::ranges::lower_bound(definitions, id) - definitions.begin());
      line += fmt::format(" definition {} ={}", name_of(model, defined_variable(model, place)),
                          format_terms(model, *step.linear));
      break;
    }
  }
  if (step.line != 0) line += fmt::format(" line {}", step.line);
  return line + '\n';
}

std::string describe_inference(const Model& model, const Step& step) {
  const std::string rule = step.rule.empty() ? "" : fmt::format(" (rule {})", printable(step.rule));
  return fmt::format("{} implies {}{}", describe(model, step.reason()),
                     step.concludes_atom ? describe(model, std::array{*step.conclusion()}) : "false", rule);
}

std::string_view name_of(ConclusionKind claim) {
  switch (claim) {
    case ConclusionKind::satisfiable: return "sat";
    case ConclusionKind::unsatisfiable: return "unsat";
    case ConclusionKind::bound: return "bound";
    case ConclusionKind::all_solutions: return "all_solutions";
    default: return "unknown";
  }
}

}  // namespace putlog
