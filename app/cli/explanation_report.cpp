#include "app/cli/explanation_report.hpp"

#include "app/cli/report.hpp"
#include "checker/explanations.hpp"
#include "model/solutions.hpp"
#include "support/sort.hpp"

namespace putlog::cli {
namespace {

using Texts = std::vector<std::string>;
using Turn = Explanation::Turn;

/// Long lists are cut in the text, but not in the JSON.
std::string abridged(const Texts& texts, std::string_view separator) {
  constexpr std::size_t most = 14;
  const std::string shown = fmt::format("{}", fmt::join(texts | std::views::take(most), separator));
  return printable(texts.size() > most ? fmt::format("{}{}and {} more", shown, separator, texts.size() - most) : shown);
}

Json json_of(const Item& item) {
  return {{"file", item.file},
          {"line", item.line},
          {"name", item.name.empty() ? Json() : Json(item.name)},
          {"text", item.text}};
}

Json json_of(const Piece& piece) {
  Json json = json_of(piece.site);
  json.update({{"loop_values", piece.loop_values}, {"data", piece.data}});
  return json;
}

/// Turns of one site whose loop values differ in one place at most.
struct Cluster {
  std::vector<const Turn*> turns;
  std::optional<std::size_t> varying = {};

  bool take(const Turn& turn) {
    const Piece &first = turns.front()->piece, &own = turn.piece;
    if (std::tie(first.site.line, first.site.text) != std::tie(own.site.line, own.site.text) ||
        first.loop_values.size() != own.loop_values.size())
      return false;
    std::optional<std::size_t> differing = varying;
    for (std::size_t place = 0; place < own.loop_values.size(); ++place) {
      if (first.loop_values[place] != own.loop_values[place] &&
          std::exchange(differing, place).value_or(place) != place)
        return false;
    }
    varying = differing;
    turns.push_back(&turn);
    return true;
  }

  /// Each once, in order.
  Texts all(const auto& texts_of) const {
    Texts texts;
    std::set<std::string> seen;
    for (const Turn* const turn : turns)
      std::ranges::copy_if(texts_of(*turn), std::back_inserter(texts),
                           [&](const std::string& text) { return !text.empty() && seen.insert(text).second; });
    return texts;
  }

