#include "app/batch/directory.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <cerrno>
#include <cstring>
#include <nlohmann/json.hpp>

#include "app/batch/text.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"

namespace putlog::batch {
namespace {

constexpr int format_version = 1;
constexpr std::string_view settings_name = "batch.json", plan_name = "jobs.tsv", lock_name = "batch.lock";

std::vector<std::string> converted(std::vector<std::string> texts, std::string (*convert)(std::string_view)) {
  for (std::string& text : texts) text = convert(text);
  return texts;
}

}  // namespace

bool Directory::is_batch(const std::filesystem::path& folder) {
  std::error_code ignored;
  return exists(folder / lock_name, ignored) ||
         (exists(folder / settings_name, ignored) && exists(folder / plan_name, ignored));
}

Directory Directory::open(const std::filesystem::path& folder) {
  if (!exists(folder / settings_name))
    throw InputError("{}: not a batch directory: it has no {}", folder.string(), settings_name);
  Directory directory(folder);
  directory.settings();
  return directory;
}

Directory Directory::open_or_create(const std::filesystem::path& folder) {
  // The lock is the first file that a run makes, so in this order of tests a run that starts now is no obstacle.
  if (exists(folder) && !(is_directory(folder) && is_empty(folder)) && !is_batch(folder)) {
    throw InputError("{}: this is neither a batch directory nor an empty folder; choose another with -o",
                     folder.string());
  }
  std::error_code error;
  create_directories(folder, error);
  if (error) throw EnvironmentError("{}: cannot make the folder: {}", folder.string(), error.message());
  return exists(folder / settings_name) ? open(folder) : Directory(folder);
}

bool Directory::try_lock() { return take_lock(LOCK_EX | LOCK_NB); }

void Directory::lock() { take_lock(LOCK_EX); }

bool Directory::take_lock(int operation) {
  const std::filesystem::path file = *this / lock_name;
  lock_ = Descriptor(::open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (!lock_.is_open()) throw EnvironmentError("{}: cannot write: {}", file.string(), std::strerror(errno));
  // Some cluster file systems have no locks. Results are still whole there, but two runs may repeat a job.
  return flock(lock_.get(), operation) == 0 || errno != EWOULDBLOCK;
}

Settings Directory::settings() const {
  const std::filesystem::path file = *this / settings_name;
  try {
    const auto json = nlohmann::ordered_json::parse(InputFile(file).bytes());
    if (const int version = json.at("putlog_batch"); version != format_version) {
      throw InputError("{}: the batch has format {}, and this putlog reads format {}", file.string(), version,
                       format_version);
    }
    const auto texts = [&](const char* key) {
      return converted(json.value(key, std::vector<std::string>()), percent_decode);
    };
    return {.solving_flags = json.at("solving_flags"),
            .elaborating_flags = json.at("elaborating_flags"),
            .data = {texts("definitions"), texts("data_files"), texts("include_folders")},
            .keep_proofs = json.at("keep_proofs"),
            .keep_bundles = json.value("keep_bundles", false),
            .limits = {.seconds = json.at("seconds"), .megabytes = json.at("megabytes")},
            .veripb = percent_decode(json.at("veripb").get<std::string>()),
            .putlog_version = json.at("putlog_version"),
            .veripb_version = json.at("veripb_version")};
  } catch (const nlohmann::json::exception& error) {
    throw InputError("{}: damaged ({}); delete it and run the batch again", file.string(), error.what());
  }
}

std::vector<Job> Directory::jobs() const { return read_jobs(*this / plan_name); }

bool Directory::has_plan(const Settings& settings, const std::vector<Job>& jobs) const {
  return this->settings() == settings && this->jobs() == jobs;
}

void Directory::write_plan(const Settings& settings, std::span<const Job> jobs) const {
  const nlohmann::ordered_json json = {{"putlog_batch", format_version},
                                       {"solving_flags", settings.solving_flags},
                                       {"elaborating_flags", settings.elaborating_flags},
                                       {"definitions", converted(settings.data.definitions, percent_encode)},
                                       {"data_files", converted(settings.data.files, percent_encode)},
                                       {"include_folders", converted(settings.data.include_folders, percent_encode)},
                                       {"keep_proofs", settings.keep_proofs},
                                       {"keep_bundles", settings.keep_bundles},
                                       {"seconds", settings.limits.seconds},
                                       {"megabytes", settings.limits.megabytes},
                                       {"veripb", percent_encode(settings.veripb)},
                                       {"putlog_version", settings.putlog_version},
                                       {"veripb_version", settings.veripb_version}};
  write_jobs(*this / plan_name, jobs);
  write_file(*this / settings_name, json.dump(2) + '\n');
}

std::filesystem::path Directory::base_of(const Job& job) {
  const std::string id = job.id();
  return fmt::format("jobs/{}/{}", id.substr(0, 2), id);
}

std::optional<Result> Directory::result_of(const Job& job) const {
  const std::filesystem::path file = with_suffix(path_ / base_of(job), ".json");
  return exists(file) ? Result::from_json(InputFile(file).bytes(), job) : std::nullopt;
}

void Directory::store(const Result& result) const {
  write_file(with_suffix(path_ / base_of(result.job), ".json"), result.to_json());
}

void Directory::discard(const Result& result) const {
  const std::filesystem::path base = path_ / base_of(result.job);
  remove(with_suffix(base, ".json"));
  // Whatever the result says, only this job's own files go.
  for (const std::filesystem::path kept : result.kept) {
    if (kept.filename().native().starts_with(base.filename().native())) remove(base.parent_path() / kept.filename());
  }
}

void write_jobs(const std::filesystem::path& file, std::span<const Job> jobs) {
  OutputFile output(file);
  for (const Job& job : jobs) output.write(job.to_line());
  output.commit();
}

std::vector<Job> read_jobs(const std::filesystem::path& file) {
  const InputFile input(file);
  std::vector<Job> jobs;
  try {
    for (const std::string_view line : split(input.bytes(), '\n')) jobs.push_back(Job::from_line(line));
  } catch (const InputError& error) {
    throw InputError("{}:{}: {}", file.string(), jobs.size() + 1, error.what());
  }
  return jobs;
}

}  // namespace putlog::batch
