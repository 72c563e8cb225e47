#include "justifiers/proof/fragment.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "support/error.hpp"

namespace putlog::pb {

enum class Fragment::Word : std::uint32_t {
  rup,
  pol,
  red,
  pbc,
  at_least,
  at_least_one,
  colon,
  negation,
  add,
  multiply,
  divide,
  saturate,
  maps_to,
  subproof,
  end,
  qed
};

namespace {

// In the order of `Word`. Every other token is written after a space.
constexpr std::array<std::string_view, 16> words = {"rup", "pol",     "red", "pbc", " >=", " >= 1", " :",
                                                    " ~",  " +",      " *",  " d",  " s",  " ->",   " : subproof\n",
                                                    ";\n", "qed : -1"};

constexpr std::size_t payload_limit = 1 << 29;

char* copy(char* out, std::string_view text) { return std::ranges::copy(text, out).out; }

char* write_number(char* out, std::uint64_t number) {
  constexpr int longest = 20;
  return std::to_chars(out, out + longest, number).ptr;
}

/// Whether "-distance" is shorter than the id itself.
bool is_shorter(std::uint64_t distance, std::uint64_t id) {
  std::uint64_t threshold = 100;
  for (; distance >= 10; distance /= 10) threshold *= 10;
  return id >= threshold;
}

/// To negate a claim, VeriPB adds one to the sum of its coefficients, in the narrowest type that holds that sum. Where
/// this overflows, twice the claim is shown and then halved. It takes a variable of 63 bits, as an assumed range has.
bool overflows_when_negated(const Inequality& claim) {
  Integer sum = 0;
  for (const auto& [coefficient, literal] : claim.terms) sum += coefficient.is_negative() ? -coefficient : coefficient;
  static const Integer widest = Integer::parse("170141183460469231731687303715884105727");
  return sum == Integer(INT64_MAX) || sum == widest;
}

Inequality doubled(Inequality claim) {
  for (auto& [coefficient, literal] : claim.terms) coefficient += Integer(coefficient);
  claim.degree += Integer(claim.degree);
  return claim;
}

}  // namespace

void Fragment::put(Word word) { put(Tag::word, index_of(word)); }

void Fragment::put(const Integer& number) {
  if (number.is_word() && static_cast<std::uint64_t>(number.word()) < payload_limit) {
    return put(Tag::number, static_cast<std::size_t>(number.word()));
  }
  std::string digits = " ";
  number.append_to(digits);
  put_text(std::move(digits));
}

void Fragment::put_text(std::string text) {
  put(Tag::text, texts_.size());
  longest_text_ = std::max(longest_text_, text.size());
  texts_.push_back(std::move(text));
}

void Fragment::put(const Inequality& inequality) {
  for (const auto& [coefficient, literal] : inequality.terms) {
    put(coefficient);
    put(Tag::literal, index_of(literal));
  }
  put(Word::at_least);
  put(inequality.degree);
}

void Fragment::put(Cut& cut) {
  for (const auto& [number, line, operation] : cut.instructions()) {
    switch (operation) {
      case Cut::Operation::push:
        put(Tag::line, index_of(line));
        if (number == 1) break;
        put(number);
        put(Word::multiply);
        break;
      case Cut::Operation::add: put(Word::add); break;
      case Cut::Operation::divide:
        put(number);
        put(Word::divide);
        break;
      case Cut::Operation::saturate: put(Word::saturate); break;
    }
  }
}

void Fragment::put_hints(std::span<const Line> hints) {
  for (const Line hint : hints) {
    if (hint != Line::none) put(Tag::line, index_of(hint));
  }
}

Line Fragment::end_line(Role role, std::size_t ids) {
  if (role != Role::imported) put(Word::end);
  if (formula_.row_count() + lines_.size() >= payload_limit || tokens_.size() > UINT32_MAX) {
    throw InputError("the justification of one part of the scaffold passes the limit on its size");
  }
  lines_.push_back({std::exchange(open_line_, size32(tokens_)), no_key, role, static_cast<std::uint32_t>(ids)});
  return id_at<Line>(formula_.row_count() + lines_.size());
}

Line Fragment::rup(std::span<const Literal> clause, std::span<const Line> hints) {
  put(Word::rup);
  for (const Literal literal : clause) put(Tag::unit_term, index_of(literal));
  put(Word::at_least_one);
  put(Word::colon);
  // With no hint at all, VeriPB would index the whole database.
  if (hints.empty()) put(Word::negation);
  put_hints(hints);
  return end_line();
}

Line Fragment::rup(const Inequality& claim, std::span<const Line> hints) {
  if (overflows_when_negated(claim)) return derive(Cut(rup(doubled(claim), hints)).divide(2));
  put(Word::rup);
  put(claim);
  put(Word::colon);
  put(Word::negation);
  put_hints(hints);
  return end_line();
}

Line Fragment::derive(Cut& cut) {
  put(Word::pol);
  put(cut);
  return end_line();
}

Fragment::Subproof::Subproof(Fragment& fragment, const Inequality& claim)
    : fragment_(fragment), is_doubled_(overflows_when_negated(claim)) {
  fragment_.put(Word::pbc);
  is_doubled_ ? fragment_.put(doubled(claim)) : fragment_.put(claim);
  fragment_.put(Word::subproof);
}

Fragment::Subproof::Step Fragment::Subproof::add(Cut& cut, std::int64_t times) {
  if (cut.empty()) return Step::negation;
  fragment_.put(Word::pol);
  fragment_.put(cut);
  fragment_.put(Integer(-++steps_));
  if (is_doubled_) {
    fragment_.put(Integer(2));
    fragment_.put(Word::divide);
  }
  if (times != 1) {
    fragment_.put(Integer(times));
    fragment_.put(Word::multiply);
  }
  fragment_.put(Word::add);
  fragment_.put(Word::end);
  return Step{steps_};
}

Fragment::Subproof::Step Fragment::Subproof::add_quotients(std::span<const std::pair<Step, Integer>> quotients) {
  ++steps_;
  fragment_.put(Word::pol);
  for (bool is_first = true; const auto& [step, divisor] : quotients) {
    fragment_.put(Integer(static_cast<int>(step) - steps_));
    fragment_.put(divisor);
    fragment_.put(Word::divide);
    if (!std::exchange(is_first, false)) fragment_.put(Word::add);
  }
  fragment_.put(Word::end);
  return Step{steps_};
}

Fragment::Subproof::Step Fragment::Subproof::rup(std::span<const Literal> clause, std::span<const Line> hints,
                                                 std::span<const Step> steps) {
  ++steps_;
  fragment_.put(Word::rup);
  for (const Literal literal : clause) fragment_.put(Tag::unit_term, index_of(literal));
  fragment_.put(Word::at_least_one);
  fragment_.put(Word::colon);
  fragment_.put_hints(hints);
  for (const Step step : steps) fragment_.put(Integer(static_cast<int>(step) - steps_));
  fragment_.put(Word::end);
  return Step{steps_};
}

Line Fragment::Subproof::finish() {
  fragment_.put(Word::qed);
  constexpr std::size_t negation_and_claim = 2;
  const Line line = fragment_.end_line(Role::derived, static_cast<std::size_t>(steps_) + negation_and_claim);
  return is_doubled_ ? fragment_.derive(Cut(line).divide(2)) : line;
}

Line Fragment::by_contradiction(const Inequality& claim, std::span<Cut> cuts, std::span<const Line> hints,
                                std::int64_t last_times) {
  Subproof subproof(*this, claim);
  sums_.assign(1, Subproof::Step::negation);
  for (Cut& cut : cuts) {
    if (!cut.empty()) sums_.push_back(subproof.add(cut, &cut == &cuts.back() ? last_times : 1));
  }
  subproof.rup({}, hints, sums_);
  return subproof.finish();
}

Line Fragment::define(const Key& key, std::string name, const Inequality& if_true, const Inequality& if_false) {
  const Literal variable = literal_of(next_variable());
  definitions_.push_back({size32(lines_), std::move(name)});
  const auto introduce = [&](const Inequality& inequality, int witness) {
    put(Word::red);
    put(inequality);
    put(Word::colon);
    put(Tag::literal, index_of(variable));
    put(Word::maps_to);
    put(Integer(witness));
    return end_line(Role::definition);
  };
  const Line first = introduce(if_true, 0);
  share_last(key);
  introduce(if_false, 1);
  return first;
}

Line Fragment::import(const Key& key) {
  const Line line = end_line(Role::imported);
  share_last(key);
  return line;
}

void Fragment::share_last(const Key& key) {
  lines_.back().key = size32(keys_);
  keys_.push_back(key);
}

void Fragment::comment_last(std::string_view text) {
  std::string line = "% ";
  for (const char c : text) line += c >= ' ' && c <= '~' ? c : '?';
  put_text(line + '\n');
  open_line_ = size32(tokens_);
}

void Fragment::write(std::size_t place, const Placement& placement, std::string& text) const {
  const std::span<const Token> tokens = tokens_of(place);
  const std::size_t rows = formula_.row_count(), variables = formula_.variable_count();
  const std::uint64_t own_id = lines_[place].ids == 1 ? index_of(placement.ids[place]) : 0;

  thread_local std::vector<char> buffer;
  const std::size_t longest_token = 24 + std::max(longest_text_, placement.longest_name);
  if (buffer.size() < tokens.size() * longest_token) buffer.resize(tokens.size() * longest_token);
  char* out = buffer.data();
  for (const Token token : tokens) {
    const std::size_t payload = payload_of(token);
    switch (tag_of(token)) {
      case Tag::line: {
        const std::uint64_t id = payload > rows              ? index_of(placement.ids[payload - rows - 1])
                                 : placement.row_ids.empty() ? payload
                                                             : index_of(placement.row_ids[payload]);
        const bool is_relative = own_id > id && is_shorter(own_id - id, id);
        *out++ = ' ';
        if (is_relative) *out++ = '-';
        out = write_number(out, is_relative ? own_id - id : id);
        break;
      }
      case Tag::unit_term: out = copy(out, " 1"); [[fallthrough]];
      case Tag::literal:
        *out++ = ' ';
        if (is_negated(id_at<Literal>(payload))) *out++ = '~';
        for (const char c : payload / 2 < variables ? formula_.name(id_at<Variable>(payload / 2))
                                                    : placement.names[payload / 2 - variables]) {
          *out++ = c;
        }
        break;
      case Tag::number:
        *out++ = ' ';
        out = write_number(out, payload);
        break;
      case Tag::word: out = copy(out, words[payload]); break;
      case Tag::text: out = copy(out, texts_[payload]); break;
    }
  }
  text.append(buffer.data(), out);
}

}  // namespace putlog::pb
