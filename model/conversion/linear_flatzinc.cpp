#include "model/conversion/linear_flatzinc.hpp"

#include <algorithm>
#include <set>

namespace putlog::conversion {
namespace {

class ProgramWriter {
 public:
  ProgramWriter(const LinearProgram& program, const Source& source) : program_(program), source_(source) {}

  FlatProgram write() {
    name_columns();
    define_continuous_columns();
    for (const ColumnId id : program_.columns.ids()) declare(id);
    // A column stays what its equation makes it, so `explain` cannot drop that.
    for (const auto& [id, number] : flat_.definitions) state(number);
    const std::string goal = state_objective();
    LineCounter lines(source_.text);
    for (std::size_t number = 0; number < program_.rows.size(); ++number) {
      const Row& row = program_.rows[number];
      if (defining_rows_.contains(number)) continue;
      constraints_ += fmt::format("%item\t{}\t{}\t{}\n", lines.line_at(row.offset), printable(row.name),
                                  printable(program_.describe(row)));
      state(number);
    }
    flat_.text += fmt::format("{}solve {}{};\n", constraints_, program_.has_doubles ? ":: putlog_decimals " : "", goal);
    return std::move(flat_);
  }

 private:
  using Row = LinearProgram::Row;
  using Column = LinearProgram::Column;

