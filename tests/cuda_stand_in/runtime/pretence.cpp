#include "cuda_stand_in/runtime/pretence.hpp"

#include <charconv>
#include <cstdlib>
#include <sstream>
#include <vector>

#include "core/errors.hpp"

namespace arc::stand_in {
namespace {

std::vector<std::size_t> numbers_in(const char* variable) {
  const char* value = std::getenv(variable);
  std::istringstream list(value != nullptr ? value : "");
  std::vector<std::size_t> numbers;
  for (std::string word; std::getline(list, word, ',');) {
    const char* end = word.data() + word.size();
    const auto parsed = std::from_chars(word.data(), end, numbers.emplace_back());
    if (parsed.ec != std::errc{} || parsed.ptr != end) {
      reject("{} is '{}'; give a whole number, or one for each rank with commas", variable, value);
    }
  }
  return numbers;
}

std::size_t rank_from_launcher() {
  for (const char* variable : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"}) {
    if (const auto numbers = numbers_in(variable); !numbers.empty()) return numbers[0];
  }
  return 0;
}

std::size_t setting(const char* variable, std::size_t otherwise) {
  const std::vector<std::size_t> numbers = numbers_in(variable);
  if (numbers.size() <= 1) return numbers.empty() ? otherwise : numbers[0];
  const std::size_t rank = rank_from_launcher();
  if (rank >= numbers.size()) reject("{} has no number for rank {}", variable, rank);
  return numbers[rank];
}

}  // namespace

int device_count() {
  return static_cast<int>(setting("ARC_STAND_IN_DEVICES", 1));
}

std::size_t device_bytes() {
  return setting("ARC_STAND_IN_MEMORY", 16'000'000'000);
}

int compute_capability() {
  return static_cast<int>(setting("ARC_STAND_IN_CAPABILITY", 90));
}

}  // namespace arc::stand_in
