#pragma once

#include <optional>
#include <span>

#include "model/value.hpp"
#include "support/source.hpp"

namespace putlog {

/// Reads lines of a key, a blank and a value, in a fixed order.
class Fields {
 public:
  explicit Fields(Source source) : source_(std::move(source)) {}

  bool is_next(std::string_view key) const;
  std::string_view text(std::string_view key);
  std::optional<Value> number_or_none(std::string_view key);
  std::uint64_t count(std::string_view key);

  template <typename Enumeration>
  Enumeration choice(std::string_view key, std::span<const std::string_view> names) {
    return static_cast<Enumeration>(place_among(names, text(key)));
  }

  void expect_end();

  // For a part of the last value.

  Value number_in(std::string_view word) const;
  std::size_t place_among(std::span<const std::string_view> names, std::string_view word) const;
  InputError error(std::string_view cause) const { return source_.error_at(line_, cause); }

 private:
  Source source_;
  std::size_t line_ = 0, next_line_ = 0;
};

}  // namespace putlog
