#include "batch/job.hpp"

#include <algorithm>

#include "batch/text.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/sha256.hpp"

namespace putlog::batch {
namespace {

/// An unreadable file has a digest too, so that its job is redone once it can be read.
std::string digest_of(const std::filesystem::path& file) {
  std::error_code ignored;
  try {
    return is_regular_file(file, ignored) ? sha256(InputFile(file).bytes()) : "absent";
  } catch (const Error&) {
    return "unreadable";
  }
}

/// The names in a model's `include "NAME"` items.
std::vector<std::string> include_items(const std::filesystem::path& model) {
  std::error_code ignored;
  std::string source;
  try {
    if (is_regular_file(model, ignored)) source = read_text(model);
  } catch (const Error&) {
    return {};  // The job itself reports it.
  }
  const std::string_view text = source;
  std::vector<std::string> names;
  for (std::size_t at = 0; (at = text.find_first_of("%/\"", at)) < text.size(); ++at) {
    const std::size_t start = at;
    if (text[at] == '%') {
      at = std::min(text.find('\n', at), text.size());
    } else if (text.substr(at).starts_with("/*")) {
      at = std::min(text.find("*/", at + 2), text.size()) + 1;
    } else if (text[at] == '"') {
      for (++at; at < text.size() && text[at] != '"' && text[at] != '\n';) at += text[at] == '\\' ? 2U : 1U;
      if (trim(text.substr(0, start)).ends_with("include")) names.emplace_back(text.substr(start + 1, at - start - 1));
    }
  }
  return names;
}

}  // namespace

std::string Job::id() const {
  constexpr std::size_t digits = 20;
  std::string paths;
  for (const std::string& file : files) paths += file + '\0';
  return sha256(paths).substr(0, digits);
}

std::string Job::fingerprint(const Settings& settings) const {
  std::string facts =
      fmt::format("{}\n{}\n{}\n", settings.putlog_version, settings.veripb_version, settings.keep_proofs);
  for (const std::string& flag : settings.elaborating_flags) facts += flag + '\n';
  if (!is_scaffold()) {
    for (const std::string& flag : settings.solving_flags) facts += flag + '\n';
  }
  for (const std::string& file : files) {
    facts += digest_of(file);
    if (!has_extension(file, ".mzn")) continue;
    for (const std::filesystem::path& included : included_files(file)) facts += digest_of(included);
  }
  return sha256(facts);
}

bool Job::is_scaffold() const { return has_extension(files.front(), ".scaffold"); }

std::string Job::to_line() const {
  std::string line = percent_encode(name);
  for (const std::string& file : files) line += '\t' + percent_encode(file);
  return line + '\n';
}

Job Job::from_line(std::string_view line) {
  const std::vector<std::string_view> fields = split(line, '\t');
  if (fields.size() < 2)
    throw InputError("expected a job's name and files, but got '{}'", percent_encode(abridge(line)));
  Job job{.name = percent_decode(fields.front()), .files = {}};
  for (std::size_t i = 1; i < fields.size(); ++i) job.files.push_back(percent_decode(fields[i]));
  return job;
}

std::vector<std::filesystem::path> included_files(const std::filesystem::path& model) {
  std::vector<std::filesystem::path> files{model};
  for (std::size_t next = 0; next < files.size(); ++next) {
    for (const std::string& name : include_items(files[next])) {
      for (const std::filesystem::path& folder : {files[next].parent_path(), model.parent_path()}) {
        std::error_code missing;
        std::filesystem::path file = canonical(folder / name, missing);
        if (!missing && std::ranges::find(files, file) == files.end()) files.push_back(std::move(file));
      }
    }
  }
  files.erase(files.begin());
  return files;
}

}  // namespace putlog::batch
