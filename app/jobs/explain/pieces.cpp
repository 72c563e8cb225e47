#include "app/jobs/explain/pieces.hpp"

#include <algorithm>

#include "app/jobs/explain/fields.hpp"
#include "model/read_model.hpp"

namespace putlog {
namespace {

constexpr std::string_view piece_mark = "putlog piece ", label_mark = "putlog label ";

std::string traced_line(std::string_view mark, std::span<const std::string> fields) {
  return fmt::format(R"(trace("\n{}" ++ join("{}", [{}]) ++ "\n"))", mark, field_separator, fmt::join(fields, ", "));
}

/// Has MiniZinc name each index of the arrays of variables.
std::string labels_of(const Outline& outline) {
  std::string text;
  for (const auto& [item, declaration] : outline.declarations) {
    if (outline.enums.empty() || !declaration.is_variable() || !declaration.type.front().is("array")) continue;
    const std::size_t count = split(declaration.type[1].inner, {","}).size();
    for (std::size_t dimension = 1; dimension <= count; ++dimension) {
      const std::array fields{string_literal(declaration.name), fmt::format("\"{}\"", dimension),
                              std::string("show(putlog_at + 0)"), std::string("show(putlog_at)")};
      text += fmt::format("constraint forall(putlog_at in index_set{}({}))({});\n",
                          count == 1 ? "" : fmt::format("_{}of{}", dimension, count), declaration.name,
                          traced_line(label_mark, fields));
    }
  }
  return text;
}

std::string is_listed(const Site& site) { return fmt::format("putlog_place({}) > 0", site.key); }
std::string is_dropped(const Site& site) {
  return fmt::format("{}[putlog_number[putlog_place({})]]", dropped_array, site.key);
}

/// A global may have no reified form, or a much weaker one.
bool may_be_global(Tokens tokens) {
  const bool is_call = tokens.size() > 1 && tokens.front().is_name() && tokens[1].is_group('(') &&
                       (tokens.size() == 2 || tokens[2].is("::"));
  return (is_call && !has_word(tokens.first(1), {"exists", "not"})) || tokens.front().is("let") ||
         (tokens.front().is("forall") && tokens.size() == 3);
}

}  // namespace

Pieces::Pieces(const Items& items, const Poll& poll) : items_(items), outline_(items) {
  IdVector<SiteId, Site> sites;
  const auto list = [&](bool with_details) {
    sites.clear();
    const auto wrap = [&](SiteId /*id*/, const Site& site) {
      std::vector fields{site.key, site.name};
      if (with_details) fields.insert(fields.end(), site.data.begin(), site.data.end());
      sites.push_back(site);
      return traced_line(piece_mark, fields);
    };
    return Flattening(rewritten(wrap, with_details ? labels_of(outline_) : "")).compile({}, poll).messages;
  };
  std::string trace;
  try {
    trace = list(true);
  } catch (const InputError&) {
    trace = list(false);
  }
  if (trace.find("model inconsistency") != std::string::npos)
    throw InputError("the declarations alone have no solution");
  read_trace(trace, sites);
}

void Pieces::read_trace(std::string_view trace, const IdVector<SiteId, Site>& sites) {
  IdVector<SiteId, Item> places;
  for (const Site& site : sites) {
    places.push_back(outline_.item_at(text_of(site.tokens)));
    places.back().text = one_line(site.tokens);
  }
  std::set<std::string> seen;
  for (const std::string& line : fields_of<std::string>(trace, "\n")) {
    if (!line.starts_with(piece_mark) && !line.starts_with(label_mark)) continue;
    const std::vector<std::string> fields =
        fields_of<std::string>(std::string_view(line).substr(piece_mark.size()), field_separator);
    if (line.starts_with(label_mark) && fields.size() == 4)
      labels_[{fields[0], std::strtoul(fields[1].c_str(), nullptr, 10), fields[2]}] = fields[3];
    const auto site = id_at<SiteId>(std::strtoul(line.c_str() + piece_mark.size(), nullptr, 10));
    if (!line.starts_with(piece_mark) || fields.size() < 2 || !sites.has(site) || !seen.insert(fields[0]).second)
      continue;
    keys_.push_back(fields[0]);
    Piece& piece = pieces_.emplace_back(Piece{sites[site].item, places[site], sites[site].is_whole_item,
                                              fields_of<std::string>(fields[0], key_separator)});
    piece.site.name = fields[1];
    piece.loop_values.erase(piece.loop_values.begin());
    std::ranges::copy_if(fields | std::views::drop(2), std::back_inserter(piece.data),
                         [](const std::string& datum) { return !datum.empty(); });
  }
}

/// The model's items hold on to nothing but what `wrap` keeps. With `shown`, so do only the items of those pieces.
ModelFiles Pieces::rewritten(Cutter::Wrap wrap, const std::string& further, std::vector<Outline::Edit> edits,
                             const std::span<const GroupId>* shown) const {
  std::vector<ItemId> kept = items_.all();
  const Cutter cutter(outline_, kept, wrap);
  if (shown != nullptr) {
    std::set<ItemId> own;
    for (const GroupId id : *shown) own.insert(pieces_[id].item);
    kept.assign(own.begin(), own.end());
  }
  for (const ItemId id : kept) edits.push_back(cutter.edits[id]);
  ModelFiles files = outline_.files_with(kept, std::move(edits));
  // The text is in `edited`, so that each of several rewritings keeps its own.
  files.paths.push_back(folder_ / "pieces.mzn");
  write_file(files.paths.back(), "");
  files.edited[files.paths.back()] = cutter.predicates + further;
  return files;
}

/// Defines `putlog_place(key)`, which is zero for the others, and `putlog_number[place]`, which counts in `pieces`
/// from 1.
std::string Pieces::index_of_keys(std::span<const GroupId> pieces) const {
  std::map<std::string, std::size_t> sorted;
  for (const GroupId id : pieces) sorted.emplace(keys_[id], sorted.size() + 1);
  return fmt::format(R"(array [int] of string: putlog_keys = [{}];
array [int] of int: putlog_number = [{}];
function int: putlog_place(string: key) = putlog_place(key, 1, length(putlog_keys));
function int: putlog_place(string: key, int: first, int: last) =
  let {{ int: middle = (first + last) div 2; }} in
    if first > last then 0 elseif putlog_keys[middle] = key then middle
    elseif putlog_keys[middle] < key then putlog_place(key, middle + 1, last) else putlog_place(key, first, middle - 1) endif;
)",
                     fmt::join(sorted | std::views::keys | std::views::transform(string_literal), ", "),
                     fmt::join(sorted | std::views::values, ", "));
}

