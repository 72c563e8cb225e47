#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace putlog::pb {

/// An integer of any size: a machine word until that overflows, and GMP beyond it.
class Integer {
 public:
  Integer() = default;
  Integer(__int128 value) : word_(static_cast<std::int64_t>(value)) {
    if (word_ != value) [[unlikely]] {
      set_large(value);
    }
  }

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

}  // namespace putlog::pb
