// MPS. Its fixed form differs from the free one only in that names may hold blanks.
#include <algorithm>
#include <ranges>

#include "model/conversion/doubles.hpp"
#include "model/conversion/linear_program.hpp"

namespace putlog::conversion {
namespace {

class MpsReader {
 public:
  MpsReader(const Source& source, bool is_fixed) : source_(source), is_fixed_(is_fixed) {}

  LinearProgram read() {
    program_.has_doubles = has_printed_doubles(source_.text);
    for (const auto range : std::string_view(source_.text) | std::views::split('\n')) {
      line_ = {range.begin(), range.end()};
      fields_ = words_of(line_);
      // PuLP says this, and nothing else, of a maximum.
      if (line_.starts_with("*SENSE:Max") && section_.empty()) program_.is_maximised = true;
      if (fields_.empty() || line_.starts_with('*')) continue;
      if (section_ == "endata") throw error(0, "expected nothing after ENDATA");
      if (!start_section()) read_entry();
    }
    if (section_ != "endata") throw source_.error_at(source_.text.size(), "expected ENDATA, but the file ends");
    for (const ColumnId id : program_.columns.ids()) {
      if (program_.columns[id].is_integer && !is_bounded_.contains(id)) program_.columns[id].upper = 1;
    }
    std::erase_if(program_.rows, [](const Row& row) { return !row.lower && !row.upper; });
    return std::move(program_);
  }

  /// How far it got.
  const char* place() const { return line_.data(); }

 private:
  using Row = LinearProgram::Row;
  struct RowState {
    char kind;
    std::size_t number;  // Among the program's, unless it is the objective.
    bool has_side = false, has_range = false;
  };

  static std::vector<std::string_view> words_of(std::string_view line) {
    std::vector<std::string_view> words;
    for (std::size_t end = 0, start = 0; (start = line.find_first_not_of(" \t", end)) != std::string_view::npos;)
      words.push_back(line.substr(start, (end = line.find_first_of(" \t", start)) - start));
    return words;
  }

  /// Those that are not blank. What lies between the fields would be lost, and so is refused.
  void read_fixed_fields() {
    fields_.clear();
    for (const auto& [first, width] : {std::pair(1U, 3U), {4, 10}, {14, 10}, {24, 15}, {39, 10}, {49, UINT32_MAX}}) {
      const std::string_view field = line_.substr(std::min<std::size_t>(first, line_.size()), width);
      const std::size_t start = field.find_first_not_of(' ');
      if (start == std::string_view::npos) continue;
      fields_.push_back(field.substr(start, field.find_last_not_of(' ') + 1 - start));
      if (line_[first - 1] != ' ') throw error(fields_.size() - 1, "this is not within a field of fixed MPS");
    }
  }

  Place place_of(std::size_t field) const {
    const char* const at = field < fields_.size() ? fields_[field].data() : line_.data() + line_.size();
    return {&source_, static_cast<std::size_t>(at - source_.text.data())};
  }
  InputError error(std::size_t field, std::string_view cause) const { return place_of(field).error(cause); }

  void expect_fields(std::initializer_list<std::size_t> counts, std::string_view what) const {
    if (std::ranges::count(counts, fields_.size()) == 0) throw error(0, fmt::format("expected {}", what));
  }

  /// In the free form an entry may start in the first column too, but then it has several words.
  bool start_section() {
    if (fields_.front().data() != line_.data()) return false;
    const std::string word = lower_case(fields_.front());
    const auto is_among = [&](std::initializer_list<std::string_view> words) {
      return std::ranges::count(words, word) > 0;
    };
    const bool takes_word =
        is_among({"objsense", "objname", "qcmatrix", "qsection", "csection"}) || (word == "name" && section_.empty());
    if ((fields_.size() > 1 && !takes_word) ||
        (section_ == "objsense" && (word.starts_with("max") || word.starts_with("min"))))
      return false;
    if (!is_among(
            {"name", "objsense", "objname", "rows", "columns", "rhs", "ranges", "bounds", "indicators", "endata"}))
      throw error(0, fmt::format("the section {} is not supported; putlog takes linear rows and indicators",
                                 printable(fields_.front())));
    section_ = word;
    set_name_.reset();
    fields_.erase(fields_.begin());
    if (!fields_.empty() && word != "name") read_entry();
    return true;
  }