Groups Pieces::ids() const {
  const auto all = pieces_.ids();
  return {all.begin(), all.end()};
}

ModelFiles Pieces::files_with(std::span<const GroupId> kept, std::vector<Outline::Edit> edits) const {
  const auto wrap = [](SiteId /*id*/, const Site& site) {
    return fmt::format("if {} then ({}) else true endif", is_listed(site), text_of(site.tokens));
  };
  return rewritten(wrap, index_of_keys(kept), std::move(edits), &kept);
}

ModelFiles Pieces::relaxed(const IdVector<GroupId, bool>& may_go) const {
  const auto wrap = [](SiteId /*id*/, const Site& site) {
    return fmt::format(
        R"(assert({0}, "a piece is not listed", if putlog_may_go[putlog_number[putlog_place({1})]] then {2} \/ ({3}) else ({3}) endif))",
        is_listed(site), site.key, is_dropped(site), text_of(site.tokens));
  };
  std::vector<Outline::Edit> edits;
  if (!outline_.solve.empty()) edits.emplace_back(text_of(outline_.solve), "output []");
  ModelFiles files = rewritten(wrap,
                               fmt::format(R"({0}array [int] of bool: putlog_may_go = [{1}];
array [index_set(putlog_may_go)] of var bool: {2}{3};
constraint forall(at in index_set(putlog_may_go))({2}[at] -> putlog_may_go[at]);
solve minimize sum({2});
)",
                                           index_of_keys(ids()), fmt::join(std::vector<bool>(may_go), ", "),
                                           dropped_array, outline_.chooses_outputs ? " :: add_to_output" : ""),
                               std::move(edits));
  files.style.outputs = Outputs::all_variables;
  return files;
}

/// A piece that can be switched off lets MiniZinc simplify no other. The rest are known by a name on what they become.
Grouped Pieces::traced(const Poll& poll) const {
  const auto wrap = [](SiteId /*id*/, const Site& site) {
    return may_be_global(site.tokens) ? fmt::format(R"mzn(({}) :: "{}\(putlog_number[putlog_place({})])")mzn",
                                                    text_of(site.tokens), piece_mark, site.key)
                                      : fmt::format("{} \\/ ({})", is_dropped(site), text_of(site.tokens));
  };
  const std::string further = fmt::format("{}array [1..{}] of var bool: {}{};\n", index_of_keys(ids()), pieces_.size(),
                                          dropped_array, outline_.chooses_outputs ? " :: add_to_output" : "");
  Model model =
      parse_model({"", Flattening(rewritten(wrap, further)).compile({"-g", "--output-mode", "dzn"}, poll).flatzinc});
  const std::vector<std::string> lines = fields_of<std::string>(model.source.text, "\n");
  IdVector<ConstraintId, std::optional<GroupId>> groups;
  for (const Constraint& constraint : model.constraints) {
    const std::string& line = lines[std::max<std::size_t>(constraint.line, 1) - 1];
    const std::size_t at = line.find(piece_mark);
    const auto id =
        id_at<GroupId>(at == std::string::npos ? pieces_.size()
                                               : std::strtoul(line.c_str() + at + piece_mark.size(), nullptr, 10) - 1);
    groups.push_back(pieces_.has(id) ? std::optional(id) : std::nullopt);
  }
  const auto switches = std::ranges::find(model.outputs, dropped_array, &Output::name);
  if (switches == model.outputs.end()) throw InputError("MiniZinc finds a contradiction that no piece can switch off");
  for (const GroupId id : pieces_.ids()) {
    model.constraints.push_back({"piece", "", 0, {Clause{{is_false(switches->vars[index_of(id)])}}}});
    groups.emplace_back(id);
  }
  model.outputs.erase(switches);
  return {std::make_shared<const Model>(std::move(model)), std::move(groups)};
}

std::string Pieces::with_enums(const std::string& variable) const {
  const std::size_t opener = variable.find('[');
  if (opener == std::string::npos) return variable;
  const std::string array = variable.substr(0, opener);
  std::vector<std::string> indices =
      fields_of<std::string>(std::string_view(variable).substr(opener + 1, variable.size() - opener - 2), ",");
  for (std::size_t dimension = 1; std::string & index : indices) {
    if (const auto label = labels_.find({array, dimension++, index}); label != labels_.end()) index = label->second;
  }
  return fmt::format("{}[{}]", array, fmt::join(indices, ", "));
}

}  // namespace putlog
