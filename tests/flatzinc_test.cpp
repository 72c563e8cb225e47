// What the readers make of a model, and what they say about a bad one.
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "model/read_model.hpp"

namespace putlog::testing {
namespace {

using ::testing::ElementsAre;

std::string reading_error(const std::string& text) {
  try {
    parse_model({"m.fzn", text});
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

TEST(FlatZinc, ReadsParametersAliasesAndEveryFormOfInteger) {
  const Outcome outcome = certify(R"(
    predicate unused(array [int] of var int: xs);
    int: _limit = 0x1F;  % thirty-one
    set of int: odd = {1, 0o17, 29, 31};
    array [1..2] of int: weights = [1, 1];
    var 0..40: a :: output_var;
    var 2..30: alias :: unknown_annotation("text", [1.5, nested(a)]) = a;
    var 0..9: fixed = 2;
    array [1..2] of var int: pair :: output_array([1..2]) = [alias, fixed];
    constraint set_in(pair[1], odd);
    constraint int_lin_le(weights, pair, _limit);
    solve :: float_search([], 0.1, input_order, indomain_min) satisfy;)");
  EXPECT_THAT(outcome.solutions, ElementsAre(Numbers{15, 15, 2}, Numbers{29, 29, 2}));
}

TEST(FlatZinc, TheJsonFormMeansTheSameInAnyOrderOfKeys) {
  const Outcome outcome = certify(R"({
    "output": ["both", "flag"], "future": {"ignored": [null, 1.5e3]},
    "constraints": [{"args": ["b", {"set": [[-1, -1], [4, 9]]}, "flag"], "id": "set_in_reif"}, {"id": "bool_eq", "args": ["flag", true]}],
    "arrays": {"both": {"a": ["b", 7]}},
    "variables": {"b": {"rhs": "a", "type": "int", "domain": [[-5, 4]]}, "a": {"type": "int", "domain": [[-1, 0], [4, 6]]}, "flag": {"type": "bool"}},
    "solve": {"method": "satisfy"}})");
  EXPECT_THAT(outcome.solutions, ElementsAre(Numbers{1, -1, 7}, Numbers{1, 4, 7}));
}

TEST(FlatZinc, AnEmptyDomainIsAModelWithoutSolutions) {
  for (const char* declarations : {"var 3..1: x;", "var 0..1: x = 2;", "var 0..1: x; var 2..3: y = x;",
                                   "var bool: b; var 2..3: i; constraint bool2int(b, i);"}) {
    EXPECT_EQ(certify(std::string(declarations) + "solve satisfy;").answer.status, Status::unsat) << declarations;
  }
}

TEST(FlatZinc, ABillionValuesAreSolvedWithoutVisitingThem) {
  const Outcome outcome = certify(R"(
    var 0..1000000000: y; var -1000000000..1000000000: x :: output_var;
    constraint int_lin_le([3, -2], [x, y], 7);
    solve maximize x;)");
  EXPECT_EQ(outcome.answer.objective, 666'666'669);
  EXPECT_LT(outcome.solutions.size(), 1000U);
}

TEST(FlatZinc, ASyntaxErrorShowsItsLineWithACaret) {
  EXPECT_EQ(reading_error("var 1..3: x;\nconstraint int_le(x 2);\n"),
            "m.fzn:2:21: expected ',' or ')'\n  constraint int_le(x 2);\n                      ^");
}

TEST(FlatZinc, EachMistakeIsNamedWithItsPlace) {
  const std::vector<std::pair<std::string, std::string>> rows = {
      {"% nothing", "1:10: expected a solve item, but the file ends"},
      {"var float: f;solve satisfy;", "1:1: f is continuous"},
      {"var 0.0..1.0: f;solve satisfy;", "1:1: f is continuous"},
      {"constraint float_le(1.0, 2.0);solve satisfy;", "1:12: float_le: floats are not supported"},
      {"var set of 1..3: s;", "1:5: set variables are not supported in FlatZinc"},
      {"constraint gecode_sort([]);solve satisfy;",
       "1:12: gecode_sort: unknown constraint; flatten the model with `putlog flatten`"},
      {"constraint int_le(x, 1);", "1:19: x is not declared"},
      {"var bool: b;\nvar bool: b;", "2:11: b is declared twice"},
      {"constraint int_le(1);solve satisfy;", "1:12: int_le: expected 2 arguments, but there are 1"},
      {"var 0..2: x;constraint bool_not(x, true);solve satisfy;", "1:24: bool_not: expected a Boolean in argument 1"},
      {"constraint int_lin_le([1], [], 0);solve satisfy;",
       "1:12: int_lin_le: the coefficients and the variables differ in number"},
      {"array [1..2] of int: a = [1];", "1:8: expected 1..1, to match the values"},
      {"int: n = 4611686018427387905;", "1:10: this integer is beyond the limit of 2^62"},
      {"var 0..4000000000: a;var int: b;constraint int_times(a, a, b);solve satisfy;",
       "1:44: int_times: b can pass the limit of 2^62"},
      {"int: n = " + std::string(300, '['), "1:211: nested deeper than the limit of 200"},
      {"solve satisfy; solve satisfy;", "1:16: expected nothing after the solve item"},
      {R"({"variables": {"x": {"type": "float"}}})", "1:30: floats are not supported"},
      {R"({"variables": {}})", "1:1: this object lacks the key \"solve\""},
  };
  for (const auto& [text, message] : rows) EXPECT_THAT(reading_error(text), ::testing::StartsWith("m.fzn:" + message));
}

}  // namespace
}  // namespace putlog::testing
