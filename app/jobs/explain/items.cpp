#include "app/jobs/explain/items.hpp"

#include <algorithm>
#include <set>

#include "app/jobs/explain/comparisons.hpp"
#include "app/jobs/explain/fields.hpp"
#include "app/jobs/explain/split_items.hpp"
#include "app/jobs/minizinc_paths.hpp"
#include "encoders/program.hpp"
#include "model/opb/problem.hpp"
#include "model/read_model.hpp"
#include "support/includes.hpp"

namespace putlog {
namespace {

/// Those of MiniZinc's messages that tell of an undefined result at this place.
std::string undefined_results_in(std::string_view messages, std::string_view place) {
  std::string warnings;
  for (const std::string_view message : fields_of(messages, "\n\n")) {
    if (message.find("undefined result") != std::string_view::npos && message.find(place) != std::string_view::npos)
      warnings += fmt::format("{}\n", message);
  }
  return warnings;
}

/// Makes the objective, and the row of a top cost, those of the penalties that the program has now.
void charge_penalties(opb::Program& program) {
  opb::Row cost;
  for (const opb::Penalty& penalty : program.penalties) cost.terms.push_back(penalty.term);
  if (program.top_cost)
    (program.rows.back() = opb::Row{cost.terms, *program.top_cost - 1}.opposite_sense()).normalise();
  cost.normalise();
  program.objective = std::move(cost);
}

}  // namespace

Turns::Turns(const TracedModel& traced) {
  std::map<std::pair<ItemId, std::string>, GroupId> known;
  for (const Origin& origin : traced.origins) {
    of_constraints.emplace_back();
    if (!origin.item) continue;
    const auto [turn, is_new] = known.try_emplace({*origin.item, origin.loop_values}, origins.next_id());
    if (is_new) origins.push_back(origin);
    of_constraints.back() = turn->second;
  }
}

std::vector<GroupId> Turns::all() const {
  std::vector<GroupId> ids(origins.size());
  std::ranges::copy(origins.ids(), ids.begin());
  return ids;
}

Items::Items(ModelFiles files, Subject whole) : files_(std::move(files)), whole_(std::move(whole)) {
  const Source& flat = whole_.model->source;
  if (whole_.model->zero_one) {
    add_lines_of_program();
  } else if (!whole_.flattening) {
    if (flat.text[flat.text.find_first_not_of(" \t\n")] == '{')
      throw InputError("{}: explain takes FlatZinc as text, not as JSON", flat.name);
    whole_.conversion ? add_marked_items() : add_items_of(files_.model(), flat);
  }
  for (const std::filesystem::path& model : whole_.flattening ? files_.paths : std::vector<std::filesystem::path>()) {
    if (!has_extension(model, ".mzn")) continue;
    add_items_of(model, {model == files_.model() ? files_.name() : model.string(), read_text(model)});
    for (const std::filesystem::path& included : included_files(model, files_.include_folders)) {
      add_items_of(included, {proximate(included), read_text(included)});
    }
  }
}

void Items::add_items_of(const std::filesystem::path& file, Source source) {
  if (std::ranges::any_of(sources_, [&](const auto& known) { return equivalent(known.first, file); })) return;
  LineCounter lines(source.text);
  for (const ConstraintItem& item : constraint_items_of(source.text)) {
    items_.push_back(
        {source.name, lines.line_at(item.begin), item.name, source.text.substr(item.begin, item.end - item.begin)});
    spans_.push_back({sources_.size(), item.begin, item.end});
  }
  sources_.emplace_back(file, std::move(source));
}

/// A translator puts "%item", the line, the name and the text of one of the user's constraints before what it makes of
/// that, with tabs between them.
void Items::add_marked_items() {
  constexpr std::string_view marker = "%item\t";
  const Source& flat = whole_.model->source;
  for (std::size_t number = 1; const std::string_view line : fields_of(flat.text, "\n")) {
    const auto offset = static_cast<std::size_t>(line.data() - flat.text.data());
    if (!spans_.empty() && (line.starts_with(marker) || line.starts_with("solve "))) spans_.back().end = offset;
    if (line.starts_with(marker)) {
      const std::size_t name = line.find('\t', marker.size()) + 1, text = line.find('\t', name) + 1;
      items_.push_back({files_.name(), std::stoul(std::string(line.substr(marker.size(), name))),
                        std::string(line.substr(name, text - 1 - name)), std::string(line.substr(text))});
      spans_.push_back({0, offset, offset});
      marked_lines_.push_back(number);
    }
    ++number;
  }
  sources_.emplace_back(files_.model(), flat);
}

void Items::add_lines_of_program() {
  const Model& model = *whole_.model;
  const std::vector<std::string_view> lines = fields_of(model.source.text, "\n");
  const opb::Program& program = *(program_ = model.zero_one->original);
  std::set<std::size_t> numbers;
  for (const opb::RowId row : program.rows.ids()) {
    if (!std::ranges::binary_search(program.product_definitions, row)) numbers.insert(program.lines[row]);
  }
  // A soft constraint of one literal has no row.
  for (const opb::Penalty& penalty : program.penalties) numbers.insert(penalty.line);
  numbers.erase(0);
  for (const std::size_t line : numbers) items_.push_back({files_.name(), line, "", std::string(lines[line - 1])});
}

std::string Items::assume(const std::string& expression, const Poll& poll) {
  const std::vector<Token> tokens = tokens_of(expression);
  if (tokens.empty() || has_word(tokens, {";", ")"}))
    throw InputError("--why-not takes one expression, not '{}'", printable(expression));
  if (!whole_.flattening) {
    assume(comparisons_in(tokens, *whole_.model));
    return {};
  }
  assumption_ = std::make_shared<const ScratchFolder>();
  files_.paths.push_back(*assumption_ / "why-not.mzn");
  write_file(files_.paths.back(), fmt::format("constraint\n{}\n;\n", expression));
  try {
    whole_ = load_subject(files_, Edition::latest, poll);
  } catch (const InputError& error) {
    throw InputError("{}", replaced(error.what(), files_.paths.back().string(), "--why-not"));
  }
  return undefined_results_in(replaced(whole_.flattening->messages(), files_.paths.back().string(), "--why-not"),
                              "--why-not");
}

/// No item's place changes.
void Items::assume(const std::vector<Given>& comparisons) {
  if (program_) {
    program_ = whole_.asked({comparisons}).model->zero_one->original;
  } else {
    sources_.front().second.text.insert(*whole_.model->solve_offset, as_flatzinc(comparisons));
  }
  whole_.model = std::make_shared<const Model>(parse_model(program_ ? program_with(all()) : sources_.front().second));
}

std::optional<ItemId> Items::item_on_line(std::size_t line) const {
  const auto found = std::ranges::lower_bound(items_, line, {}, &Item::line);
  if (found == items_.end() || found->line != line) return std::nullopt;
  return static_cast<ItemId>(found - items_.begin());
}

std::vector<ItemId> Items::all() const {
  std::vector<ItemId> ids(items_.size());
  std::ranges::copy(items_.ids(), ids.begin());
  return ids;
}

/// Spaces take the place of the others, so that every line and column stays where it was.
std::map<std::filesystem::path, std::string> Items::texts_with(std::span<const ItemId> kept) const {
  std::map<std::filesystem::path, std::string> texts;
  for (const auto& [file, source] : sources_) texts[file] = source.text;
  for (const ItemId id : items_.ids()) {
    if (std::ranges::binary_search(kept, id)) continue;
    const auto [source, begin, end] = spans_[id];
    std::ranges::replace_if(
        std::span(texts[sources_[source].first]).subspan(begin, end - begin), [](char c) { return c != '\n'; }, ' ');
  }
  return texts;
}

ModelFiles Items::files_with(std::span<const ItemId> kept) const {
  ModelFiles files = files_;
  files.edited = texts_with(kept);
  return files;
}

Source Items::program_with(std::span<const ItemId> kept) const {
  opb::Program program = *program_;
  const auto is_dropped = [&](std::size_t line) {
    const std::optional<ItemId> item = item_on_line(line);
    return item && !std::ranges::binary_search(kept, *item);
  };
  if (std::erase_if(program.penalties, [&](const opb::Penalty& penalty) { return is_dropped(penalty.line); }) > 0)
    charge_penalties(program);
  for (const opb::RowId row : program.rows.ids()) {
    if (is_dropped(program.lines[row]) && !std::ranges::binary_search(program.product_definitions, row))
      program.rows[row] = {};
  }
  const ScratchFolder scratch;
  OutputFile file(scratch / "program.opb");
  write_program(program, file);
  return {files_.name(), read_text(file.flushed_path())};
}

Subject Items::subject_of(std::span<const ItemId> kept, const Poll& poll) const {
  if (kept.size() == items_.size()) return whole_;
  if (whole_.flattening) return load_subject(files_with(kept), Edition::latest, poll);
  Source source =
      whole_.model->zero_one ? program_with(kept) : Source{whole_.model->source.name, texts_with(kept).begin()->second};
  return {std::make_shared<const Model>(parse_model(std::move(source)))};
}

/// Each penalty is charged through a variable of its own, which nothing forces once its line is left out.
TracedModel Items::traced_program() const {
  opb::Program program = *program_;
  for (opb::Penalty& penalty : program.penalties) {
    program.added.push_back(program.names.add(fmt::format("{}charge{}", program.unused_prefix, program.names.size())));
    penalty.term.literal = opb::literal_of(program.added.back());
  }
  if (!program.penalties.empty()) charge_penalties(program);
  for (std::size_t i = 0; const opb::Penalty& penalty : program_->penalties)
    program.add(opb::Row::clause({~penalty.term.literal, program.penalties[i++].term.literal}), penalty.line);
  for (const opb::RowId row : program.product_definitions) program.lines[row] = 0;

  TracedModel traced{std::make_shared<const Model>(opb::model_of(
                         whole_.model->source, {std::make_shared<const opb::Program>(std::move(program))})),
                     {}};
  for (const Constraint& constraint : traced.model->constraints)
    traced.origins.push_back({item_on_line(constraint.line), ""});
  return traced;
}

TracedModel Items::traced(std::span<const ItemId> kept, const Poll& poll) const {
  if (whole_.model->zero_one) return traced_program();
  TracedModel traced{whole_.model, {}};
  if (whole_.conversion) {
    const std::size_t solve_line = LineCounter(whole_.model->source.text).line_at(*whole_.model->solve_offset);
    for (const Constraint& constraint : traced.model->constraints) {
      const auto after = std::ranges::upper_bound(marked_lines_, constraint.line) - marked_lines_.begin();
      const bool is_item = after > 0 && constraint.line < solve_line;
      traced.origins.push_back({is_item ? std::optional(static_cast<ItemId>(after - 1)) : std::nullopt, ""});
    }
    return traced;
  }
  if (!whole_.flattening) {
    for (const ConstraintId id : traced.model->constraints.ids()) {
      const bool is_item = traced.model->constraints[id].line != 0 && index_of(id) < items_.size();
      traced.origins.push_back({is_item ? std::optional(ItemId{index_of(id)}) : std::nullopt, ""});
    }
    return traced;
  }
  // With -g, MiniZinc states as constraints what it would have folded into domains.
  const Flattening flattening(files_with(kept));
  std::vector<std::string> flags{"-g", "--keep-paths"};
  if (files_.style.outputs == Outputs::all_variables) flags.insert(flags.end(), {"--output-mode", "dzn"});
  Flattening::Compiled compiled = flattening.compile(flags, poll);
  traced.model = std::make_shared<const Model>(parse_model({"", std::move(compiled.flatzinc)}));
  traced.output_model = std::move(compiled.output_model);
  const std::vector<std::string_view> lines = fields_of(traced.model->source.text, "\n");
  for (const Constraint& constraint : traced.model->constraints) {
    traced.origins.push_back(origin_on_path(lines[constraint.line - 1], flattening.inputs()));
  }
  return traced;
}

Origin Items::origin_on_path(std::string_view flat_item, const MiniZincInputs& inputs) const {
  const std::vector<PathStep> steps = path_of(flat_item);
  if (steps.empty()) return {};
  const auto source = std::ranges::find_if(
      sources_, [&](const auto& each) { return inputs.is_name_of(each.first, steps.front().file); });
  if (source == sources_.end()) return {};
  const std::string& text = source->second.text;
  const auto in_source =
      std::ranges::equal_range(spans_, static_cast<std::size_t>(source - sources_.begin()), {}, &Span::source);
  // The last item that starts before the expression, by line and then by column.
  const auto after = std::ranges::partition_point(in_source, [&](const Span& span) {
    const std::size_t line = items_[static_cast<ItemId>(&span - &spans_.front())].line;
    return std::pair(line, span.begin - text.rfind('\n', span.begin)) <=
           std::pair(steps.front().line, steps.front().column);
  });
  if (after == in_source.begin()) return {};
  Origin origin{static_cast<ItemId>(after - 1 - spans_.begin()), ""};
  const Item& item = items_[*origin.item];
  if (steps.front().line > item.line + static_cast<std::size_t>(std::ranges::count(item.text, '\n'))) return {};
  for (const PathStep& step : steps) {
    const std::size_t sign = step.what.find('=');
    if (step.file != steps.front().file || sign == std::string_view::npos || step.what.find('|') < sign) continue;
    origin.loop_values += fmt::format("{}{} = {}", origin.loop_values.empty() ? "" : ", ", step.what.substr(0, sign),
                                      step.what.substr(sign + 1));
  }
  return origin;
}

}  // namespace putlog
