// The files that a job is given.
#pragma once

#include "app/jobs/given_scaffold.hpp"
#include "app/jobs/observer.hpp"
#include "app/jobs/time_limit.hpp"

namespace putlog {

/// Warns of each annotation that changes what is asked, but for a hierarchy of goals that the caller follows.
Subject load_model(const ModelFiles& files, Observer& observer, const TimeLimit& limit = TimeLimit(),
                   Edition edition = Edition::latest, bool follows_goals = false);

struct ScaffoldFiles {
  std::filesystem::path scaffold;
  /// The model that the scaffold must be for.
  std::optional<ModelFiles> model = {};
  /// Reads the whole frames of an unfinished scaffold.
  bool salvage = false;

  std::vector<std::filesystem::path> all() const;
};

struct OpenScaffold {
  Subject subject;
  std::unique_ptr<const GivenScaffold> given;
};

OpenScaffold open_scaffold(const ScaffoldFiles& files, Observer& observer);

/// By its first bytes, or failing that by its name, so that a damaged scaffold is reported as one.
bool is_scaffold(const std::filesystem::path& file);

void refuse_to_overwrite(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs);
/// Refuses a base under which a certificate's files would replace an input.
void protect_inputs(const std::filesystem::path& base, std::span<const std::filesystem::path> inputs);

}  // namespace putlog
