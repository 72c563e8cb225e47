#include "checker/goals.hpp"

#include "model/flatzinc/syntax.hpp"
#include "model/read_model.hpp"

namespace putlog {
namespace {

using flatzinc::Expression;

struct StatedGoal {
  Goal sense;
  std::string operand;  // A variable's name, or a number.
  std::optional<VarId> var;
  bool is_boolean;
};

std::optional<StatedGoal> goal_in(const Expression& call, const Model& model) {
  const auto is_among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, call.text) > 0;
  };
  const bool is_minimised = is_among({"min_goal", "int_min_goal", "float_min_goal"});
  if (call.items.size() != 1 || !(is_minimised || is_among({"max_goal", "int_max_goal", "float_max_goal", "sat_goal"})))
    return std::nullopt;
  const Goal sense = is_minimised ? Goal::minimize : Goal::maximize;
  const Expression& operand = call.items.front();
  if (operand.is_number()) return StatedGoal{sense, std::to_string(operand.number), {}, false};
  const std::optional<VarId> var =
      operand.kind == Expression::Kind::name ? model.find_variable(operand.text) : std::nullopt;
  return var ? std::optional(StatedGoal{sense, std::string(operand.text), var, call.text == "sat_goal"}) : std::nullopt;
}

struct SolveItem {
  explicit SolveItem(const Model& model) {
    if (model.goal != Goal::satisfy || !model.solve_offset) return;
    const Source item{model.source.name, model.source.text.substr(*model.solve_offset)};
    flatzinc::Parser parser(item);
    parser.expect("solve");
    const std::size_t start = parser.offset();
    const std::vector<Expression> all = parser.annotations();
    annotations = item.text.substr(start, parser.offset() - start);
    const auto is_hierarchy = [](const Expression& each) { return each.is_named("goal_hierarchy"); };
    const auto hierarchy = std::ranges::find_if(all, is_hierarchy);
    if (std::ranges::count_if(all, is_hierarchy) != 1 || hierarchy->items.size() != 1) return;
    for (const Expression& call : hierarchy->items.front().items) {
      const std::optional<StatedGoal> goal = goal_in(call, model);
      if (!goal) {
        goals.clear();
        return;
      }
      goals.push_back(*goal);
    }
  }

  std::string annotations;
  std::vector<StatedGoal> goals;
};

}  // namespace

bool has_goals(const Model& model) { return !SolveItem(model).goals.empty(); }

std::string goal_suffix(std::size_t number) { return fmt::format(".goal-{}", number); }

std::vector<CheckedGoal> check_goals(const Subject& subject, FunctionRef<Answer(std::size_t, const Subject&)> check) {
  const Model& model = *subject.model;
  const SolveItem item(model);
  std::vector<CheckedGoal> checked;
  std::string text = model.source.text.substr(0, model.solve_offset.value_or(0));
  for (const auto& [sense, operand, var, is_boolean] : item.goals) {
    const Unit unit = var && model.units.contains(*var) ? model.units.at(*var) : Unit{};
    const std::string objective = is_boolean ? fmt::format("X_INTRODUCED_GOAL_{}_", checked.size()) : operand;
    if (is_boolean) text += fmt::format("var 0..1: {0};\nconstraint bool2int({1},{0});\n", objective, operand);
    const std::string own =
        fmt::format("{}solve :: putlog_unit({},{},{}) {} {} {};\n", text, unit.multiplier, unit.offset,
                    unit.denominator, item.annotations, sense == Goal::minimize ? "minimize" : "maximize", objective);
    Subject goal{.model = std::make_shared<const Model>(parse_model({model.source.name, own}, model.edition)),
                 .custody = subject.custody};
    const Answer answer = check(checked.size() + 1, goal);
    if (!answer.objective) break;
    checked.push_back({std::move(goal), answer, var, item.goals.size()});
    if (answer.status != Status::optimal) break;
    text += fmt::format("constraint int_eq({},{});\n", objective, *answer.objective);
  }
  return checked;
}

void add_goals(Verdict& verdict, const Model& model, std::vector<CheckedGoal> goals) {
  const std::optional<Assignment>& solution = verdict.answer.solution;
  for (const CheckedGoal& goal : goals) {
    if (verdict.answer.status != Status::sat || !solution ||
        (goal.var && (*solution)[*goal.var] != goal.answer.objective))
      throw NotCertified("{}: the solution does not have the values that were checked for the goals",
                         model.source.name);
  }
  verdict.goals = std::move(goals);
}

}  // namespace putlog
