// The globals where they need not hold: reified, implied and negated, against definitions by brute force.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>
#include <utility>

#include "app/batch/text.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

/// The variables a, b, c and d, which `x` lists. Each takes these values.
constexpr std::array point_values = {-1, 0, 1, 2, 4};

struct Global {
  std::string call;
  std::function<bool(int, int, int, int)> holds;
  bool is_ours = true;  // Or else its reified form is the standard library's.
};

/// Whether the vertices that are not their own successors form one cycle. The first is -1.
bool is_one_cycle(const std::vector<int>& successors, bool allows_loops) {
  std::set<int> left;
  for (int vertex = -1; const int next : successors) {
    if (next == vertex && !allows_loops) return false;
    if (next != vertex) left.insert(vertex);
    ++vertex;
  }
  if (left.empty()) return true;
  const int start = *left.begin();
  int at = start;
  while (left.erase(at) > 0) at = successors[static_cast<std::size_t>(at) + 1];
  return at == start && left.empty();
}

bool comes_first(int first, int second, const std::vector<int>& values) {
  const auto found = std::ranges::find(values, second);
  return found == values.end() || std::find(values.begin(), found, first) != found;
}

std::vector<Global> globals_on_trial() {
#define HOLDS(condition)                                                                               \
  []([[maybe_unused]] int a, [[maybe_unused]] int b, [[maybe_unused]] int c, [[maybe_unused]] int d) { \
    return condition;                                                                                  \
  }
  return {
      {"table([a, b, c, d, a, 7], [|0,1,2,4,0,7|-1,-1,3,0,-1,7|1,1,1,1,2,7|2,0,0,-1,2,7|])",
       HOLDS((a == 0 && b == 1 && c == 2 && d == 4) || (a == 2 && b == 0 && c == 0 && d == -1))},
      {"table([a > 0, b > 0, true], [|true, false, true|false, false, false|])", HOLDS(a > 0 && b <= 0)},
      {"table([a, b], array2d(1..0, 1..2, [0 | i in 1..0]))", HOLDS(false)},
      {"regular([a, b, c], 2, 2, [|1, 2|2, 0|], 1, {2})", HOLDS(std::min({a, b, c}) == 1 && a + b + c == 4)},
      {"regular([a, d, a], 2, -1..0, array2d(1..2, -1..0, [2, 1, 1, 2]), 1, {1})", HOLDS(a <= 0 && d == 0)},
      {"regular([a, b, 1], \"(1|2) 2* 1\")", HOLDS((a == 1 || a == 2) && b == 2)},
      {"mdd([a, b], 3, [1, 2, 2], 4, [1, 1, 2, 3], [{-1}, 1..3, 0..1, {4}], [2, 3, 0, 0])",
       HOLDS((a == -1 && (b == 0 || b == 1)) || ((a == 1 || a == 2) && b == 4))},
      {"circuit(array1d(-1..2, x))", HOLDS(is_one_cycle({a, b, c, d}, false))},
      {"circuit(array1d(-1..1, [a, 1, c]))", HOLDS(is_one_cycle({a, 1, c}, false))},
      {"circuit([a])", HOLDS(false)},
      {"subcircuit(array1d(-1..2, x))", HOLDS(is_one_cycle({a, b, c, d}, true))},
      {"subcircuit([a])", HOLDS(a == 1)},
      {"value_precede(2, -1, [a, b, c, a])", HOLDS(comes_first(2, -1, {a, b, c}))},
      {"value_precede(2, 1, x[1..0])", HOLDS(true)},
      {"value_precede_chain([4, 0, 1], x)", HOLDS(comes_first(4, 0, {a, b, c, d}) && comes_first(0, 1, {a, b, c, d}))},
      {"seq_precede_chain([a, b, c])", HOLDS(comes_first(1, 2, {a, b, c}) && comes_first(3, 4, {a, b, c}))},
      {"putlog_smart_table(x, [|1, 1, putlog_lt, 2, 1|1, 3, putlog_in, 0, 1|5, 4, putlog_not_in, 0, 1|5, 1, putlog_ge, "
       "0, 2|], [{-1, 4}])",
       HOLDS((a < b + 1 && (c == -1 || c == 4)) || (d != -1 && d != 4 && a >= 2))},
      {"putlog_linear_disjunction([a, b], [|1, 2, -1, putlog_gt, 1|1, 0, 1, putlog_ne, 0|2, 1, 1, putlog_eq, 0|3, 1, "
       "0, putlog_le, -1|])",
       HOLDS((2 * a - b > 1 && b != 0) || a + b == 0 || a <= -1)},
      {"putlog_negative_table([a, b], [|0, 1|4, 4|])", HOLDS((a != 0 || b != 1) && (a != 4 || b != 4))},
      {"putlog_at_most_one([a, b, 1], d)", HOLDS((a == d) + (b == d) + (d == 1) <= 1)},
      {"putlog_not_all_equal([a, b, c])", HOLDS(a != b || b != c)},
      {"putlog_subgraph_isomorphism([a, b], [1, 2], 4, [1, 2, 4, 2, 3, 4, 1, 1])",
       HOLDS((a == 2 && (b == 1 || b == 4)) || (b == 2 && (a == 1 || a == 4)))},

      {"all_different([a, b, 2])", HOLDS(a != b && a != 2 && b != 2), false},
      {"alldifferent_except([a, b], {0})", HOLDS(a != b || a == 0), false},
      {"among(a, [b, c], {-1, 4})", HOLDS(a == (b == -1 || b == 4) + (c == -1 || c == 4)), false},
      {"count_leq([a, b], c, d)", HOLDS(d <= (a == c) + (b == c)), false},
      {"count_eq([a, b], c, d)", HOLDS(d == (a == c) + (b == c)), false},
      {"nvalue(a, [b, c])", HOLDS(a == (b == c ? 1 : 2)), false},
      {"global_cardinality([a, b], [0, 4], [c, d])", HOLDS(c == (a == 0) + (b == 0) && d == (a == 4) + (b == 4)),
       false},
      {"global_cardinality_closed([a, b], [0, 4], [1, 0], [2, 1])", HOLDS((a == 0 || b == 0) && (a + b) % 4 == 0),
       false},
      {"inverse([a, b], [c, d])", HOLDS(a == c && b == d && a * b == 2), false},
      {"knapsack([1, 2], [2, 1], [a, b], c, d)", HOLDS(a >= 0 && b >= 0 && c == a + 2 * b && d == 2 * a + b), false},
      {"lex_less([a, b], [c, d])", HOLDS(a < c || (a == c && b < d)), false},
      {"strictly_decreasing([a, b, c])", HOLDS(a > b && b > c), false},
      {"disjunctive([a, b], [c, 2])", HOLDS(c == 0 || (c > 0 && (a + c <= b || b + 2 <= a))), false},
      {"diffn([a, b], [c, d], [2, 1], [1, 2])", HOLDS(a + 2 <= b || b + 1 <= a || c + 1 <= d || d + 2 <= c), false},
      {"cumulative([a, b], [2, 1], [1, 1], c)", HOLDS(c >= (b == a || b == a + 1 ? 2 : 1)), false},
  };
#undef HOLDS
}

