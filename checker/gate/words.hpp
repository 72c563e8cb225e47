// The words of a proof or of a boundary. Any byte that putlog never writes is refused here.
#pragma once

#include <string>
#include <string_view>

#include "support/error.hpp"

namespace putlog::gate {

/// Blanks and line ends part words, a semicolon is a word of its own, and a comment runs from `%` to the line's end.
class Words {
 public:
  /// `file` is for messages.
  Words(std::string_view text, std::string file, std::size_t start = 0)
      : text_(text), file_(std::move(file)), end_(start) {
    take();
  }

  /// Empty at the end.
  std::string_view peek() const { return {text_.data() + start_, end_ - start_}; }
  bool at_number() const { return kind_ == Kind::number; }
  bool at_literal() const { return kind_ == Kind::literal; }

  std::string_view take();
  bool accept(std::string_view word) { return peek() == word && !take().empty(); }
  /// These words, which single blanks part.
  void expect(std::string_view words);
  std::string_view number() { return at_number() ? take() : throw refusal("expected a number"); }
  std::string_view literal() { return at_literal() ? take() : throw refusal("expected a variable"); }

  /// At the next word.
  NotCertified refusal(std::string_view cause) const;

 private:
  enum class Kind { number, literal, other };

  void skip_blanks_and_comments();

  std::string_view text_;
  std::string file_;
  std::size_t start_ = 0, end_;
  Kind kind_ = Kind::other;
};

}  // namespace putlog::gate
