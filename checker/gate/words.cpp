#include "checker/gate/words.hpp"

#include <array>
#include <ranges>

#include "support/source.hpp"

namespace putlog::gate {
namespace {

/// What a byte can be in a word. Each class has a bit, so that those of a whole word can be gathered in one pass.
constexpr unsigned in_no_word = 0, digit = 1, letter = 2, mark_in_name = 4, symbol = 8;

constexpr std::array<unsigned char, 256> byte_classes = [] {
  std::array<unsigned char, 256> classes{};
  const auto set = [&](std::string_view bytes, unsigned char value) {
    for (const char byte : bytes) classes[static_cast<unsigned char>(byte)] = value;
  };
  set("0123456789", digit);
  set("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_", letter);
  set("-^[]{}", mark_in_name);
  set("~:+*>=#", symbol);
  return classes;
}();

unsigned class_of(char byte) { return byte_classes[static_cast<unsigned char>(byte)]; }

}  // namespace

void Words::skip_blanks_and_comments() {
  for (start_ = end_; start_ < text_.size(); ++start_) {
    if (text_[start_] == ' ' || text_[start_] == '\n') continue;
    if (text_[start_] != '%') return;
    while (start_ < text_.size() && text_[start_] >= ' ' && text_[start_] <= '~') ++start_;
    if (start_ == text_.size() || text_[start_] != '\n') return;
  }
}

std::string_view Words::take() {
  const std::string_view taken = peek();
  skip_blanks_and_comments();
  kind_ = Kind::other;
  end_ = start_;
  if (start_ == text_.size()) return taken;
  const char first = text_[end_++];
  if (first == ';') return taken;
  if (class_of(first) == in_no_word) throw refusal("putlog never writes this byte");

  unsigned rest = 0;
  for (; end_ < text_.size() && class_of(text_[end_]) != in_no_word; ++end_) rest |= class_of(text_[end_]);
  const std::string_view name = peek().substr(first == '~' ? 1 : 0);
  if (class_of(first) == digit ? rest <= digit : first == '-' && rest == digit) {
    kind_ = Kind::number;
  } else if (name.size() >= 2 && class_of(name.front()) == letter && rest < symbol) {
    kind_ = Kind::literal;
  }
  return taken;
}

void Words::expect(std::string_view words) {
  for (const auto range : words | std::views::split(' ')) {
    const std::string_view word(range.begin(), range.end());
    if (!accept(word)) throw refusal(fmt::format("expected `{}`", word));
  }
}

NotCertified Words::refusal(std::string_view cause) const {
  return NotCertified("{}:{}: {}{}", file_, LineCounter(text_).line_at(start_), cause,
                      start_ == text_.size() ? ", but the file ends" : "");
}

}  // namespace putlog::gate
