#include "app/batch/result.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "app/batch/text.hpp"
#include "support/ids.hpp"

namespace putlog::batch {
namespace {

using Json = nlohmann::ordered_json;

/// A field's place in the JSON object. Its column in the CSV is `GROUP_NAME`.
struct Field {
  const char* group;  // Null at the top level.
  const char* name;
};

/// The fields that `certify --json` has too, in the same places.
void visit_answer(auto& result, const auto& visit) {
  visit({nullptr, "status"}, result.status);
  visit({nullptr, "objective"}, result.objective);
  visit({nullptr, "bound"}, result.bound);
  visit({nullptr, "solutions"}, result.solutions);
  visit({nullptr, "assumptions"}, result.assumptions);
  visit({"model", "sha256"}, result.model_sha256);
  visit({"bytes", "scaffold"}, result.scaffold_bytes);
  visit({"bytes", "opb"}, result.opb_bytes);
  visit({"bytes", "pbp"}, result.pbp_bytes);
  visit({"seconds", "solve"}, result.solve_seconds);
  visit({"seconds", "elaborate"}, result.elaborate_seconds);
  visit({"seconds", "check"}, result.check_seconds);
}

void visit_fields(auto& result, const auto& visit) {
  visit_answer(result, visit);
  visit({"seconds", "wall"}, result.wall_seconds);
  visit({"seconds", "cpu"}, result.cpu_seconds);
  visit({"bytes", "peak_memory"}, result.peak_bytes);
  visit({"formula", "sha256"}, result.formula_sha256);
  visit({"versions", "putlog"}, result.putlog_version);
  visit({"versions", "veripb"}, result.veripb_version);
  visit({"limits", "seconds"}, result.limits.seconds);
  visit({"limits", "megabytes"}, result.limits.megabytes);
  visit({nullptr, "host"}, result.host);
  visit({nullptr, "kept"}, result.kept);
  visit({nullptr, "fingerprint"}, result.fingerprint);
  visit({nullptr, "diagnosis"}, result.diagnosis);
}

Json json_of(const std::string& text) { return text.empty() ? Json() : Json(text); }
Json json_of(const std::vector<std::string>& texts) { return texts; }
Json json_of(const Quantity& quantity) { return Json::parse(quantity.digits); }
Json json_of(std::int64_t number) { return number; }
Json json_of(std::uint64_t number) { return number; }
Json json_of(double seconds) { return std::round(seconds * 1e6) / 1e6; }
template <typename Number>
Json json_of(const std::optional<Number>& number) {
  return number ? json_of(*number) : Json();
}

template <typename Value>
void read_value(const Json& json, Value& value) {
  // Converting a float may overflow. Asking for the integer itself refuses one instead.
  if constexpr (std::integral<Value>) {
    if (json.is_number_float()) json.get_ref<const Json::number_integer_t&>();
  }
  json.get_to(value);
}

void read_value(const Json& json, Quantity& quantity) {
  std::ignore = json.get<double>();  // This refuses all but a number.
  quantity.digits = json.dump();
}

struct FieldReader {
  Json& json;

