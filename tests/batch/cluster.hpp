#pragma once

#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/in.h>
#include <pwd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>
#include <list>
#include <random>

#include "app/batch/attempt.hpp"
#include "fixture.hpp"

namespace putlog::testing {

/// A real one-node Slurm on loopback, run by whoever runs the tests. Its daemons end with this object.
class Cluster {
 public:
  Cluster() {
    const std::string here = folder_.path(), user = getpwuid(getuid())->pw_name, host = batch::host_name();
    create_directory(folder_ / "state");
    create_directory(folder_ / "spool");
    std::random_device random;
    std::string key;
    while (key.size() < 64) key += std::to_string(random());
    permissions(std::filesystem::path(folder_.file("munge.key", key)), std::filesystem::perms::owner_read);
    const std::array<int, 2> ports = free_ports();
    folder_.file("slurm.conf",
                 fmt::format(configuration, fmt::arg("dir", here), fmt::arg("address", loopback_address(host)),
                             fmt::arg("user", user), fmt::arg("host", host.substr(0, host.find('.'))),
                             fmt::arg("controller_port", ports[0]), fmt::arg("node_port", ports[1])));

    daemons_.emplace_front(command({"/usr/sbin/munged", "--foreground", "--force", "--key-file=" + here + "/munge.key",
                                    "--socket=" + here + "/munge.socket", "--pid-file=" + here + "/munge.pid",
                                    "--seed-file=" + here + "/munge.seed"}));
    if (!eventually([&] { return exists(folder_ / "munge.socket") || has_lost_daemon(); })) fail();
    daemons_.emplace_front(command({"/usr/sbin/slurmctld", "-D"}));
    daemons_.emplace_front(command({"/usr/sbin/slurmd", "-D"}));
    if (!eventually(
            [&] { return has_lost_daemon() || run({"sinfo", "-h", "-p", "main", "-o", "%T"}).output == "idle\n"; }) ||
        has_lost_daemon())
      fail();
  }
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster() {
    // Tasks would outlive the daemons.
    run({"scancel", "--me"});
    eventually([&] { return run({"squeue", "-h"}).output.empty(); });
  }

  std::vector<std::string> command(std::vector<std::string> words) const {
    words.insert(words.begin(), {"env", "SLURM_CONF=" + (folder_ / "slurm.conf").string()});
    return words;
  }
  ProcessResult run(std::vector<std::string> words) const { return Process(command(std::move(words))).wait(); }

 private:
  static constexpr std::string_view configuration = R"(ClusterName=putlog
SlurmctldHost={host}({address})
SlurmctldPort={controller_port}
SlurmdPort={node_port}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={dir}/munge.socket
SlurmUser={user}
SlurmdUser={user}
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/controller.pid
SlurmdPidFile={dir}/node.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
MaxArraySize=3
NodeName={host} NodeAddr={address} CPUs=4 RealMemory=64000
PartitionName=main Nodes=ALL Default=YES MaxTime=1:30:00
PartitionName=closed Nodes=ALL MaxTime=1:30:00 State=DOWN
PartitionName=brief Nodes=ALL MaxTime=20 State=DOWN
)";

  /// Slurm listens either everywhere or on the address of the host's name, so that must be a loopback one.
  static std::string loopback_address(const std::string& host) {
    const hostent* const entry = gethostbyname(host.c_str());
    std::string address = entry != nullptr ? inet_ntoa(*reinterpret_cast<const in_addr*>(entry->h_addr_list[0])) : "";
    if (!address.starts_with("127."))
      throw std::runtime_error("the Slurm tests need /etc/hosts to map " + host + " to 127.0.0.1");
    return address;
  }

  static std::array<int, 2> free_ports() {
    std::array<Descriptor, 2> sockets;
    std::array<int, 2> ports{};
    for (std::size_t i = 0; i < ports.size(); ++i) {
      sockets[i] = Descriptor(socket(AF_INET, SOCK_STREAM, 0));
      sockaddr_in address{.sin_family = AF_INET, .sin_port = 0, .sin_addr = {htonl(INADDR_LOOPBACK)}, .sin_zero = {}};
      socklen_t size = sizeof address;
      EXPECT_EQ(bind(sockets[i].get(), reinterpret_cast<sockaddr*>(&address), size), 0);
      getsockname(sockets[i].get(), reinterpret_cast<sockaddr*>(&address), &size);
      ports[i] = ntohs(address.sin_port);
    }
    return ports;
  }

  bool has_lost_daemon() const {
    // Daemons close every descriptor, so `ends_within` would take them for dead.
    return std::ranges::any_of(daemons_, [](const Process& daemon) {
      siginfo_t ending{};
      waitid(P_PID, static_cast<id_t>(daemon.id()), &ending, WEXITED | WNOHANG | WNOWAIT);
      return ending.si_pid != 0;
    });
  }

  [[noreturn]] void fail() {
    std::string logs;
    for (Process& daemon : daemons_) {
      kill(daemon.id(), SIGKILL);
      logs += daemon.wait().errors;
    }
    throw std::runtime_error("Slurm did not start; scripts/setup --tests installs it\n" + logs);
  }

  Workspace folder_;
  std::list<Process> daemons_;
};

}  // namespace putlog::testing
