#include "app/batch/discovery.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "app/batch/directory.hpp"
#include "app/batch/text.hpp"
#include "support/error.hpp"
#include "support/includes.hpp"
#include "support/input_file.hpp"
#include "support/source.hpp"

namespace putlog::batch {
namespace {

using Path = std::filesystem::path;
using Paths = std::vector<Path>;

enum class FileKind { whole_job, minizinc, data, list, other };

FileKind kind_of(const Path& file) {
  for (const std::string_view extension : {".fzn", ".fzn.json", ".opb", ".wbo", ".cnf", ".wcnf", ".scaffold"}) {
    if (has_extension(file, extension)) return FileKind::whole_job;
  }
  if (is_of_other_system(file)) return FileKind::whole_job;
  if (has_extension(file, ".mzn")) return FileKind::minizinc;
  if (has_extension(file, ".dzn") || has_extension(file, ".json")) return FileKind::data;
  if (has_extension(file, ".txt") || has_extension(file, ".list") || file == "-") return FileKind::list;
  return FileKind::other;
}

/// Each model with each data file, or alone if there is none.
void pair_up(const Paths& models, const Paths& data, std::vector<Paths>& jobs) {
  for (const Path& model : models) {
    if (data.empty()) jobs.push_back({model});
    for (const Path& file : data) jobs.push_back({model, file});
  }
}

/// `queens.dzn` belongs to `queens.mzn`, and so does `queens/8.dzn`.
bool is_named_after(const Path& data, const Path& model) {
  const Path name = without_compression_suffix(model).replace_extension();
  return without_compression_suffix(data).replace_extension() == name || data.parent_path() == name;
}

/// Several models in a folder share its data, unless that is all named after them, and after more than one.
void pair_up_in_folder(const Paths& models, const Paths& data, std::vector<Paths>& jobs) {
  std::vector<Paths> own_data(models.size());
  for (const Path& file : data) {
    const auto owner = std::ranges::find_if(models, [&](const Path& model) { return is_named_after(file, model); });
    if (owner == models.end()) return pair_up(models, data, jobs);
    own_data[static_cast<std::size_t>(owner - models.begin())].push_back(file);
  }
  if (std::ranges::count(own_data, data) > 0) return pair_up(models, data, jobs);
  for (std::size_t i = 0; i < models.size(); ++i) pair_up({models[i]}, own_data[i], jobs);
}

struct FolderContents {
  std::vector<Paths> jobs;
  Paths data;  // With no model beside it, so it belongs to a model further up.
};

/// `above` holds the folders on the way here, since a link may lead back to one of them.
FolderContents scan_folder(const Path& folder, Paths above = {}) {
  FolderContents contents;
  std::error_code error, ignored;
  const Path real = canonical(folder, ignored);
  if (std::ranges::find(above, real) != above.end() || Directory::is_batch(folder)) return contents;
  above.push_back(real);

  std::vector<std::filesystem::directory_entry> entries(std::filesystem::directory_iterator(folder, error), {});
  if (error) throw InputError("{}: cannot read: {}", printable(folder.string()), error.message());
  std::ranges::sort(entries, {}, [](const auto& entry) -> const std::string& { return entry.path().native(); });

  Paths models;
  std::set<Path> included;
  for (const std::filesystem::directory_entry& entry : entries) {
    const Path& path = entry.path();
    if (path.filename().native().starts_with('.')) continue;
    if (entry.is_directory(ignored)) {
      FolderContents inner = scan_folder(path, above);
      std::ranges::move(inner.jobs, std::back_inserter(contents.jobs));
      std::ranges::move(inner.data, std::back_inserter(contents.data));
    } else if (const FileKind kind = kind_of(path); kind == FileKind::whole_job) {
      contents.jobs.push_back({path});
    } else if (kind == FileKind::data) {
      contents.data.push_back(path);
    } else if (kind == FileKind::minizinc) {
      models.push_back(path);
      for (const Path& named : included_files(path)) {
        const Path part = canonical(named);
        if (part != canonical(path, ignored)) included.insert(part);
      }
    }
  }
  if (models.empty()) return contents;
  pair_up_in_folder(models, std::exchange(contents.data, {}), contents.jobs);
  if (included.empty()) return contents;
  std::erase_if(contents.jobs, [&](const Paths& job) { return included.contains(canonical(job.front(), ignored)); });
  return contents;
}

Paths files_on_line(std::string_view line, const Path& folder, const Source& list) {
  Paths files;
  for (std::string_view field : split(line, '\t')) {
    field = trim(field);
    // Spreadsheets and file managers put quotes around a path.
    if (field.size() >= 2 && field.starts_with('"') && field.ends_with('"')) field = field.substr(1, field.size() - 2);
    if (field.empty()) continue;
    files.push_back(folder / field);
    if (std::error_code ignored; as_utf8(field) != field && !exists(files.back(), ignored)) {
      throw list.error_at(static_cast<std::size_t>(field.data() - list.text.data()),
                          "this name is not UTF-8, and no file has it; save the list as UTF-8");
    }
  }
  return files;
}

class JobFinder {
 public:
  void add_input(const Path& input) {
    std::error_code ignored;
    if (is_directory(input, ignored)) return add_folder(input);
    const FileKind kind = kind_of(input);
    if (kind == FileKind::data) return add_data(input);
    close_model();
    if (kind == FileKind::minizinc) {
      model_ = {input};
    } else if (kind == FileKind::list || is_fifo(input, ignored)) {
      add_list(input);
    } else {
      add_job({input});
    }
  }

