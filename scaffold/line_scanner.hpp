// The words of a text that has one item on each line, for the readers of text scaffolds and of solvers' logs.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/atom.hpp"
#include "support/source.hpp"

namespace putlog {

/// Spaces, tabs and commas separate words, and `%` or `#` starts a comment.
class LineScanner {
 public:
  /// The source must outlive the scanner.
  explicit LineScanner(const Source& source)
      : source_(&source), text_(source.text), line_(static_cast<std::uint32_t>(source.first_line - 1)) {}

  /// Moves to the next line that is not blank. False at the end of the text.
  bool next_line();
  std::uint32_t line() const { return line_; }
  /// Whether the text stops before the line has its end.
  bool is_line_cut() const { return line_end_ == text_.size(); }
  /// Where the next word starts.
  std::size_t offset() const { return offset_; }

  bool at_line_end() const { return offset_ == line_end_ || peek() == '%' || peek() == '#'; }
  void expect_line_end(std::string_view expected = "the end of the line") const;
  /// If the line goes on with `mark`, all that follows it, spaces and comments too.
  std::optional<std::string_view> rest_after(char mark);

  /// All up to the first of these characters, or to the end of the line.
  std::string_view until(std::string_view stops);

  bool accept_symbol(std::string_view symbol);
  bool accept_word(std::string_view word);
  bool at_number() const;
  std::int64_t number(std::string_view what);
  std::int64_t number_in(std::int64_t least, std::int64_t most, std::string_view what);
  bool at_name() const;
  /// Bare or in quotes. The view lasts until the next name.
  std::string_view name(std::string_view what);
  std::optional<Comparison> accept_comparison();

  InputError error(std::string_view cause) const { return error_at(offset_, cause); }
  InputError error_at(std::size_t offset, std::string_view cause) const { return source_->error_at(offset, cause); }

 private:
  std::string_view rest() const { return text_.substr(offset_, line_end_ - offset_); }
  char peek(std::size_t ahead = 0) const { return offset_ + ahead < line_end_ ? text_[offset_ + ahead] : '\n'; }
  void advance(std::size_t count);
  std::string_view quoted_name();

  const Source* source_;
  std::string_view text_;
  std::size_t offset_ = 0, line_end_ = 0, next_line_ = 0;
  std::uint32_t line_;
  std::string unquoted_;
};

}  // namespace putlog
