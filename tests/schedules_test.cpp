// Shops against brute force, and models that only the work within a window can close.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "solver/scheduling/tabu.hpp"

namespace putlog::testing {
namespace {

/// Three jobs of two operations. Each has a machine, and in a flexible shop a second to choose.
class SmallShop {
 public:
  SmallShop(int seed, bool is_flexible) {
    Instance dice(static_cast<std::uint64_t>(seed), 0);
    for (std::vector<Option>& options : operations_) {
      options.push_back({dice.between(0, 2), dice.between(1, 9)});
      if (is_flexible && dice.chance(70)) options.push_back({(options[0].machine + 1) % 3, dice.between(1, 9)});
    }
  }

  std::string flatzinc() const {
    std::string variables = "var 0..60: makespan :: output_var;\n", constraints;
    std::array<Tasks, 3> machines;
    for (std::size_t t = 0; t < operations_.size(); ++t) {
      variables += fmt::format("var 0..60: s{0};\nvar 0..9: d{0};\n", t);
      Tasks own;
      for (const auto& [machine, duration] : operations_[t]) {
        const bool has_choice = operations_[t].size() > 1;
        variables += fmt::format("var bool: p{0}_{1};\nvar 0..60: s{0}_{1};\n", t, machine);
        for (Tasks* const tasks : {&own, &machines[static_cast<std::size_t>(machine)]}) {
          tasks->presences.push_back(has_choice ? fmt::format("p{}_{}", t, machine) : "true");
          tasks->starts.push_back(has_choice ? fmt::format("s{}_{}", t, machine) : fmt::format("s{}", t));
          tasks->durations.push_back(duration);
        }
      }
      const std::string next = t % 2 == 0 ? fmt::format("s{}", t + 1) : "makespan";
      const std::string length = own.starts.size() > 1 ? fmt::format("d{}", t) : std::to_string(own.durations[0]);
      constraints += fmt::format("constraint int_lin_le([1, 1, -1], [s{}, {}, {}], 0);\n", t, length, next);
      if (own.starts.size() > 1)
        constraints += fmt::format("constraint putlog_alternative(true, s{0}, d{0}, {1});\n", t, own.text());
    }
    for (const Tasks& tasks : machines)
      constraints += fmt::format("constraint putlog_optional_disjunctive({});\n", tasks.text());
    return variables + constraints + "solve minimize makespan;\n";
  }

  /// Places the operations one by one, in every order of the jobs and with every choice.
  Number least_makespan(std::array<std::size_t, 3> done = {}, std::array<Number, 3> job_ends = {},
                        std::array<Number, 3> machine_ends = {}) const {
    Number least = INT64_MAX;
    for (std::size_t job = 0; job < 3; ++job) {
      if (done[job] == 2) continue;
      for (const auto& [machine, duration] : operations_[2 * job + done[job]]) {
        auto [placed, jobs, machines] = std::tuple(done, job_ends, machine_ends);
        Number& free_from = machines[static_cast<std::size_t>(machine)];
        jobs[job] = free_from = std::max(jobs[job], free_from) + duration;
        ++placed[job];
        least = std::min(least, least_makespan(placed, jobs, machines));
      }
    }
    return least < INT64_MAX ? least : std::ranges::max(job_ends);
  }

 private:
  struct Option {
    Number machine, duration;
  };
  struct Tasks {
    std::vector<std::string> presences, starts;
    Numbers durations;

    std::string text() const {
      return fmt::format("[{}], [{}], [{}]", fmt::join(presences, ","), fmt::join(starts, ","),
                         fmt::join(durations, ","));
    }
  };

