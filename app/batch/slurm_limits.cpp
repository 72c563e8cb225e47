// A job's time limit follows "Resource Limits" in Slurm's manual: the first that is set among the partition's QOS, the
// job's QOS and the user's association, but no more than the partition's own. Flags of a QOS change both rules.
#include "app/batch/slurm_limits.hpp"

#include <algorithm>

#include "app/batch/text.hpp"
#include "support/error.hpp"

namespace putlog::batch::slurm {
namespace {

using Minutes = std::optional<std::int64_t>;

/// From "[[DAYS-]HOURS:]MINUTES:SECONDS"; nothing from "UNLIMITED".
Minutes minutes_in(std::string_view time) {
  if (!leading_number(time)) return std::nullopt;
  std::int64_t hours = 0;
  if (const std::size_t dash = time.find('-'); dash != std::string_view::npos) {
    hours = 24 * leading_number(time).value_or(0);
    time.remove_prefix(dash + 1);
  }
  const std::vector<std::string_view> parts = split(time, ':');
  if (parts.size() < 2) return std::nullopt;
  if (parts.size() == 3) hours += leading_number(parts.front()).value_or(0);
  return 60 * hours + leading_number(parts[parts.size() - 2]).value_or(0);
}

std::string_view setting_of(std::string_view configuration, std::string_view key) {
  const std::size_t at = configuration.find(key);
  if (at == std::string_view::npos) return {};
  const std::string_view rest = configuration.substr(configuration.find('=', at) + 1);
  return trim(rest.substr(0, rest.find('\n')));
}

bool lists(std::string_view list, std::string_view name) { return std::ranges::count(split(list, ','), name) > 0; }

/// What the accounting database holds for this user and account. Without one, it sets no limits.
class Accounting {
 public:
  Accounting(std::string_view configuration, std::string account) {
    if (!setting_of(configuration, "\nAccountingStorageType").ends_with("slurmdbd")) return;
    if (!find_executable("sacctmgr")) return;
    const std::string user = fmt::format("user={}", trim(Process({"id", "-un"}).wait().output));
    const std::string cluster = fmt::format("cluster={}", setting_of(configuration, "\nClusterName"));
    if (account.empty()) {
      for (const Row& row : show({"users", user, cluster, "format=User,DefaultAccount"}, 2)) account = row[1];
    }
    for (const Row& row :
         show({"associations", user, cluster, "account=" + account, "format=Partition,MaxWall,DefaultQOS,QOS"}, 4)) {
      const bool has_one_qos = split(row[3], ',').size() == 1;
      associations_.push_back({row[0], minutes_in(row[1]), row[2].empty() && has_one_qos ? row[3] : row[2]});
    }
    for (const Row& row : show({"qos", "format=Name,MaxWall,Flags"}, 3))
      qualities_.push_back({row[0], minutes_in(row[1]), row[2]});
  }

  /// `partition` is its line of `scontrol show partition`.
  Minutes longest_in(std::string_view partition) const {
    const Association association = association_for(value_of(partition, "PartitionName"));
    std::string qos = variable("SBATCH_QOS");
    if (qos.empty()) qos = association.default_qos.empty() ? "normal" : association.default_qos;
    Quality first = quality_named(value_of(partition, "QoS")), second = quality_named(qos);
    const bool lifts_own_limit = lists(second.flags, "PartitionTimeLimit");
    if (lists(second.flags, "OverPartQOS")) std::swap(first, second);

    Minutes minutes = association.minutes;
    if (second.minutes) minutes = second.minutes;
    if (first.minutes) minutes = first.minutes;
    const Minutes own = minutes_in(value_of(partition, "MaxTime"));
    if (!own || lifts_own_limit) return minutes;
    return std::min(*own, minutes.value_or(*own));
  }

 private:
  struct Association {
    std::string partition;  // Empty for one that covers every other.
    Minutes minutes;
    std::string default_qos;
  };
  struct Quality {
    std::string name;
    Minutes minutes;
    std::string flags;
  };

  /// A site may keep its database from users. That is no reason not to try the submission.
  static std::vector<Row> show(std::vector<std::string> words, std::size_t fields) {
    words.insert(words.begin(), {"sacctmgr", "--noheader", "--parsable2", "show"});
    return rows_of(run_command({}, words).output, fields);
  }

  Association association_for(std::string_view partition) const {
    auto found = std::ranges::find(associations_, partition, &Association::partition);
    if (found == associations_.end()) found = std::ranges::find(associations_, "", &Association::partition);
    return found != associations_.end() ? *found : Association{};
  }

  Quality quality_named(std::string_view name) const {
    const auto found = std::ranges::find(qualities_, name, &Quality::name);
    return found != qualities_.end() ? *found : Quality{};
  }

  std::vector<Association> associations_;
  std::vector<Quality> qualities_;
};

void tighten(SiteLimits& limits, const Clusters& cluster, const std::string& partitions, const std::string& account) {
  const std::string configuration = ask(cluster, {"scontrol", "show", "config"});
  const std::int64_t size = leading_number(setting_of(configuration, "\nMaxArraySize")).value_or(0);
  const std::int64_t tasks =
      std::min(size, leading_number(setting_of(configuration, "max_array_tasks=")).value_or(size));
  if (tasks <= 0) throw EnvironmentError("this cluster allows no job arrays: its MaxArraySize is 0");
  limits.array_tasks = std::min(limits.array_tasks, static_cast<std::size_t>(tasks));

  const Accounting accounting(configuration, account);
  const std::string table = ask(cluster, {"scontrol", "--all", "--oneliner", "show", "partition"});
  for (const std::string_view line : split(table, '\n')) {
    const bool is_chosen =
        partitions.empty() ? value_of(line, "Default") == "YES" : lists(partitions, value_of(line, "PartitionName"));
    if (is_chosen) limits.minutes = std::min(limits.minutes, accounting.longest_in(line).value_or(limits.minutes));
  }
}

}  // namespace

Clusters chosen_clusters() {
  const std::string names = variable("SBATCH_CLUSTERS");
  return {names.empty() ? variable("SLURM_CLUSTERS") : names};
}

SiteLimits site_limits(const Clusters& clusters, const std::optional<std::string>& partitions,
                       const std::optional<std::string>& account) {
  // scontrol takes one cluster at a time, and the local one stands in for "all".
  std::vector<std::string_view> names = split(clusters.names, ',');
  if (names.empty() || clusters.names == "all") names = {""};
  SiteLimits limits;
  for (const std::string_view name : names) {
    tighten(limits, {std::string(name)}, partitions.value_or(variable("SBATCH_PARTITION")),
            account.value_or(variable("SBATCH_ACCOUNT")));
  }
  return limits;
}

}  // namespace putlog::batch::slurm
