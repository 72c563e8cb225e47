// A piece of a proof that does not yet know its place.
//
// VeriPB numbers constraints by their order in the file, so a piece made in parallel with earlier ones cannot know its
// own numbers, nor which of its lemmas they derive. A fragment therefore holds tokens that refer to its own lines and
// variables. Once a `Placement` says which lines to keep and gives them numbers, it can be written as text.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "encoders/pb/conclusion.hpp"
#include "encoders/pb/formula.hpp"
#include "justifiers/proof/cut.hpp"
#include "support/hash.hpp"

namespace putlog::pb {

/// Names a line across fragments. What the numbers mean is up to whoever makes the line.
struct Key {
  std::uint32_t kind = 0;
  std::uint32_t owner = 0;
  std::int64_t first = 0, second = 0, third = 0;

  friend bool operator==(const Key&, const Key&) = default;
  std::uint64_t hash() const {
    std::uint64_t hash = std::uint64_t{kind} << 32 | owner;
    for (const std::int64_t number : {first, second, third}) hash = mix_hash(hash, static_cast<std::uint64_t>(number));
    return hash;
  }
};

struct Placement;

class Fragment {
 public:
  enum class Role : std::uint8_t {
    derived,
    definition,  // One of the two lines that give a new variable its meaning.
    imported,    // Derived by an earlier fragment.
  };

  struct LineInfo {
    std::uint32_t first_token;
    std::uint32_t key = no_key;
    Role role = Role::derived;
    std::uint32_t ids = 1;  // More, if it has a subproof; the last is its own.
  };

  static constexpr std::uint32_t no_key = UINT32_MAX;

  explicit Fragment(const Formula& formula) : formula_(formula) {}

  /// The clause, by reverse unit propagation over the hints.
  Line rup(std::span<const Literal> clause, std::span<const Line> hints);
  Line rup(const Inequality& claim, std::span<const Line> hints);
  Line derive(Cut& cut);
  /// Proves the claim by contradiction. Each cut is added to its negation; those sums and the hints must then
  /// propagate to a conflict. The last cut takes the negation `last_times`.
  Line by_contradiction(const Inequality& claim, std::span<Cut> cuts, std::span<const Line> hints = {},
                        std::int64_t last_times = 1);

  /// A proof by contradiction in several steps. Nothing else may be derived until it is finished.
  class Subproof {
   public:
    enum class Step : int { negation = 0 };

    Subproof(Fragment& fragment, const Inequality& claim);
    /// The cut, added to so many times the claim's negation.
    Step add(Cut& cut, std::int64_t times = 1);
    /// The sum of these steps, each divided by its number.
    Step add_quotients(std::span<const std::pair<Step, Integer>> quotients);
    /// By propagation on lines from before the subproof, and on steps of it.
    Step rup(std::span<const Literal> clause, std::span<const Line> hints, std::span<const Step> steps);
    /// The last step is the empty clause.
    Line finish();

   private:
    Fragment& fragment_;
    bool is_doubled_;
    int steps_ = 0;
  };

  /// The variable that the next `define` is about.
  Variable next_variable() const { return id_at<Variable>(formula_.variable_count() + definitions_.size()); }
  /// Introduces that variable, and gives the first of two lines: what holds if it is true, and if it is false.
  Line define(const Key& key, std::string name, const Inequality& if_true, const Inequality& if_false);

  Line import(const Key& key);
  /// Offers the last line to later fragments, and lets an earlier fragment's line of that key replace it.
  void share_last(const Key& key);
  /// Puts a comment after the last line.
  void comment_last(std::string_view text);

  // For placing it. Lines and variables are indexed from zero here, without those of the formula.

  const Formula& formula() const { return formula_; }
  std::span<const LineInfo> lines() const { return lines_; }
  const Key& key(const LineInfo& line) const { return keys_[line.key]; }
  bool is_own(Line line) const { return index_of(line) > formula_.row_count(); }
  std::size_t place_of(Line line) const { return index_of(line) - formula_.row_count() - 1; }
  struct Definition {
    std::uint32_t first_line;
    std::string name;  // Empty for a short one.
  };
  std::span<const Definition> definitions() const { return definitions_; }
  /// Visits the lines that this one cites, and the definitions of its variables.
  void for_each_dependency(std::size_t place, const auto& visit) const;

  /// Visits the rows of the formula that this line cites.
  void for_each_row(std::size_t place, const auto& visit) const {
    for (const Token token : tokens_of(place)) {
      if (tag_of(token) == Tag::line && payload_of(token) <= formula_.row_count()) visit(Line{payload_of(token)});
    }
  }
  std::size_t bytes() const {
    return tokens_.size() * sizeof(Token) + lines_.size() * (sizeof(LineInfo) + sizeof(ProofId));
  }

  /// Appends the line as text.
  void write(std::size_t place, const Placement& placement, std::string& text) const;

 private:
  enum class Tag : std::uint32_t { line, unit_term, literal, number, word, text };
  enum class Word : std::uint32_t;

  /// The tag is in the low bits.
  enum class Token : std::uint32_t {};
  static constexpr int tag_bits = 3;
  static Tag tag_of(Token token) { return Tag{index_of(token) & ((1U << tag_bits) - 1)}; }
  static std::uint32_t payload_of(Token token) { return index_of(token) >> tag_bits; }

  std::span<const Token> tokens_of(std::size_t place) const {
    const std::size_t end = place + 1 < lines_.size() ? lines_[place + 1].first_token : open_line_;
    return {tokens_.data() + lines_[place].first_token, tokens_.data() + end};
  }

  void put(Tag tag, std::size_t payload) { tokens_.push_back(id_at<Token>(payload << tag_bits | index_of(tag))); }
  void put(Word word);
  void put(const Integer& number);
  void put(const Inequality& inequality);
  void put(Cut& cut);
  void put_text(std::string text);
  void put_hints(std::span<const Line> hints);
  Line end_line(Role role = Role::derived, std::size_t ids = 1);

  const Formula& formula_;
  std::vector<Token> tokens_;
  std::uint32_t open_line_ = 0;
  std::vector<LineInfo> lines_;
  std::vector<Key> keys_;
  std::vector<Definition> definitions_;
  std::vector<std::string> texts_;
  std::size_t longest_text_ = 0;
  std::vector<Subproof::Step> sums_;
};

struct Placement {
  std::vector<ProofId> ids;        // For each line; `none` if it is not needed.
  std::vector<std::string> names;  // For each variable that is needed.
  std::size_t longest_name = 0;
  std::span<const ProofId> row_ids = {};  // For each row of the formula, if some are left out.
};

void Fragment::for_each_dependency(std::size_t place, const auto& visit) const {
  const std::size_t rows = formula_.row_count(), variables = formula_.variable_count();
  for (const Token token : tokens_of(place)) {
    const std::size_t payload = payload_of(token);
    if (tag_of(token) == Tag::line) {
      if (payload > rows) visit(payload - rows - 1);
    } else if (tag_of(token) <= Tag::literal && payload / 2 >= variables) {
      visit(std::size_t{definitions_[payload / 2 - variables].first_line});
    }
  }
}

}  // namespace putlog::pb
