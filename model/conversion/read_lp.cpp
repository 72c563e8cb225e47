// The LP form of CPLEX. A keyword counts only at the start of a line.
#include <algorithm>

#include "model/conversion/doubles.hpp"
#include "model/conversion/linear_program.hpp"

namespace putlog::conversion {
namespace {

struct LpToken {
  enum class Kind { end, name, number, sign, relation, colon, arrow };

  Kind kind = Kind::end;
  std::string_view text = {};
  bool starts_line = false;
};

std::size_t length_of_number(std::string_view text) {
  const std::size_t plain = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::string_view rest = text.substr(plain);
  if (!rest.starts_with('e') && !rest.starts_with('E')) return plain;
  const std::size_t first = rest.find_first_of("+-") == 1 ? 2 : 1;
  const std::size_t end = std::min(rest.find_first_not_of("0123456789", first), rest.size());
  return end > first ? plain + end : plain;
}

LpToken token_at(std::string_view text) {
  using enum LpToken::Kind;
  if (text.starts_with("->")) return {arrow, text.substr(0, 2)};
  if (text[0] == '+' || text[0] == '-') return {sign, text.substr(0, 1)};
  if (text[0] == ':') return {colon, text.substr(0, 1)};
  if (text[0] == '<' || text[0] == '=' || text[0] == '>')
    return {relation, text.substr(0, text.find_first_not_of("<=>"))};
  if (const std::size_t length = text[0] == 'e' || text[0] == 'E' ? 0 : length_of_number(text))
    return {number, text.substr(0, length)};
  const std::string_view semis = "semi-continuous";
  if (lower_case(text.substr(0, semis.size())) == semis) return {name, text.substr(0, semis.size())};
  return {name, text.substr(0, text.find_first_of(" \t\n\\+-:<=>*^"))};
}

/// The last two mark the end.
std::vector<LpToken> tokens_of(const Source& source) {
  const std::string_view text = source.text;
  std::vector<LpToken> tokens;
  bool starts_line = true;
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t", at)) < text.size();) {
    if (text[at] == '\n' || text[at] == '\\') {
      at = std::min(text.find('\n', at), text.size()) + 1;
      starts_line = true;
    } else if (text[at] == '[' || text[at] == '*' || text[at] == '^') {
      throw source.error_at(at, "products are not supported; putlog takes linear rows, with terms such as 2 x");
    } else {
      at += tokens.emplace_back(token_at(text.substr(at))).text.size();
      tokens.back().starts_line = std::exchange(starts_line, false);
    }
  }
  tokens.resize(tokens.size() + 2, {LpToken::Kind::end, text.substr(text.size()), true});
  return tokens;
}

class LpReader {
 public:
  explicit LpReader(const Source& source) : source_(source), tokens_(tokens_of(source)) {}

  LinearProgram read() {
    program_.has_doubles = has_printed_doubles(source_.text);
    const Section sense = take_section();
    if (sense != Section::minimize && sense != Section::maximize) throw error("expected Minimize or Maximize");
    program_.is_maximised = sense == Section::maximize;
    program_.objective = start_row();
    program_.objective_constant = read_sum(program_.objective.terms);
    for (Section section{}; (section = take_section()) != Section::end;) {
      if (section < Section::rows) throw error("expected Subject To, Bounds, General, Binary or End");
      while (next().kind != Kind::end && section_here().first == Section::none) read_entry(section);
    }
    if (next().kind != Kind::end) throw error("expected nothing after End");
    for (const ColumnId id : binaries_) {
      LinearProgram::Column& column = program_.columns[id];
      column.lower = std::max<Rational>(column.lower.value_or(0), 0);
      column.upper = std::min<Rational>(column.upper.value_or(1), 1);
    }
    return std::move(program_);
  }

 private:
  using Kind = LpToken::Kind;
  using Row = LinearProgram::Row;
  enum class Section { none, minimize, maximize, rows, bounds, general, binary, semi, end };
  enum class Relation { at_most, equal, at_least };

