#include "batch/job.hpp"

#include <algorithm>

#include "batch/text.hpp"
#include "support/error.hpp"
#include "support/includes.hpp"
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

}  // namespace putlog::batch