/// A point's code has a decimal digit for each variable, after the number of the global.
constexpr int codes_per_global = 10'000;

std::set<int> points_where(const Global& global, bool truth, int choice) {
  std::set<int> codes;
  for (int code = 0; code < codes_per_global; ++code) {
    const std::array p = {code / 1000 - 1, code / 100 % 10 - 1, code / 10 % 10 - 1, code % 10 - 1};
    if (!std::ranges::all_of(p, [](int value) { return std::ranges::binary_search(point_values, value); })) continue;
    if (global.holds(p[0], p[1], p[2], p[3]) == truth) codes.insert(choice * codes_per_global + code);
  }
  return codes;
}

std::set<int> points_allowed_by(const std::string& constraints, int choices) {
  const Workspace folder;
  const std::string model = folder.file("m.mzn", fmt::format(R"(include "globals.mzn"; include "putlog.mzn";
    set of int: Value = {{{}}}; array [1..4] of var Value: x; var 0..{}: choice;
    var int: a = x[1]; var int: b = x[2]; var int: c = x[3]; var int: d = x[4]; {})",
                                                             fmt::join(point_values, ", "), choices - 1, constraints));
  const ProcessResult flat = run_putlog({"flatten", model});
  EXPECT_TRUE(flat.succeeded()) << flat.errors;
  const ProcessResult solved = run_putlog({"solve", folder.file("m.fzn", flat.output), "-a"});
  std::set<int> codes;
  int choice = 0, point = 0;
  for (const std::string_view line : batch::split(solved.output, '\n')) {
    if (line.starts_with("choice = ")) choice = std::stoi(std::string(line.substr(line.find('=') + 1)));
    if (line.starts_with("x = ")) {
      for (const std::string_view value : batch::split(line.substr(line.find('[') + 1), ','))
        point = 10 * point + std::stoi(std::string(value)) + 1;
    }
    if (line.starts_with("---")) codes.insert(choice * codes_per_global + std::exchange(point, 0));
  }
  return codes;
}

/// In one model, `choice` says which global must have the truth value. `form` is a constraint on the two.
void expect_right_points(const std::string& form, bool truth) {
  std::string constraints;
  int choices = 0;
  for (const Global& global : globals_on_trial())
    constraints += fmt::format(fmt::runtime("constraint " + form + ";\n"), choices++, global.call);
  const std::set<int> all = points_allowed_by(constraints, choices);
  for (int choice = 0; const Global& global : globals_on_trial()) {
    const std::set<int> found(all.lower_bound(choice * codes_per_global),
                              all.lower_bound((choice + 1) * codes_per_global));
    EXPECT_EQ(found, points_where(global, truth, choice++)) << global.call;
  }
}

TEST(MiniZincGlobals, CanBeImplied) { expect_right_points("choice = {} -> {}", true); }

TEST(MiniZincGlobals, CanBeReified) {
  expect_right_points("let {{ var bool: r }} in (r <-> {1}) /\\ (choice = {0} -> not r)", false);
}

TEST(MiniZincGlobals, CanBeNegated) {
  for (const Global& global : globals_on_trial()) {
    if (!global.is_ours) continue;
    EXPECT_EQ(points_allowed_by("constraint not " + global.call + ";", 1), points_where(global, false, 0))
        << global.call;
  }
}

TEST(MiniZincGlobals, ANegatedOneIsCertified) {
  const Workspace folder;
  const std::string model = folder.file("m.mzn", R"(include "subcircuit.mzn";
    array [1..3] of var 1..3: next; constraint not subcircuit(next);)");
  // Of three vertices, every permutation is a subcircuit.
  EXPECT_EQ(certify_json({model, "-a"})["solutions"], 27 - 6);
}

TEST(MiniZincLibrary, TakesAnEmptyArrayOfSetVariables) {
  const Workspace folder;
  const std::string model = folder.file("m.mzn", "array [1..0, 1..2] of var set of 1..4: none; var 1..3: x;");
  EXPECT_EQ(certify_json({model, "-a"})["solutions"], 3);
}

}  // namespace
}  // namespace putlog::testing
