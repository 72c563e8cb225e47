#include "support/integer.hpp"

#include <fmt/format.h>
#include <gmpxx.h>

#include <charconv>
#include <numeric>

namespace putlog {

struct Integer::Large {
  mpz_class value;
};

Integer::Integer(Large value) : word_(value.value.fits_slong_p() ? value.value.get_si() : sgn(value.value)) {
  if (!value.value.fits_slong_p()) large_ = std::make_shared<const Large>(std::move(value));
}

Integer::Large Integer::large() const { return large_ ? *large_ : Large{word_}; }

void Integer::set_large(__int128 value) {
  const mpz_class high = static_cast<std::int64_t>(value >> 64);
  *this = Integer(Large{(high << 64) + static_cast<std::uint64_t>(value)});
}

Integer Integer::large_sum(const Integer& left, const Integer& right) {
  return Integer(Large{left.large().value + right.large().value});
}

Integer Integer::large_product(const Integer& left, const Integer& right) {
  return Integer(Large{left.large().value * right.large().value});
}

Integer Integer::parse(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  std::int64_t word = 0;
  if (std::from_chars(text.begin(), text.end(), word).ec == std::errc{}) return word;
  return Integer(Large{mpz_class(std::string(text), 10)});
}

Integer Integer::common_divisor(const Integer& other) const {
  if (is_word() && other.is_word()) return std::gcd(word_, other.word_);
  return Integer(Large{gcd(large().value, other.large().value)});
}

Integer Integer::divided_up(const Integer& divisor) const {
  if (is_word() && divisor.is_word()) return word_ / divisor.word_ + (word_ % divisor.word_ != 0 ? 1 : 0);
  return Integer(Large{(large().value + divisor.large().value - 1) / divisor.large().value});
}

void Integer::append_to(std::string& text) const {
  if (large_) {
    text += large_->value.get_str();
  } else {
    const fmt::format_int digits(word_);
    text.append(digits.data(), digits.size());
  }
}

}  // namespace putlog