  const Json& at(Field field) const { return (field.group != nullptr ? json[field.group] : json)[field.name]; }
  template <typename Value>
  void operator()(Field field, Value& value) const {
    if (!at(field).is_null()) read_value(at(field), value);
  }
  template <typename Number>
  void operator()(Field field, std::optional<Number>& number) const {
    if (!at(field).is_null()) read_value(at(field), number.emplace());
  }
};

/// Quoted, and with an apostrophe before anything that a spreadsheet would take for a formula.
std::string cell_of(const std::string& text) {
  if (text.empty()) return "";
  std::string cell = std::string_view("=+-@\t\r\n").find(text.front()) != std::string_view::npos ? "\"'" : "\"";
  for (const char c : as_utf8(text)) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}
std::string cell_of(const std::vector<std::string>& texts) {
  return cell_of(fmt::format("{}", fmt::join(texts, "; ")));
}
std::string cell_of(std::integral auto number) { return std::to_string(number); }
std::string cell_of(const Quantity& quantity) { return quantity.digits; }
std::string cell_of(double seconds) { return fmt::format("{:.6f}", seconds); }
template <typename Number>
std::string cell_of(const std::optional<Number>& number) {
  return number ? cell_of(*number) : "";
}

}  // namespace

std::string_view name_of(Verdict verdict) { return verdict_names[static_cast<std::size_t>(verdict)]; }

std::optional<Verdict> verdict_named(std::string_view name) {
  const auto* const found = std::ranges::find(verdict_names, name);
  if (found == verdict_names.end()) return std::nullopt;
  return static_cast<Verdict>(found - verdict_names.begin());
}

bool Result::read_report(std::string_view report) {
  if (report.empty()) return false;
  try {
    Json json = Json::parse(report);
    visit_answer(*this, FieldReader{json});
    is_formally_verified = json.value("formally_verified", false);
    return json.at("verified").get<bool>();
  } catch (const Json::exception&) {
    return false;
  }
}

Result Result::blank(const Job& job, const Settings& settings) {
  return {.job = job,
          .putlog_version = settings.putlog_version,
          .veripb_version = settings.veripb_version,
          .limits = settings.limits,
          .fingerprint = job.fingerprint(settings)};
}

bool Result::was_killed() const {
  return verdict == Verdict::failed && diagnosis.find("ended with signal") != std::string::npos;
}

bool Result::stands_under(const Limits& now) const {
  if (verdict == Verdict::failed || verdict == Verdict::unfinished) return false;
  if (verdict == Verdict::timeout) return now.seconds == limits.seconds;
  // A limit from outside may have been raised since.
  if (verdict == Verdict::out_of_memory) return now.megabytes == limits.megabytes && peak_bytes > limits.bytes();
  return now == limits || (wall_seconds <= static_cast<double>(now.seconds) && peak_bytes <= now.bytes());
}

std::string Result::to_json() const {
  Json json = {{"name", job.name}, {"verdict", name_of(verdict)}, {"verified", verdict == Verdict::verified}};
  visit_fields(*this, [&](Field field, const auto& value) {
    (field.group != nullptr ? json[field.group] : json)[field.name] = json_of(value);
  });
  json["formally_verified"] = is_formally_verified && verdict == Verdict::verified;
  json["id"] = job.id();
  json["files"] = job.files;
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::optional<Result> Result::from_json(std::string_view text, const Job& job) {
  try {
    Json json = Json::parse(text);
    const std::optional<Verdict> verdict = verdict_named(json.at("verdict").get<std::string>());
    if (!verdict) return std::nullopt;
    Result result{.job = job, .verdict = *verdict};
    visit_fields(result, FieldReader{json});
    result.is_formally_verified = json.value("formally_verified", false);
    return result;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

std::string Result::csv_header() {
  std::string line = "name,verdict";
  const Result blank;
  visit_fields(blank, [&](Field field, const auto&) {
    line += field.group != nullptr ? fmt::format(",{}_{}", field.group, field.name) : fmt::format(",{}", field.name);
  });
  return line + ",id,formally_verified\r\n";
}

std::string Result::to_csv() const {
  std::string line = fmt::format("{},{}", cell_of(job.name), name_of(verdict));
  visit_fields(*this, [&](Field, const auto& value) { line += ',' + cell_of(value); });
  return fmt::format("{},{},{}\r\n", line, cell_of(job.id()), is_formally_verified && verdict == Verdict::verified);
}

void Tally::add(Verdict verdict) { ++counts_[static_cast<std::size_t>(verdict)]; }

std::size_t Tally::operator[](Verdict verdict) const { return counts_[static_cast<std::size_t>(verdict)]; }

std::size_t Tally::total() const { return std::accumulate(counts_.begin(), counts_.end(), std::size_t{0}); }

std::string Tally::describe() const {
  std::string text = fmt::format("{} verified", (*this)[Verdict::verified]);
  for (std::size_t i = 0; id_at<Verdict>(i) != Verdict::verified; ++i) {
    if (counts_[i] > 0) text += fmt::format(", {} {}", counts_[i], verdict_names[i]);
  }
  return text;
}

}  // namespace putlog::batch