  void read_entry() {
    if (section_ == "objsense") return read_sense();
    if (section_ == "objname") return void(objective_name_ = fields_.front());
    if (is_fixed_) read_fixed_fields();
    if (section_ == "rows") return read_row();
    if (section_ == "columns") return read_column();
    if (section_ == "rhs" || section_ == "ranges") return read_sides();
    if (section_ == "bounds") return read_bound();
    if (section_ == "indicators") return read_indicator();
    throw error(0, "expected a section of MPS, such as ROWS");
  }

  void read_sense() {
    const std::string word = lower_case(fields_.front());
    program_.is_maximised = word == "max" || word == "maximize" || word == "maximise";
    if (fields_.size() > 1 || !(program_.is_maximised || word == "min" || word == "minimize" || word == "minimise"))
      throw error(0, "expected MAX or MIN");
  }

  void read_row() {
    expect_fields({2}, "a row's type and its name");
    const std::string kind = lower_case(fields_[0]);
    if (kind.size() > 1 || kind.find_first_of("nleg") != 0) throw error(0, "expected the type N, L, E or G");
    Row row{std::string(fields_[1]), place_of(1).offset};
    if (kind == "n" && objective_name_.empty()) objective_name_ = fields_[1];
    if (kind == "g" || kind == "e") row.lower = 0;
    if (kind == "l" || kind == "e") row.upper = 0;
    if (!rows_.emplace(row.name, RowState{kind[0], program_.rows.size()}).second)
      throw error(1, "this row is declared twice");
    if (kind != "n" && row.name == objective_name_) throw error(0, "the objective must have the type N");
    row.name == objective_name_ ? void(program_.objective = row) : program_.rows.push_back(row);
  }

  RowState& state_at(std::size_t field) {
    const auto found = rows_.find(fields_[field]);
    if (found == rows_.end()) throw error(field, fmt::format("there is no row {}", printable(fields_[field])));
    return found.value();
  }
  Row& row_at(std::size_t field) {
    const std::size_t number = state_at(field).number;
    return fields_[field] == objective_name_ ? program_.objective : program_.rows[number];
  }
  ColumnId column_at(std::size_t field) const {
    const auto found = program_.column_names.find(fields_[field]);
    if (found == program_.column_names.end())
      throw error(field, fmt::format("there is no column {}", printable(fields_[field])));
    return found->second;
  }
  Side side_at(std::size_t field) const {
    if (const std::optional<Side> side = parse_side(fields_[field]))
      return {program_.meant_by(side->number, place_of(field)), side->is_negative};
    throw error(field, "expected a number");
  }
  Rational number_at(std::size_t field) const {
    if (const Limit number = side_at(field).number) return *number;
    throw error(field, "expected a finite number");
  }

  void read_column() {
    if (!objective_name_.empty() && program_.objective.name.empty()) throw error(0, "no row is called as OBJNAME says");
    if (fields_.size() == 3 && fields_[1] == "'MARKER'") {
      if (fields_[2] != "'INTORG'" && fields_[2] != "'INTEND'") throw error(2, "expected 'INTORG' or 'INTEND'");
      return void(are_integers_ = fields_[2] == "'INTORG'");
    }
    expect_fields({3, 5}, "a column, and one or two rows with their coefficients");
    const ColumnId id = program_.column(fields_[0], place_of(0).offset);
    if (id != program_.columns.ids().back()) throw error(0, "this column's entries must stand together");
    program_.columns[id].is_integer = are_integers_;
    for (std::size_t field = 1; field < fields_.size(); field += 2) {
      LinearProgram::Terms& terms = row_at(field).terms;
      if (!terms.empty() && terms.back().second == id) throw error(field, "this coefficient is given twice");
      terms.emplace_back(number_at(field + 1), id);
    }
  }

  /// A file may hold several sets of sides or bounds, for a solver's user to choose from.
  void take_set_name(std::size_t field) {
    if (std::exchange(set_name_, fields_[field]).value_or(fields_[field]) != fields_[field])
      throw error(field, "a second set in one section is not supported");
    fields_.erase(fields_.begin() + static_cast<std::ptrdiff_t>(field));
  }

