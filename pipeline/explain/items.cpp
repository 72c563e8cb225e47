#include "pipeline/explain/items.hpp"

#include <algorithm>

#include "checker/minizinc/paths.hpp"
#include "encoders/program.hpp"
#include "model/opb/problem.hpp"
#include "model/read_model.hpp"
#include "pipeline/explain/split_items.hpp"
#include "support/includes.hpp"

namespace putlog {
namespace {

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (const auto line : text | std::views::split('\n')) lines.emplace_back(line.begin(), line.end());
  return lines;
}

}  // namespace

Items::Items(ModelFiles files, Subject whole) : files_(std::move(files)), whole_(std::move(whole)) {
  const Source& flat = whole_.model->source;
  if (whole_.model->zero_one) {
    add_lines_of_program();
  } else if (!whole_.flattening) {
    if (flat.text[flat.text.find_first_not_of(" \t\n")] == '{')
      throw InputError("{}: explain takes FlatZinc as text, not as JSON", flat.name);
    add_items_of(files_.model(), flat);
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

void Items::add_lines_of_program() {
  const Model& model = *whole_.model;
  const std::vector<std::string_view> lines = lines_of(model.source.text);
  for (const Constraint& constraint : model.constraints) {
    if (constraint.line == 0 || (!items_.empty() && items_.back().line == constraint.line)) continue;
    items_.push_back({files_.name(), constraint.line, "", std::string(lines[constraint.line - 1])});
  }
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
  opb::Program program = *whole_.model->zero_one->original;
  for (const opb::RowId row : program.rows.ids()) {
    const std::size_t line = program.lines[row];
    if (line == 0 || std::ranges::binary_search(program.product_definitions, row)) continue;
    if (!std::ranges::binary_search(kept, line, {}, [&](ItemId id) { return items_[id].line; })) program.rows[row] = {};
  }
  const ScratchFolder scratch;
  OutputFile file(scratch / "program.opb");
  write_program(program, file);
  return {files_.name(), read_text(file.flushed_path())};
}

Subject Items::subject_of(std::span<const ItemId> kept, const Poll& poll) const {
  if (kept.size() == items_.size()) return whole_;
  if (whole_.flattening) return load_subject(files_with(kept), Edition::latest, poll);
  Source source = whole_.model->zero_one ? program_with(kept) : Source{files_.name(), texts_with(kept).begin()->second};
  return {std::make_shared<const Model>(parse_model(std::move(source)))};
}

TracedModel Items::traced(std::span<const ItemId> kept, const Poll& poll) const {
  TracedModel traced{whole_.model, {}};
  if (!whole_.flattening) {
    for (const ConstraintId id : traced.model->constraints.ids()) {
      const auto place =
          whole_.model->zero_one
              ? std::ranges::lower_bound(items_, traced.model->constraints[id].line, {}, &Item::line) - items_.begin()
              : std::ptrdiff_t{index_of(id)};
      const bool is_item = traced.model->constraints[id].line != 0 && place < std::ssize(items_);
      traced.origins.push_back({is_item ? std::optional(static_cast<ItemId>(place)) : std::nullopt, ""});
    }
    return traced;
  }
  // With -g, MiniZinc states as constraints what it would have folded into domains.
  const Flattening flattening(files_with(kept));
  traced.model =
      std::make_shared<const Model>(parse_model({"", flattening.compile({"-g", "--keep-paths"}, poll).flatzinc}));
  const std::vector<std::string_view> lines = lines_of(traced.model->source.text);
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
