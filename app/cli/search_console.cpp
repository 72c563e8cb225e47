#include "app/cli/search_console.hpp"

#include "app/cli/json.hpp"
#include "app/cli/options.hpp"
#include "app/cli/report.hpp"
#include "model/solutions.hpp"
#include "scaffold/reductions/reduced_model.hpp"

namespace putlog::cli {
namespace {

std::string format_statistics(const Model& model, const SolveResult& result, double seconds) {
  std::string text;
  const auto add = [&](std::string_view name, const auto& value) {
    text += fmt::format("%%%mzn-stat: {}={}\n", name, value);
  };
  add("nodes", result.statistics.decisions);
  add("failures", result.statistics.conflicts);
  add("propagations", result.statistics.propagations);
  add("restarts", result.statistics.restarts);
  add("nSolutions", result.statistics.solutions);
  if (result.bound) {
    add("objective", in_unit(model.objective_unit, (*result.last_solution)[model.objective]).dump());
    add("objectiveBound", in_unit(model.objective_unit, result.bound).dump());
  }
  add("solveTime", fmt::format("{:.3f}", seconds));
  return text + "%%%mzn-stat-end\n";
}

std::string_view final_marker(const Model& model, const SolveResult& result) {
  if (!result.last_solution) return result.is_complete ? unsatisfiable_line : unknown_line;
  return result.is_complete && !model.may_be_unbounded_at(*result.last_solution) ? search_complete_line : "";
}

std::string describe_symmetries(const Model& model) {
  const std::span<const opb::Reduction> reductions = opb::reductions_of(model);
  const auto order = std::ranges::find(reductions, opb::Reduction::Kind::order, &opb::Reduction::kind);
  if (order == reductions.end()) return "% note: no symmetry is broken, since the formula has none\n";
  const auto symmetries = std::ranges::count(reductions, opb::Reduction::Kind::symmetry, &opb::Reduction::kind);
  const HashMap<VarId, std::string> names = names_for_user(model);
  const VarId first = var_of(order->literals.front());
  return fmt::format("% note: {} {} broken, by an order on {} variables that starts with {}\n", symmetries,
                     symmetries == 1 ? "symmetry is" : "symmetries are", order->literals.size(),
                     printable(names.contains(first) ? names.at(first) : model.variables[first].name));
}

std::string describe_progress(const Model& model, std::optional<Value> best, std::optional<Value> bound) {
  const Unit& unit = model.objective_unit;
  std::string text = best ? ", objective " + unit.exact(*best) : "";
  if (!bound) return text;
  text += ", bound " + unit.exact(*bound);
  return best && best != bound ? text + fmt::format(", gap {:.1f}%", percent_between(unit, *best, *bound)) : text;
}

}  // namespace

SearchConsole::SearchConsole(const Invocation& invocation, const SolveJob& job, Printing printing)
    : invocation_(invocation), job_(job), printing_(printing) {}

void SearchConsole::on_search_start(const Subject& subject, const Model& searched) {
  model_ = &searched;
  prints_each_ = searched.goal == Goal::satisfy || job_.search.all_solutions || job_.search.solution_limit ||
                 invocation_.has(intermediate_option);
  if (printing_ == Printing::flatzinc) print(describe_assumptions(searched));
  if (job_.presolving.break_symmetries && printing_ != Printing::nothing) print(describe_symmetries(searched));
  if (printing_ == Printing::output_item && subject.flattening) output_item_.emplace(subject.flattening);
  if (invocation_.has(verbose_option)) {
    print_error(fmt::format("{} variables, {} constraints\n", searched.variables.size(), searched.constraints.size()));
  }
  progress_.emplace("solving");
  if (!stop_on_signal_) stop_on_signal_.emplace();
  started_ = job_.limit.elapsed();
}

void SearchConsole::on_solution(const Assignment& values) {
  progress_->erase();
  if (model_->goal != Goal::satisfy) best_ = values[model_->objective];
  if (invocation_.has(verbose_option))
    print_error(
        fmt::format("{:.3f} s: a solution{}\n", job_.limit.elapsed(), describe_progress(*model_, best_, bound_)));
  if (printing_ != Printing::nothing && prints_each_) print(format_solution(*model_, values));
}

bool SearchConsole::should_stop_search(const SolveStatistics& statistics) {
  // The searches for several goals come before the one that is shown.
  if (!stop_on_signal_) stop_on_signal_.emplace();
  if (!progress_) return StopOnSignal::is_asked();
  bound_ = statistics.bound;
  if (const double now = job_.limit.elapsed(); now >= next_report_) {
    next_report_ = now + 0.05;
    flush_output();
    const std::string detail = fmt::format("{} conflicts, {} solutions{}", statistics.conflicts, statistics.solutions,
                                           describe_progress(*model_, best_, bound_));
    job_.limit.seconds() ? progress_->show(now / *job_.limit.seconds(), detail) : progress_->show_detail(detail);
  }
  return StopOnSignal::is_asked();
}

void SearchConsole::on_search_end(const SolveResult& result) {
  progress_.reset();
  if (printing_ != Printing::nothing) {
    if (result.last_solution && !prints_each_) print(format_solution(*model_, *result.last_solution));
    print(final_marker(*model_, result));
  }
  if (printing_ == Printing::flatzinc && result.last_solution && model_->may_be_unbounded_at(*result.last_solution)) {
    print("% this solution is at the edge of an assumed range; the objective may be unbounded\n");
  }
  if (invocation_.has(statistics_option)) {
    (printing_ != Printing::nothing ? print
                                    : print_error)(format_statistics(*model_, result, job_.limit.elapsed() - started_));
  }
  flush_output();
  stop_on_signal_.reset();
}

void SearchConsole::finish(const Model& model, const std::optional<Assignment>& solution) {
  if (!output_item_ || output_item_->close()) return;
  print("% warning: MiniZinc failed on the model's output item, so any solution follows in FlatZinc's format\n");
  if (solution) print(format_solution(model, *solution));
}

}  // namespace putlog::cli
