#include "encoders/pb/formula.hpp"

#include "support/error.hpp"
#include "support/limits.hpp"

namespace putlog::pb {

std::string short_name(std::size_t number) {
  // The capital keeps a name apart from the keywords of a proof's rules.
  constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
  constexpr std::size_t capitals = 26;
  std::string name(1, alphabet[number % capitals]);
  for (std::size_t rest = number / capitals + 1; rest > 0; rest = (rest - 1) / alphabet.size()) {
    name += alphabet[(rest - 1) % alphabet.size()];
  }
  return name;
}

Variable Formula::add_variable(std::string name) {
  if (names_.size() == limits::formula_rows) {
    throw InputError("the formula has more variables than the limit of {}", limits::formula_rows);
  }
  if (name.empty()) name = short_name(names_.size());
  longest_name_ = std::max(longest_name_, name.size());
  return names_.add(std::move(name));
}

void Formula::set_objective(const Inequality& objective, bool as_maximum) {
  line_ = as_maximum ? "max: " : "min: ";
  Inequality stated = objective;
  if (as_maximum) {
    for (Term& term : stated.terms) term.coefficient = -term.coefficient;
    stated.degree = -stated.degree;
  }
  append_terms(stated);
  if (stated.degree != 0) (-stated.degree).append_to(line_);
  line_ += " ;\n";
  write_line();
}

void Formula::require_room_for(__int128 rows) const {
  if (rows_ + rows > limits::formula_rows) {
    throw InputError("the formula has more rows than the limit of {}", limits::formula_rows);
  }
}

Line Formula::add(FunctionRef<Inequality()> make) {
  require_room_for(1);
  const auto line = id_at<Line>(++rows_);
  if (is_wanted_ && !is_wanted_(line)) {
    ++unwanted_rows_;
  } else if (file_ != nullptr) {
    const Inequality inequality = make();
    append_terms(inequality);
    line_ += ">= ";
    inequality.degree.append_to(line_);
    line_ += ";\n";
    write_line();
  }
  return line;
}

void Formula::add_comment(std::string_view text) {
  // VeriPB drops the rest of a formula at the first line that is not UTF-8.
  line_ = "* ";
  for (const char c : text) line_ += c >= ' ' && c <= '~' ? c : '?';
  line_ += '\n';
  write_line();
}

void Formula::copy(std::string_view text) {
  if (file_ != nullptr) file_->write(text);
  is_mid_line_ = !text.ends_with('\n');
}

void Formula::append(std::string& text, Literal literal) const {
  if (is_negated(literal)) text += '~';
  text += name(variable_of(literal));
}

void Formula::append_terms(const Inequality& inequality) {
  for (const auto& [coefficient, literal] : inequality.terms) {
    coefficient.append_to(line_);
    line_ += ' ';
    append(line_, literal);
    line_ += ' ';
  }
}

void Formula::write_line() {
  if (std::exchange(is_mid_line_, false)) line_.insert(0, 1, '\n');
  if (file_ != nullptr) file_->write(line_);
  line_.clear();
}

}  // namespace putlog::pb