  std::vector<Job> finish() {
    close_model();
    return std::move(jobs_);
  }

 private:
  void add_folder(const Path& folder) {
    const FolderContents contents = scan_folder(folder);
    if (contents.jobs.empty() && contents.data.empty()) {
      throw InputError("{}: this folder holds no model, scaffold or data file{}", printable(folder.string()),
                       Directory::is_batch(folder) ? "; it is a batch's output" : "");
    }
    if (contents.jobs.empty()) {
      for (const Path& file : contents.data) add_data(file);
      return;
    }
    close_model();
    for (const Paths& files : contents.jobs) add_job(files);
  }

  void add_data(const Path& file) {
    if (model_.empty()) throw InputError("{}: a data file must come after its .mzn model", printable(file.string()));
    data_.push_back(file);
  }

  void add_list(const Path& list) {
    const Source source{list, read_text(list == "-" ? "/dev/stdin" : list)};
    if (const std::size_t at = source.text.find('\0'); at != std::string::npos)
      throw source.error_at(at, "a list must be text, one input a line");
    std::error_code ignored;
    const Path folder = is_regular_file(list, ignored) ? list.parent_path() : "";
    for (const std::string_view line : split(source.text, '\n')) {
      if (trim(line).starts_with('#')) continue;
      const Paths files = files_on_line(line, folder, source);
      // A list within a list is not followed, so none can name itself.
      if (files.size() == 1 && kind_of(files.front()) != FileKind::list) {
        add_input(files.front());
      } else if (!files.empty()) {
        close_model();
        add_job(files);
      }
    }
    close_model();
  }

  void close_model() {
    std::vector<Paths> jobs;
    pair_up(std::exchange(model_, {}), std::exchange(data_, {}), jobs);
    for (const Paths& files : jobs) add_job(files);
  }

  void add_job(const Paths& files) {
    Job job;
    for (const Path& file : files) {
      if (file.empty()) throw InputError("an input's name cannot be empty");
      job.name += (job.name.empty() ? "" : " ") + file.string();
      job.files.push_back(real_folder(file.parent_path()) / file.filename());
    }
    if (ids_.insert(job.id()).second) jobs_.push_back(std::move(job));
  }

  /// One spelling for a folder, however it was reached. Neighbouring jobs mostly share theirs.
  const Path& real_folder(const Path& folder) {
    if (last_real_folder_.empty() || folder != last_folder_) {
      const Path whole = std::filesystem::current_path() / folder;
      std::error_code error;
      last_folder_ = folder;
      last_real_folder_ = canonical(whole, error);
      if (error) last_real_folder_ = whole;
    }
    return last_real_folder_;
  }

  Paths model_, data_;  // The last MiniZinc model, if more data may yet follow it, and its data so far.
  Path last_folder_, last_real_folder_;
  std::unordered_set<std::string> ids_;
  std::vector<Job> jobs_;
};

}  // namespace

std::vector<Job> find_jobs(std::span<const std::filesystem::path> inputs) {
  JobFinder finder;
  for (const Path& input : inputs) finder.add_input(input);
  std::vector<Job> jobs = finder.finish();
  if (jobs.empty()) throw InputError("the inputs name no model or scaffold");
  return jobs;
}

}  // namespace putlog::batch