  std::string loop_values() const {
    Texts values = turns.front()->piece.loop_values;
    if (varying) {
      const std::size_t sign = values[*varying].find(" = ");
      const Texts each =
          all([&](const Turn& turn) { return std::array{turn.piece.loop_values[*varying].substr(sign + 3)}; });
      values[*varying] = fmt::format("{} in {{{}}}", values[*varying].substr(0, sign), abridged(each, ", "));
    }
    return printable(fmt::format("{}", fmt::join(values, ", ")));
  }
};

std::string describe_item(const Item& item, std::span<const Turn> turns) {
  constexpr std::size_t most_clusters = 16;
  std::vector<Cluster> clusters;
  for (const Turn& turn : turns) {
    if (clusters.empty() || !clusters.back().take(turn)) clusters.push_back({{&turn}});
  }
  std::string text = fmt::format("{}:{}: {}\n", printable(item.file), item.line, printable_lines(item.text));
  const Item* site = nullptr;
  for (const Cluster& cluster : clusters | std::views::take(most_clusters)) {
    const Piece& first = cluster.turns.front()->piece;
    if (!first.is_whole_item && (site == nullptr || site->text != first.site.text))
      text +=
          fmt::format("    in {}:{}: {}\n", printable(first.site.file), first.site.line, printable(first.site.text));
    site = &first.site;
    if (!first.loop_values.empty()) text += fmt::format("    with {}\n", cluster.loop_values());
    const auto add = [&](std::string_view word, const Texts& texts, std::string_view separator) {
      if (!texts.empty()) text += fmt::format("      {} {}\n", word, abridged(texts, separator));
    };
    add("named", cluster.all([&](const Turn& turn) {
      return std::array{
          item.text.find(string_literal(turn.piece.site.name)) != std::string::npos ? "" : turn.piece.site.name};
    }),
        "; ");
    add("where", cluster.all([](const Turn& turn) { return turn.piece.data; }), "; ");
    add("on", cluster.all([](const Turn& turn) { return turn.variables; }), ", ");
  }
  return clusters.size() > most_clusters
             ? fmt::format("{}    and {} more, which --json lists\n", text, clusters.size() - most_clusters)
             : text;
}

}  // namespace

Json json_of(const Explanation& explanation) {
  Json conflict = Json::array(), turns = Json::array(), declarations = Json::array();
  for (const Explanation::Member& member : explanation.conflict) {
    for (const auto& [piece, variables] : member.turns) {
      turns.push_back(json_of(piece));
      turns.back().update({{"variables", variables}, {"member", conflict.size()}});
    }
    conflict.push_back(json_of(member.item));
    conflict.back()["loop_values"] = member.loop_values;
  }
  for (const Item& item : explanation.declarations) declarations.push_back(json_of(item));
  const std::optional<Certification>& main = explanation.solved ? explanation.solved : explanation.proof;
  const std::optional<Certification>& last = explanation.proof ? explanation.proof : explanation.solved;
  return {{"status", name_of(main ? main->verdict.answer.status : Status::unknown)},
          {"objective", main ? in_unit(main->subject.model->objective_unit, main->verdict.answer.objective) : Json()},
          {"conflict", conflict},
          {"minimal", explanation.is_minimal},
          {"verified", main.has_value()},
          {"formally_verified", main && main->is_formally_verified},
          {"turns", turns},
          {"turns_verified", explanation.proof_of_turns.has_value()},
          {"declarations", declarations},
          {"domains", explanation.domains},
          {"solution", explanation.solved ? json_report(*explanation.solved)["solution"] : Json()},
          {"assumptions", last ? last->subject.model->assumptions : Texts()}};
}

Json json_of(const Correction& correction) {
  Json dropped = Json::array(), solution = correction.rest ? json_report(*correction.rest)["solution"] : Json();
  for (const auto& [item, piece] : correction.dropped) dropped.push_back(json_of(piece));
  if (solution.is_object()) solution.erase(std::string(dropped_array));
  return {{"drop", dropped},
          {"possible", correction.rest || correction.is_impossible ? Json(!correction.is_impossible) : Json()},
          {"fewest", correction.rest && correction.at_least >= dropped.size()},
          {"at_least", correction.at_least},
          {"solution", solution}};
}

std::string describe_conflict(const Explanation& explanation, std::string_view assumed) {
  std::string text;
  std::size_t turns = 0;
  bool is_finer = false;
  for (const Explanation::Member& member : explanation.conflict) {
    text += describe_item(member.item, member.turns);
    turns += member.turns.size();
    is_finer |= std::ranges::any_of(
        member.turns, [](const Turn& turn) { return !turn.piece.loop_values.empty() || !turn.piece.is_whole_item; });
  }
  if (!explanation.declarations.empty()) text += "% It needs these declarations too, which is not checked:\n";
  for (const Item& item : explanation.declarations) text += describe_item(item, {});
  const Certification& proof = *explanation.proof;
  if (!explanation.domains.empty() && !explanation.proof_of_turns)
    text += fmt::format("% declared domains: {}\n", abridged(explanation.domains, "; "));
  text += describe_translation(proof.subject, {}) + describe_assumptions(*proof.subject.model);
  const std::optional<Value> optimum = explanation.solved ? explanation.solved->verdict.answer.objective : std::nullopt;
  if (const std::optional<Certification>& finer = explanation.proof_of_turns; is_finer) {
    text += finer
                ? verdict_line(CheckedConflict{{finer->subject, finer->verdict}, optimum, turns, false, true, assumed})
                : "% hint: the parts and the loop values are not checked\n";
  }
  return text + verdict_line(CheckedConflict{{proof.subject, proof.verdict},
                                             optimum,
                                             explanation.conflict.size(),
                                             explanation.is_minimal,
                                             false,
                                             assumed});
}

std::string describe_correction(const Correction& correction, bool has_hard_constraints) {
  const Certification& whole = *correction.whole;
  std::string text = correction.rest ? describe_solution(*correction.rest) : "";
  if (correction.rest && correction.dropped.empty())
    return text + "% nothing need be dropped\n" + verdict_line(whole.verdict, whole.subject);
  if (correction.rest) text += "% That is a solution without:\n";
  for (auto first = correction.dropped.begin(); first != correction.dropped.end();) {
    std::vector<Turn> turns;
    const Item& item = first->first;
    for (const ItemId id = first->second.item; first != correction.dropped.end() && first->second.item == id; ++first)
      turns.push_back({first->second, {}});
    text += describe_item(item, turns);
  }
  CheckedCorrection checked{correction.rest ? std::optional(correction.dropped.size()) : std::nullopt,
                            correction.at_least,
                            has_hard_constraints,
                            correction.has_cut_items,
                            {}};
  for (const auto& [name, proof] : correction.proofs) checked.refuted.push_back(proof.subject.model.get());
  if (correction.rest && correction.proofs.empty()) checked.refuted.push_back(correction.rest->subject.model.get());
  return text + describe_translation(whole.subject, {}) + verdict_line(checked);
}

std::string describe_solution(const Certification& certification) {
  const Subject& subject = certification.subject;
  std::string text = format_solution(*subject.model, *certification.verdict.answer.solution);
  try {
    if (subject.flattening) text = show_solutions(*subject.flattening, subject.flattening->output_model(), text);
  } catch (const InputError&) {
    text.insert(0, "% warning: MiniZinc failed on the model's output item, so this is in FlatZinc's format\n");
  }
  const std::size_t own = text.find(std::string(dropped_array) + " = ");
  return own == std::string::npos ? text : text.erase(own, text.find('\n', own) + 1 - own);
}

}  // namespace putlog::cli
