// Changing random bytes of a model almost always breaks its syntax, so many of our changes keep to the grammar.
#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

// NOLINTBEGIN(readability-identifier-naming): libFuzzer chose these names.
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* bytes, std::size_t size, std::size_t room);
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* bytes, std::size_t size, std::size_t room, unsigned seed);
// NOLINTEND(readability-identifier-naming)

namespace {

constexpr auto edge_numbers = std::to_array<std::string_view>(
    {"0", "1", "2", "3", "-1", "-2", "7", "64", "2147483648", "-2147483649", "4294967296", "4611686018427387903",
     "4611686018427387904", "-4611686018427387904", "9223372036854775807", "-9223372036854775808"});

void replace_a_number(std::string& text, std::minstd_rand& random) {
  constexpr std::string_view digits = "-0123456789";
  std::size_t start = random() % (text.size() + 1);
  while ((start = text.find_first_of(digits, start)) != std::string::npos) {
    const std::size_t end = std::min(text.find_first_not_of(digits, start), text.size());
    const bool is_in_name =
        start > 0 && (std::isalnum(static_cast<unsigned char>(text[start - 1])) != 0 || text[start - 1] == '_');
    if (!is_in_name) {
      text.replace(start, end - start, edge_numbers[random() % edge_numbers.size()]);
      return;
    }
    start = end;
  }
}

}  // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* bytes, std::size_t size, std::size_t room, unsigned seed) {
  std::minstd_rand random(seed);
  const auto choice = random() % 3;
  // What follows a zero byte is the elaborator's steps.
  const auto steps = static_cast<std::size_t>(std::find(bytes, bytes + size, 0) - bytes) + 1;
  if (choice == 0 && steps < std::min(size, room))
    return steps + LLVMFuzzerMutate(bytes + steps, size - steps, room - steps);
  if (choice != 1) return LLVMFuzzerMutate(bytes, size, room);
  std::string text(bytes, bytes + size);
  replace_a_number(text, random);
  return text.copy(reinterpret_cast<char*>(bytes), room);
}
