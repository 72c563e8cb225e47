// Ids are enums, so that one kind never converts to another. These helpers index with them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <ranges>
#include <type_traits>
#include <utility>
#include <vector>

namespace putlog {

template <typename Id>
  requires std::is_enum_v<Id>
constexpr std::underlying_type_t<Id> index_of(Id id) {
  return static_cast<std::underlying_type_t<Id>>(id);
}

template <typename Id>
constexpr Id id_at(std::size_t index) {
  return static_cast<Id>(index);
}

/// The size of a container whose limit has been checked elsewhere.
template <typename Container>
constexpr std::uint32_t size32(const Container& container) {
  return static_cast<std::uint32_t>(container.size());
}

/// A vector that only one kind of id can index.
template <typename Id, typename T>
class IdVector : public std::vector<T> {
 public:
  using std::vector<T>::vector;

  decltype(auto) operator[](Id id) { return std::vector<T>::operator[](index_of(id)); }
  decltype(auto) operator[](Id id) const { return std::vector<T>::operator[](index_of(id)); }

  Id next_id() const { return id_at<Id>(this->size()); }
  bool has(Id id) const { return index_of(id) < this->size(); }
  auto ids() const { return std::views::iota(std::size_t{0}, this->size()) | std::views::transform(id_at<Id>); }

  Id add(T item) {
    const Id id = next_id();
    this->push_back(std::move(item));
    return id;
  }
};

}  // namespace putlog