  const LpToken& next(std::size_t ahead = 0) const { return tokens_[std::min(at_ + ahead, tokens_.size() - 1)]; }
  Place here() const { return {&source_, static_cast<std::size_t>(next().text.data() - source_.text.data())}; }
  InputError error(std::string_view cause) const {
    return here().error(fmt::format("{}{}", cause, next().kind == Kind::end ? ", but the file ends" : ""));
  }
  bool accept(Kind kind) { return next().kind == kind && (++at_, true); }

  /// With the number of its words.
  std::pair<Section, std::size_t> section_here() const {
    using enum Section;
    if (next().kind != Kind::name || !next().starts_line || next(1).kind == Kind::colon) return {none, 0};
    const std::string word = lower_case(next().text), two = word + " " + lower_case(next(1).text);
    const auto is_among = [&](std::initializer_list<std::string_view> words) {
      return std::ranges::count(words, word) > 0;
    };
    if (two == "subject to" || two == "such that") return {rows, 2};
    if (word == "sos" || two == "lazy constraints" || two == "user cuts" || two == "general constraints")
      throw error("this section is not supported; putlog takes linear rows and indicators");
    const Section section = is_among({"min", "minimize", "minimise", "minimum"})              ? minimize
                            : is_among({"max", "maximize", "maximise", "maximum"})            ? maximize
                            : is_among({"st", "s.t.", "st."})                                 ? rows
                            : is_among({"bound", "bounds"})                                   ? bounds
                            : is_among({"gen", "general", "generals", "integer", "integers"}) ? general
                            : is_among({"bin", "binary", "binaries"})                         ? binary
                            : is_among({"semi", "semis", "semi-continuous"})                  ? semi
                            : word == "end"                                                   ? end
                                                                                              : none;
    if (section == none || !program_.column_names.contains(next().text) || next(1).kind == Kind::end)
      return {section, 1};
    if (next(1).kind == Kind::relation || lower_case(next(1).text) == "free" || section == end) return {none, 0};
    throw error("this is a keyword and a variable too; rename the variable");
  }

  Section take_section() {
    const auto [section, words] = section_here();
    at_ += words;
    return section;
  }

  bool is_at_variable() const {
    return next().kind == Kind::name && next(1).kind != Kind::colon && section_here().first == Section::none;
  }

  ColumnId read_variable() {
    if (!is_at_variable()) throw error("expected a variable");
    const ColumnId id = program_.column(next().text, here().offset);
    ++at_;
    return id;
  }

  void read_entry(Section section) {
    if (section == Section::rows) return read_row();
    if (section == Section::bounds) return read_bound();
    const ColumnId id = read_variable();
    (section == Section::semi ? program_.columns[id].may_be_zero : program_.columns[id].is_integer) = true;
    if (section == Section::binary) binaries_.push_back(id);
  }

  Row start_row() {
    Row row{"", here().offset};
    if (next().kind != Kind::colon && next(1).kind == Kind::colon) {
      row.name = next().text;
      at_ += 2;
    }
    return row;
  }

  /// Gives the constant.
  Rational read_sum(LinearProgram::Terms& terms) {
    Rational constant;
    for (bool is_first = true;
         next().kind == Kind::sign || (is_first && (next().kind == Kind::number || is_at_variable()));
         is_first = false) {
      Rational factor = 1;
      for (; next().kind == Kind::sign; ++at_) factor *= next().text == "-" ? -1 : 1;
      const bool has_number = next().kind == Kind::number;
      if (has_number) {
        const Limit number = program_.meant_by(parse_decimal(next().text), here());
        if (!number) throw error("expected a number");
        factor *= *number;
        ++at_;
      }
      has_number && !is_at_variable() ? void(constant += factor) : void(terms.emplace_back(factor, read_variable()));
    }
    return constant;
  }

  Relation read_relation() {
    const std::string_view text = next().kind == Kind::relation ? next().text : "";
    const bool is_less = text == "<" || text == "<=" || text == "=<",
               is_more = text == ">" || text == ">=" || text == "=>";
    if (!is_less && !is_more && text != "=" && text != "==") throw error("expected <=, >= or =");
    ++at_;
    return is_less ? Relation::at_most : is_more ? Relation::at_least : Relation::equal;
  }