  std::array<std::vector<Option>, 6> operations_;
};

TEST(Shops, HaveTheOptimumOfBruteForce) {
  for (int seed = 0; seed < seeds(40, 1000); ++seed) {
    const SmallShop shop(seed, seed % 4 != 0);
    SCOPED_TRACE(shop.flatzinc());
    const Answer answer = certify(shop.flatzinc(), {.seed = static_cast<std::uint64_t>(seed)}).answer;
    ASSERT_EQ(answer.status, Status::optimal);
    ASSERT_EQ(answer.objective, shop.least_makespan());
  }
}

TEST(Shops, TabuSearchReachesThatOptimumFromAPoorSchedule) {
  using namespace solver;
  for (int seed = 0; seed < seeds(40, 1000); ++seed) {
    const SmallShop small(seed, seed % 4 != 0);
    SCOPED_TRACE(small.flatzinc());
    const Model model = parse_model({"model.fzn", small.flatzinc()});
    const std::optional<Shop> shop = shop_of(model);
    ASSERT_TRUE(shop);
    IdVector<EventId, Value> job_by_job;
    for (const Shop::Event& event : shop.value().events) job_by_job.push_back(index_of(event.var));
    Schedule start(shop.value(), IdVector<EventId, std::uint32_t>(job_by_job.size(), 0), job_by_job);
    ASSERT_TRUE(start.update());
    TabuSearch search(shop.value(), start, 0);
    for (int step = 0; step < 500; ++step) search.step();
    ASSERT_EQ(search.best().makespan(), small.least_makespan());
  }
}

/// Learning alone would need more conflicts for each of these than a test can wait for.
TEST(Workloads, AreCertifiedInAnyUnitOfTime) {
  const std::string tasks = R"(include "globals.mzn"; int: unit; set of int: Task = 1..14;
    array [Task] of int: hours = [5, 3, 8, 4, 7, 6, 2, 9, 5, 4, 6, 3, 7, 4];
    array [Task] of int: lasts = [unit * each | each in hours];
    var 0..80 * unit: end;)";
  const std::string by_end =
      "array [Task] of var 0..80 * unit: s; constraint forall(t in Task)(s[t] + lasts[t] <= end);";
  struct Case {
    std::string model;
    Number optimum;
    bool is_time;
  };
  const std::vector<Case> cases{
      {by_end + "constraint cumulative(s, lasts, [1 | t in Task], 3); solve minimize end;", 25, true},
      {by_end + "constraint cumulative(s, lasts, [3 + t mod 2 | t in Task], 5); solve minimize end;", 73, true},
      {by_end + "var 0..40: crew; constraint end = 26 * unit /\\ cumulative(s, lasts, [1 + t mod 3 | t in Task], crew);"
                "solve minimize crew;",
       6, false},
      {R"(array [Task, 1..2] of var opt 0..80 * unit: on; array [Task] of var 0..80 * unit: s;
        constraint forall(t in Task)(alternative(s[t], lasts[t], on[t, ..], [lasts[t], lasts[t]]) /\ s[t] + lasts[t] <= end);
        constraint forall(m in 1..2)(disjunctive(on[.., m], lasts)); solve minimize end;)",
       37, true},
      {R"(array [Task] of var opt 0..40 * unit: s; constraint disjunctive(s, lasts);
        constraint forall(t in Task)(occurs(s[t]) -> deopt(s[t]) + lasts[t] <= 40 * unit);
        solve maximize sum(t in Task)(hours[t] * occurs(s[t]));)",
       40, false},
  };
  const Workspace folder;
  for (const auto& [model, optimum, is_time] : cases) {
    for (const Number unit : {1, 3600}) {
      SCOPED_TRACE(fmt::format("{} with the unit {}", model, unit));
      const nlohmann::json report = certify_json(
          {folder.file("m.mzn", tasks + model), "-D", fmt::format("unit={}", unit), "--verified", "-t", "60000"});
      EXPECT_EQ(report["status"], "optimal");
      EXPECT_EQ(report["objective"], optimum * (is_time ? unit : 1));
    }
  }
}

TEST(Workloads, ALinearStepCanCiteOneAndIsRefusedWhenWrongByOne) {
  struct Case {
    std::string constraints, steps;
    Number degree;
  };
  const std::vector<Case> cases{
      {"constraint putlog_optional_disjunctive([p, q, r], [x, y, z], [3, 2, 3]);",
       "1 linear -3*p -2*q -3*r >= {} by 1*1", -7},
      {"constraint fzn_cumulative([x, y, z], [3, 2, 3], [2, 4, 3], end);", "1 linear 7*end >= {} by 1*1", 23},
      {"constraint fzn_disjunctive([x, y, z], [1, 2, 1]); constraint int_lin_le([1, -1], [x, end], -3);"
       "constraint int_lin_le([1, -1], [y, end], -4); constraint int_lin_le([1, -1], [z, end], -3);",
       "1 linear 1*end -1*x >= 3 by 1*2\n2 linear 1*end -1*y >= 4 by 1*3\n3 linear 1*end -1*z >= 3 by 1*4\n"
       "4 inference -> end>=3 by 2\n5 linear 1*end >= {} by 1*1 from 1 2 3 4",
       6},
  };
  const Workspace folder;
  for (const auto& [constraints, steps, degree] : cases) {
    SCOPED_TRACE(steps);
    folder.file("m.fzn",
                "var bool: p; var bool: q; var bool: r; var 0..4: x; var 0..4: y; var 0..4: z; var 0..9: end;" +
                    constraints + "solve satisfy;");
    const auto elaborate = [&](const std::string& text, Number claimed) {
      const std::string body = fmt::format(fmt::runtime(text), claimed);
      const std::string scaffold =
          folder.file("run.txt", fmt::format("putlog scaffold 3\nedition 3\nmodel m.fzn\n{}\n{} conclusion unknown\n",
                                             body, std::ranges::count(body, '\n') + 2));
      return run_putlog({"certify", scaffold, "--no-trim"});
    };
    const ProcessResult sound = elaborate(steps, degree), unsound = elaborate(steps, degree + 1);
    EXPECT_EQ(sound.exit_code, 4) << sound.errors;
    EXPECT_EQ(unsound.exit_code, 1);
    EXPECT_THAT(unsound.errors, ::testing::HasSubstr("is unproven, and may be true: the inequality"));
  }
}

}  // namespace
}  // namespace putlog::testing