  void read_sides() {
    expect_fields({2, 3, 4, 5}, "one or two rows with their numbers");
    if (fields_.size() % 2 == 1) take_set_name(0);
    for (std::size_t field = 0; field < fields_.size(); field += 2) {
      RowState& state = state_at(field);
      if (state.has_range || std::exchange(section_ == "rhs" ? state.has_side : state.has_range, true))
        throw error(field, "a row takes one right-hand side, and then one range");
      section_ == "rhs" ? set_side(field, state.kind) : set_range(field, state.kind);
    }
  }

  void set_side(std::size_t field, char kind) {
    Row& row = row_at(field);
    if (&row == &program_.objective) program_.objective_constant = -number_at(field + 1);
    if (kind == 'g' || kind == 'e') row.lower = side_at(field + 1).as_lower(place_of(field + 1));
    if (kind == 'l' || kind == 'e') row.upper = side_at(field + 1).as_upper(place_of(field + 1));
  }

  void set_range(std::size_t field, char kind) {
    Row& row = row_at(field);
    const auto [range, is_negative] = side_at(field + 1);
    const bool extends_down = kind == 'l' || (kind == 'e' && is_negative);
    const Limit fixed = extends_down ? row.upper : row.lower;
    if (!fixed) throw error(field, "this row has no side for a range to start from");
    (extends_down ? row.lower : row.upper) = range ? Limit(*fixed + (extends_down ? -1 : 1) * abs(*range)) : Limit();
  }

  void read_bound() {
    expect_fields({2, 3, 4}, "a bound's type, its set, its column and its value");
    const std::string kind = lower_case(fields_[0]);
    const bool needs_value = kind != "fr" && kind != "mi" && kind != "pl" && kind != "bv";
    if (fields_.size() == 4 || (fields_.size() == 3 && !needs_value && program_.column_names.contains(fields_[2])))
      take_set_name(1);
    if (needs_value) expect_fields({3}, "a value for this bound");
    const ColumnId id = column_at(1);
    LinearProgram::Column& column = program_.columns[id];
    const auto is_among = [&](std::initializer_list<std::string_view> kinds) {
      return std::ranges::count(kinds, kind) > 0;
    };
    if (!is_among({"lo", "up", "fx", "fr", "mi", "pl", "bv", "li", "ui", "sc", "si"}))
      throw error(0, fmt::format("the bound type {} is not supported", printable(fields_[0])));
    if (fields_.size() > 2) side_at(2);
    if (is_among({"lo", "li", "fx"})) column.lower = side_at(2).as_lower(place_of(2));
    if (is_among({"up", "ui", "fx", "sc", "si"})) column.upper = side_at(2).as_upper(place_of(2));
    if (is_among({"fr", "mi"})) column.lower.reset();
    if (is_among({"fr", "pl"})) column.upper.reset();
    if (kind == "bv") std::tie(column.lower, column.upper) = std::pair(0, 1);
    column.has_stated_lower |= is_among({"lo", "li", "fx", "fr", "mi", "bv"});
    column.is_integer |= is_among({"bv", "li", "ui", "si"});
    column.may_be_zero |= is_among({"sc", "si"});
    is_bounded_[id] = true;
  }

  void read_indicator() {
    expect_fields({4}, "IF, a row, a column, and 0 or 1");
    Row& row = row_at(1);
    const Rational value = number_at(3);
    if (lower_case(fields_[0]) != "if" || (value != 0 && value != 1) || row.indicator || state_at(1).kind == 'n')
      throw error(0, "expected IF, a row that has no indicator yet, a column, and 0 or 1");
    row.indicator = {column_at(2), value == 1};
  }

  const Source& source_;
  bool is_fixed_;
  LinearProgram program_;
  NameMap<RowState> rows_;
  HashMap<ColumnId, bool> is_bounded_;
  std::string section_;
  std::string_view objective_name_, line_;
  std::optional<std::string_view> set_name_;
  std::vector<std::string_view> fields_;
  bool are_integers_ = false;
};

}  // namespace

LinearProgram read_mps(const Source& source) {
  MpsReader free_form(source, false), fixed_form(source, true);
  try {
    return free_form.read();
  } catch (const InputError& as_free) {
    try {
      return fixed_form.read();
    } catch (const InputError&) {
      if (fixed_form.place() > free_form.place()) throw;
      throw InputError("{}", as_free.what());
    }
  }
}

}  // namespace putlog::conversion