  std::size_t length_of_sign() const { return next().kind == Kind::sign ? 1 : 0; }
  std::optional<Side> side_here() const {
    return parse_side(std::string(length_of_sign() > 0 ? next().text : "").append(next(length_of_sign()).text));
  }

  /// Reads a number, and limits the quantity by it. The relation is from the quantity to the number.
  void read_limit(Relation relation, Limit& lower, Limit& upper) {
    const std::optional<Side> side = side_here();
    if (!side) throw error("expected a number");
    if (relation != Relation::at_most) lower = program_.meant_by(side->as_lower(here()), here());
    if (relation != Relation::at_least) upper = program_.meant_by(side->as_upper(here()), here());
    at_ += length_of_sign() + 1;
  }

  /// As in `2 <= x`. Gives the relation from the quantity to the number, if there is such a start.
  std::optional<Relation> read_left_limit(Limit& lower, Limit& upper) {
    if (!side_here() || next(length_of_sign() + 1).kind != Kind::relation) return std::nullopt;
    const std::size_t number = std::exchange(at_, at_ + length_of_sign() + 1);
    const Relation written = read_relation();
    const Relation relation = written == Relation::equal     ? written
                              : written == Relation::at_most ? Relation::at_least
                                                             : Relation::at_most;
    const std::size_t rest = std::exchange(at_, number);
    read_limit(relation, lower, upper);
    at_ = rest;
    return relation;
  }

  /// Gives its relation, if there is one. There must be, unless there was a left limit.
  std::optional<Relation> read_right_limit(std::optional<Relation> left, Limit& lower, Limit& upper) {
    if (left && next().kind != Kind::relation) return std::nullopt;
    const Place place = here();
    const Relation relation = read_relation();
    if (left && (relation == *left || relation == Relation::equal || *left == Relation::equal))
      throw place.error("the two relations of a range must be alike, and not equations");
    read_limit(relation, lower, upper);
    return relation;
  }

  void read_row() {
    if (!next().starts_line && next(1).kind != Kind::colon && !program_.rows.empty())
      throw error("expected a new line or a row's name; the right-hand side is one number");
    Row row = start_row();
    if (next(1).text == "=" && (next(2).text == "0" || next(2).text == "1") && next(3).kind == Kind::arrow) {
      const bool value = next(2).text == "1";
      row.indicator = {read_variable(), value};
      at_ += 3;
    }
    // In `0 >= 3` the first number is an empty sum, and the next row is none of its business.
    const std::size_t start = at_;
    std::optional<Relation> left = read_left_limit(row.lower, row.upper);
    if (left && side_here() && next(length_of_sign() + 1).starts_line)
      std::tie(at_, left, row.lower, row.upper) = std::tuple(start, std::nullopt, Limit(), Limit());
    const Rational constant = read_sum(row.terms);
    read_right_limit(left, row.lower, row.upper);
    for (Limit* const limit : {&row.lower, &row.upper}) {
      if (*limit) **limit -= constant;
    }
    if (row.lower || row.upper) program_.rows.push_back(std::move(row));
  }

  void read_bound() {
    Limit lower, upper;
    const std::optional<Relation> left = read_left_limit(lower, upper);
    LinearProgram::Column& column = program_.columns[read_variable()];
    const bool is_free = !left && lower_case(next().text) == "free" && accept(Kind::name);
    for (const std::optional<Relation> relation :
         {left, is_free ? Relation::equal : read_right_limit(left, lower, upper)}) {
      if (relation && relation != Relation::at_most)
        std::tie(column.lower, column.has_stated_lower) = std::pair(lower, true);
      if (relation && relation != Relation::at_least) column.upper = upper;
    }
  }

  const Source& source_;
  std::vector<LpToken> tokens_;
  std::size_t at_ = 0;
  LinearProgram program_;
  std::vector<ColumnId> binaries_;
};

}  // namespace

LinearProgram read_lp(const Source& source) { return LpReader(source).read(); }

}  // namespace putlog::conversion
