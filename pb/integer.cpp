#include "pb/integer.hpp"

#include <fmt/format.h>
#include <gmpxx.h>

namespace putlog::pb {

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

void Integer::append_to(std::string& text) const {
  if (large_) {
    text += large_->value.get_str();
  } else {
    const fmt::format_int digits(word_);
    text.append(digits.data(), digits.size());
  }
}

}  // namespace putlog::pb
