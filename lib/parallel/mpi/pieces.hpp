#pragma once

#include <algorithm>
#include <span>

namespace arc {

/// MPI counts are ints, so long arrays travel in pieces. Small pieces also bound the scratch
/// memory of a reduction.
inline constexpr std::size_t piece_length = std::size_t{1} << 22U;

/// Calls function(data, count) for each piece.
template <class T, class Function>
void in_pieces(std::span<T> values, const Function& function) {
  for (std::size_t start = 0; start < values.size(); start += piece_length) {
    function(values.data() + start,
             static_cast<int>(std::min(piece_length, values.size() - start)));
  }
}

}  // namespace arc
