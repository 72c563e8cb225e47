#include "app/jobs/inputs.hpp"

#include <algorithm>

#include "app/jobs/located_error.hpp"
#include "checker/goals.hpp"
#include "checker/minizinc/flat_text.hpp"
#include "scaffold/reductions/reduced_model.hpp"
#include "support/compression.hpp"
#include "support/sha256.hpp"

namespace putlog {
namespace {

/// Those of MiniZinc's own library, and of other solvers'.
bool changes_what_is_asked(std::string_view annotation) {
  return std::ranges::any_of(std::array{"goal", "lex_m", "pareto", "divers", "assum", "objective"},
                             [&](const char* part) { return annotation.find(part) != std::string_view::npos; });
}

}  // namespace

Subject load_model(const ModelFiles& files, Observer& observer, const TimeLimit& limit, Edition edition,
                   bool follows_goals) {
  if (!files.is_minizinc() && is_scaffold(files.model())) {
    throw InputError("{}: expected a model, but this is a scaffold", files.name());
  }
  Subject subject = load_with_located_errors(files, edition, [&] {
    observer.poll();
    limit.throw_if_passed(files.is_minizinc() ? "MiniZinc was flattening the model" : "the model was being translated");
  });
  if (subject.flattening) observer.on_warning(subject.flattening->messages());
  for (const std::string& warning : subject.model->warnings)
    observer.on_warning(fmt::format("putlog: warning: {}\n", warning));
  for (const Annotation& annotation : subject.model->annotations) {
    if (changes_what_is_asked(annotation.name) &&
        !(annotation.name == "goal_hierarchy" && follows_goals && has_goals(*subject.model)))
      observer.on_warning(fmt::format(
          "putlog: warning: the annotation {} is ignored here, so the answer is about the model without it\n",
          printable(annotation.name)));
  }
  return subject;
}

std::vector<std::filesystem::path> ScaffoldFiles::all() const {
  std::vector<std::filesystem::path> files = model ? model->all() : std::vector<std::filesystem::path>();
  files.push_back(scaffold);
  return files;
}

OpenScaffold open_scaffold(const ScaffoldFiles& files, Observer& observer) {
  Subject wanted = files.model ? load_model(*files.model, observer)
                               : Subject{.model = nullptr, .custody = Custody::copy_in_scaffold};
  const auto reading = files.salvage ? Scaffold::Reading::whole_frames : Scaffold::Reading::strict;
  auto given = std::make_unique<const GivenScaffold>(files.scaffold, reading, wanted.model);
  const Model& own = given->model();
  const auto is_wanted = [&] {
    const std::string& text = wanted.model->source.text;
    return wanted.flattening ? is_same_flat_model(text, own.source.text) : text == own.source.text;
  };
  // The library of globals belongs to the edition.
  if (wanted.flattening && own.edition != Edition::latest && !is_wanted())
    wanted = load_model(*files.model, observer, TimeLimit(), own.edition);
  if (wanted.model && !is_wanted()) {
    const Source& source = wanted.model->source;
    throw InputError("{}: the scaffold is for another model: it holds {} (SHA-256 {}), not {} (SHA-256 {}){}",
                     files.scaffold.string(), own.source.name, sha256(own.source.text), source.name,
                     sha256(source.text),
                     wanted.flattening ? "; another version of MiniZinc may flatten the same model differently" : "");
  }
  return {{opb::with_reductions(given->binary().shared_model(), {}, ""), wanted.flattening, wanted.custody, "",
           wanted.conversion},
          std::move(given)};
}

bool is_scaffold(const std::filesystem::path& file) {
  if (has_extension(file, ".scaffold") || has_extension(file, ".scaffold.partial")) return true;
  // Looking into a pipe would use it up.
  std::error_code ignored;
  if (!is_regular_file(file, ignored) || is_of_other_system(file)) return false;
  const InputFile input(file);
  if (Scaffold::is_binary_scaffold(input.bytes())) return true;
  // Compressed data cannot be cut, so a model's name spares expanding it twice.
  constexpr std::size_t bytes_looked_at = 8192;
  const bool is_packed = is_compressed(input.bytes());
  if (is_packed && (std::ranges::any_of(std::array{".fzn", ".json", ".mzn", ".dzn", ".opb", ".wbo", ".cnf", ".wcnf"},
                                        [&](const char* ending) { return has_extension(file, ending); })))
    return false;
  return TextReader::is_text_scaffold(
      decode_text(is_packed ? input.bytes() : input.bytes().substr(0, bytes_looked_at), file.string()));
}

void refuse_to_overwrite(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs) {
  std::error_code ignored;
  if (std::ranges::any_of(inputs, [&](const auto& input) { return equivalent(output, input, ignored); })) {
    throw InputError("{}: this is an input, and would be overwritten; choose another name with -o", output.string());
  }
}

void protect_inputs(const std::filesystem::path& base, std::span<const std::filesystem::path> inputs) {
  for (const char* const suffix : {".opb", ".pbp", ".claim", ".reduced.opb", ".solutions", ".solutions.opb",
                                   ".solutions.pbp", ".rows", ".assignments", ".hints"}) {
    refuse_to_overwrite(with_suffix(base, suffix), inputs);
  }
}

}  // namespace putlog
