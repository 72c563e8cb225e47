#include "checker/claim.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "support/input_file.hpp"

namespace putlog {
namespace {

constexpr std::array<std::string_view, 7> status_names = {"unknown", "sat",           "unsat",  "optimal",
                                                          "bounds",  "all_solutions", "reduced"};
constexpr std::array<std::string_view, 2> naming_names = {"compact", "readable"};
constexpr std::array<std::string_view, 2> outputs_names = {"model", "all"};

/// Lines of a key and a value, in a fixed order.
class Fields {
 public:
  explicit Fields(const std::filesystem::path& path) : source_{path.string(), read_text(path)} {}

  std::optional<Value> number_or_none(std::string_view key) {
    const std::string_view text = next(key);
    Value number = 0;
    const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (text == "none") return std::nullopt;
    if (problem != std::errc{} || end != text.data() + text.size() || magnitude(number) > limits::magnitude + 1) {
      throw source_.error_at(line_, "expected an integer within the limit of 2^62");
    }
    return number;
  }

  std::uint64_t count(std::string_view key) {
    const std::optional<Value> number = number_or_none(key);
    if (!number || *number < 0) throw source_.error_at(line_, "expected a whole number");
    return static_cast<std::uint64_t>(*number);
  }

  template <typename Enumeration>
  Enumeration choice(std::string_view key, std::span<const std::string_view> names) {
    const auto found = std::ranges::find(names, next(key));
    if (found == names.end()) throw source_.error_at(line_, fmt::format("expected one of {}", fmt::join(names, ", ")));
    return static_cast<Enumeration>(found - names.begin());
  }

 private:
  std::string_view next(std::string_view key) {
    line_ = std::min(next_line_, source_.text.size());
    const std::string_view line = std::string_view(source_.text).substr(line_, source_.text.find('\n', line_) - line_);
    next_line_ = line_ + line.size() + 1;
    if (!line.starts_with(fmt::format("{} ", key))) throw source_.error_at(line_, fmt::format("expected `{}`", key));
    return line.substr(key.size() + 1);
  }

  Source source_;
  std::size_t line_ = 0, next_line_ = 0;
};

}  // namespace

std::string_view name_of(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

std::string format_claim(const Claimed& claimed) {
  const auto or_none = [](std::optional<Value> value) { return value ? std::to_string(*value) : "none"; };
  const Answer& answer = claimed.answer;
  return fmt::format(
      "putlog claim 1\nedition {}\nnames {}\nstatus {}\nobjective {}\nbound {}\nsolutions {}\nsegments {}\noutputs "
      "{}\nlibrary {}\n",
      index_of(claimed.edition), naming_names.at(static_cast<std::size_t>(claimed.naming)), name_of(answer.status),
      or_none(answer.objective), or_none(answer.bound), answer.solutions, claimed.segments,
      outputs_names.at(static_cast<std::size_t>(claimed.style.outputs)),
      library_names.at(static_cast<std::size_t>(claimed.style.library)));
}

Claimed read_claim(const std::filesystem::path& base) {
  const std::filesystem::path path = with_suffix(base, ".claim");
  if (std::error_code ignored; !exists(path, ignored)) {
    throw InputError("{}: there is no such file; `putlog certify -o BASE` and `putlog elaborate` write it",
                     path.string());
  }
  Fields fields(path);
  if (fields.count("putlog claim") != 1)
    throw InputError("{}: the claim has a newer format; upgrade putlog", path.string());
  Claimed claimed;
  claimed.edition = edition_numbered(fields.count("edition"), path.string());
  claimed.naming = fields.choice<Naming>("names", naming_names);
  claimed.answer.status = fields.choice<Status>("status", status_names);
  claimed.answer.objective = fields.number_or_none("objective");
  claimed.answer.bound = fields.number_or_none("bound");
  claimed.answer.solutions = fields.count("solutions");
  claimed.segments = fields.count("segments");
  if (claimed.segments > UINT32_MAX) throw InputError("{}: there cannot be so many segments", path.string());
  claimed.style.outputs = fields.choice<Outputs>("outputs", outputs_names);
  claimed.style.library = fields.choice<Library>("library", library_names);
  return claimed;
}

}  // namespace putlog
