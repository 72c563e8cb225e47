#include "app/batch/job.hpp"

#include <algorithm>

#include "app/batch/text.hpp"
#include "support/error.hpp"
#include "support/includes.hpp"
#include "support/input_file.hpp"
#include "support/sha256.hpp"

namespace putlog::batch {
namespace {

/// No absolute path starts so.
constexpr std::string_view segments_label = "segments=";

/// An unreadable file has a digest too, so that its job is redone once it can be read.
std::string digest_of(const std::filesystem::path& file) {
  std::error_code ignored;
  try {
    return is_regular_file(file, ignored) ? sha256(InputFile(file).bytes()) : "absent";
  } catch (const Error&) {
    return "unreadable";
  }
}

}  // namespace

std::string Job::id() const {
  constexpr std::size_t digits = 20;
  std::string paths;
  for (const std::string& file : files) paths += file + '\0';
  paths += segments;
  return sha256(paths).substr(0, digits);
}

std::string Job::fingerprint(const Settings& settings) const {
  std::string facts =
      fmt::format("{}\n{}\n{}\n", settings.putlog_version, settings.veripb_version, settings.keep_proofs);
  if (settings.keep_bundles) facts += "bundles\n";
  for (const std::string& flag : settings.elaborating_flags) facts += flag + '\n';
  if (!is_scaffold()) {
    for (const std::string& flag : settings.solving_flags) facts += flag + '\n';
  }
  // Every job of a large scaffold would read all of it. So its digest is in their names instead.
  if (!segments.empty()) return sha256(facts + name);
  const std::vector<std::filesystem::path> folders(settings.data.include_folders.begin(),
                                                   settings.data.include_folders.end());
  for (const std::string& file : files) {
    facts += digest_of(file);
    if (!has_extension(file, ".mzn")) continue;
    for (const std::filesystem::path& included : included_files(file, folders)) facts += digest_of(included);
  }
  if (is_minizinc()) {
    for (const std::string& definition : settings.data.definitions) facts += "-D" + definition + '\0';
    for (const std::string& file : settings.data.files) facts += "-d" + digest_of(file);
    for (const std::string& folder : settings.data.include_folders) facts += "-I" + folder + '\0';
  }
  return sha256(facts);
}

bool Job::is_scaffold() const { return has_extension(files.front(), ".scaffold"); }

bool Job::is_minizinc() const {
  return std::ranges::any_of(files, [](const std::string& file) { return has_extension(file, ".mzn"); });
}

std::string Job::to_line() const {
  std::string line = percent_encode(name);
  for (const std::string& file : files) line += '\t' + percent_encode(file);
  if (!segments.empty()) line += fmt::format("\t{}{}", segments_label, segments);
  return line + '\n';
}

Job Job::from_line(std::string_view line) {
  const std::vector<std::string_view> fields = split(line, '\t');
  if (fields.size() < 2)
    throw InputError("expected a job's name and files, but got '{}'", percent_encode(abridge(line)));
  Job job{.name = percent_decode(fields.front()), .files = {}};
  for (std::size_t i = 1; i < fields.size(); ++i) job.files.push_back(percent_decode(fields[i]));
  if (job.files.size() > 1 && job.files.back().starts_with(segments_label)) {
    job.segments = job.files.back().substr(segments_label.size());
    job.files.pop_back();
  }
  return job;
}

}  // namespace putlog::batch