  static bool is_plain(std::string_view name) {
    constexpr std::array keywords{"array",    "bool", "constraint", "false",   "float", "infinity", "int",  "maximize",
                                  "minimize", "of",   "predicate",  "satisfy", "set",   "solve",    "true", "var"};
    return std::isalpha(static_cast<unsigned char>(name.front())) != 0 && std::ranges::all_of(name, is_in_name) &&
           !is_introduced(name) && std::ranges::count(keywords, name) == 0;
  }
  static bool is_in_name(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

  void name_columns() {
    NameMap<bool> taken;
    for (const Column& column : program_.columns) {
      std::string name = column.name;
      if (!is_plain(name)) {
        std::ranges::replace_if(name, std::not_fn(is_in_name), '_');
        if (!is_plain(name)) name.insert(0, "v_");
        while (program_.column_names.contains(name) || taken.contains(name))
          name += fmt::format("_{}", flat_.names.size());
        taken[name] = true;
      }
      flat_.names.push_back(std::move(name));
    }
  }

  Sum sum_of(const LinearProgram::Terms& terms, const Rational& factor = 1) const {
    Sum sum;
    for (const auto& [coefficient, id] : terms) {
      if (flat_.denominators[id] != 0) sum.emplace_back(factor * coefficient / flat_.denominators[id], flat_.names[id]);
    }
    return sum;
  }

  /// Until it is defined, a column's denominator is zero.
  void define_continuous_columns() {
    IdVector<ColumnId, std::vector<std::size_t>> equations(program_.columns.size());
    for (const Column& column : program_.columns) {
      const bool is_fixed = column.lower && column.lower == column.upper;
      flat_.denominators.push_back(column.is_integer ? 1 : is_fixed ? column.lower->get_den() : 0);
    }
    std::vector<std::size_t> pending;
    for (std::size_t number = program_.rows.size(); number-- > 0;) {
      const Row& row = program_.rows[number];
      if (row.lower != row.upper || row.indicator) continue;
      pending.push_back(number);
      for (const auto& [coefficient, id] : row.terms) equations[id].push_back(number);
    }
    while (!pending.empty()) {
      const std::optional<ColumnId> defined = define_by(pending.back());
      pending.pop_back();
      if (defined) pending.insert(pending.end(), equations[*defined].begin(), equations[*defined].end());
    }
  }

  std::optional<ColumnId> define_by(std::size_t number) {
    const Row& row = program_.rows[number];
    std::optional<ColumnId> open;
    Rational weight;
    for (const auto& [coefficient, id] : row.terms) {
      if (flat_.denominators[id] != 0 || coefficient == 0) continue;
      if (open.value_or(id) != id) return std::nullopt;
      open = id;
      weight += coefficient;
    }
    if (!open || weight == 0) return std::nullopt;
    flat_.denominators[*open] = denominator_of(sum_of(row.terms, 1 / weight), *row.lower / weight);
    integer_text(flat_.denominators[*open], {&source_, row.offset});
    flat_.definitions.emplace_back(*open, number);
    defining_rows_.insert(number);
    return open;
  }

  void declare(ColumnId id) {
    const Column& column = program_.columns[id];
    const mpz_class& denominator = flat_.denominators[id];
    const Place place{&source_, column.offset};
    if (denominator == 0) {
      throw place.error(
          fmt::format("the column {} is continuous, and no equation makes it a sum of integer ones; declare it "
                      "integer, in a unit that is fine enough",
                      printable(column.name)));
    }
    if (column.upper && *column.upper < 0 && !column.has_stated_lower)
      throw place.error(fmt::format("solvers differ on the lower bound of {}, whose upper one is negative; state it",
                                    printable(column.name)));
    std::optional<mpz_class> lower, upper;
    if (column.lower) lower = -floor_of(-*column.lower * denominator);
    if (column.upper) upper = floor_of(*column.upper * denominator);
    if (column.may_be_zero) {
      const std::string is_on = introduce("bool");
      constraints_ += fmt::format("constraint int_ne_reif({},0,{});\n", flat_.names[id], is_on);
      state(Row{"", column.offset, {{1, id}}, column.lower, column.upper}, is_on);
      if (lower) lower = std::min<mpz_class>(*lower, 0);
      if (upper) upper = std::max<mpz_class>(*upper, 0);
    }
    flat_.text += fmt::format("var {}: {} :: output_var", range_text(lower, upper, place), flat_.names[id]);
    if (flat_.names[id] != column.name)
      flat_.text += fmt::format(" :: putlog_name(\"{}\")", replaced(replaced(column.name, "\\", "\\\\"), "\"", "\\\""));
    flat_.text +=
        denominator == 1 ? ";\n" : fmt::format(" :: putlog_unit(1,0,{});\n", integer_text(denominator, place));
  }

  std::string introduce(std::string_view type) {
    std::string name = fmt::format("X_INTRODUCED_{}_", introduced_++);
    flat_.text += fmt::format("var {}: {};\n", type, name);
    return name;
  }

  void state(std::size_t number) {
    const Row& row = program_.rows[number];
    if (!row.indicator) return state(row, "");
    const auto [id, value] = *row.indicator;
    const std::string is_on = introduce("bool");
    const Place place{&source_, row.offset};
    constraints_ +=
        fmt::format("constraint {};\n", linear_call(sum_of({{1, id}}), "eq", value ? 1 : 0, place, "_reif", is_on));
    state(row, is_on);
  }

  void state(const Row& row, std::string_view condition) {
    const auto add = [&](int sign, std::string_view relation, const Rational& limit) {
      constraints_ += fmt::format("constraint {};\n",
                                  linear_call(sum_of(row.terms, sign), relation, sign * limit, {&source_, row.offset},
                                              condition.empty() ? "" : "_imp", condition));
    };
    if (row.upper) add(1, row.lower == row.upper ? "eq" : "le", *row.upper);
    if (row.lower && row.lower != row.upper) add(-1, "le", *row.lower);
  }

  /// Gives the end of the solve item.
  std::string state_objective() {
    if (!program_.has_objective()) return "satisfy";
    const Place place{&source_, program_.objective.offset};
    Sum sum = sum_of(program_.objective.terms);
    const Rational step = step_of(sum), &constant = program_.objective_constant;
    const std::string objective = sum.emplace_back(-step, introduce("int")).second;
    constraints_ += fmt::format("constraint {};\n", linear_call(sum, "eq", 0, place));
    const mpz_class denominator = lcm(step.get_den(), constant.get_den());
    return fmt::format(":: putlog_unit({},{},{}) {} {}", integer_text(floor_of(step * denominator), place),
                       integer_text(floor_of(constant * denominator), place), integer_text(denominator, place),
                       program_.is_maximised ? "maximize" : "minimize", objective);
  }

  const LinearProgram& program_;
  const Source& source_;
  FlatProgram flat_;
  std::string constraints_;
  std::set<std::size_t> defining_rows_;
  std::size_t introduced_ = 0;
};

}  // namespace

FlatProgram flatzinc_of(const LinearProgram& program, const Source& source) {
  return ProgramWriter(program, source).write();
}

}  // namespace putlog::conversion
