#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace putlog {

/// An integer of any size: a machine word until that overflows, and GMP beyond it.
class Integer {
 public:
  Integer() = default;
  Integer(__int128 value) : word_(static_cast<std::int64_t>(value)) {
    if (word_ != value) [[unlikely]] {
      set_large(value);
    }
  }

  /// Decimal digits, after an optional sign.
  static Integer parse(std::string_view text);

  bool is_word() const { return !large_; }
  std::int64_t word() const { return word_; }
  /// A large number keeps its sign in the word.
  bool is_positive() const { return word_ > 0; }
  bool is_negative() const { return word_ < 0; }

  friend Integer operator+(const Integer& left, const Integer& right) {
    return left.is_word() && right.is_word() ? Integer(__int128{left.word_} + right.word_) : large_sum(left, right);
  }
  friend Integer operator*(const Integer& left, const Integer& right) {
    return left.is_word() && right.is_word() ? Integer(__int128{left.word_} * right.word_) : large_product(left, right);
  }
  Integer operator-() const { return *this * -1; }
  friend Integer operator-(const Integer& left, const Integer& right) { return left + -right; }
  Integer& operator+=(const Integer& other) {
    std::int64_t sum = 0;
    if (!is_word() || !other.is_word() || __builtin_add_overflow(word_, other.word_, &sum))
      return *this = *this + other;
    word_ = sum;
    return *this;
  }
  Integer& operator-=(const Integer& other) {
    std::int64_t rest = 0;
    if (!is_word() || !other.is_word() || __builtin_sub_overflow(word_, other.word_, &rest))
      return *this = *this - other;
    word_ = rest;
    return *this;
  }

  friend std::strong_ordering operator<=>(const Integer& left, const Integer& right) {
    return left.is_word() && right.is_word() ? left.word_ <=> right.word_ : large_sum(left, -right).word_ <=> 0;
  }
  friend bool operator==(const Integer& left, const Integer& right) { return std::is_eq(left <=> right); }

  // Of numbers that are not negative.
  Integer common_divisor(const Integer& other) const;
  Integer divided_up(const Integer& divisor) const;

  void append_to(std::string& text) const;

 private:
  struct Large;

  explicit Integer(Large value);
  Large large() const;
  void set_large(__int128 value);
  static Integer large_sum(const Integer& left, const Integer& right);
  static Integer large_product(const Integer& left, const Integer& right);

  std::int64_t word_ = 0;
  std::shared_ptr<const Large> large_;
};

}  // namespace putlog
