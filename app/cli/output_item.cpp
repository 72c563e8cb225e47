#include "app/cli/output_item.hpp"

#include <algorithm>

#include "app/cli/json.hpp"
#include "support/includes.hpp"
#include "support/input_file.hpp"

namespace putlog::cli {
namespace {

bool mentions_enums(const ModelFiles& files) {
  std::vector<std::filesystem::path> sources = included_files(files.model(), files.include_folders);
  std::ranges::copy(files.paths, std::back_inserter(sources));
  return std::ranges::any_of(sources, [](const std::filesystem::path& file) {
    return has_extension(file, ".mzn") && (!is_regular_file(file) || read_text(file).find("enum") != std::string::npos);
  });
}

/// In the output model that an old MiniZinc writes to a file, enums lose their names and optional values fail.
bool needs_whole_model(const Flattening& flattening) {
  return flattening.minizinc().has_known_bugs() &&
         (flattening.output_model().find("opt ") != std::string::npos || mentions_enums(flattening.inputs().files()));
}

}  // namespace

OutputItem::OutputItem(std::shared_ptr<const Flattening> flattening)
    : flattening_(std::move(flattening)), filter_(command()) {}

bool OutputItem::close() {
  if (filter_.close()) return true;
  if (exists(scratch_ / "errors")) print_error(flattening_->inputs().in_users_names(read_text(scratch_ / "errors")));
  return false;
}

std::vector<std::string> OutputItem::command() const {
  const MiniZinc& minizinc = flattening_->minizinc();
  // Solutions that look alike are counted apart, so they are shown apart. An error in the output item must not cost
  // the answer, so the rest is then read and dropped. A closed pipe gives another status, and does end the search.
  constexpr const char* script =
      R"(exec 3<&0; "$@" --non-unique 2>"$0"; s=$?; [ $s -gt 1 ] || cat >/dev/null; exit $s)";
  std::vector<std::string> words{"/bin/sh", "-c", script, scratch_ / "errors"};
  if (!needs_whole_model(*flattening_)) {
    write_file(scratch_ / "output.ozn", flattening_->output_model());
    words.insert(words.end(),
                 {minizinc.program(), "--solver", minizinc.configuration(), "--ozn-file", scratch_ / "output.ozn"});
    return words;
  }
  // MiniZinc flattens the model again, for a solver that only passes on our solutions. It gets a session of its own,
  // since it would answer Ctrl-C by ending that solver before our last solution.
  const Json relay = {{"id", "org.putlog.relay"},
                      {"name", "relay"},
                      {"version", "1"},
                      {"mznlib", minizinc.library()},
                      {"executable", {"/bin/sh", "-c", "exec cat <&3"}},
                      {"stdFlags", {"-a"}}};
  write_file(scratch_ / "relay.msc", relay.dump());
  words.insert(words.end(), {"setsid", minizinc.program(), "--solver", scratch_ / "relay.msc", "-a"});
  if (flattening_->style().outputs == Outputs::all_variables) words.insert(words.end(), {"--output-mode", "dzn"});
  std::ranges::copy(flattening_->arguments(), std::back_inserter(words));
  return words;
}

}  // namespace putlog::cli
