#pragma once

#include <cstdint>

namespace arc {

/// One reader's part of a file's rows or bytes. Stretches that meet share nothing and skip nothing.
struct Stretch {
  // Fractions of the whole.
  double from = 0;
  double to = 1;
  /// In a text, those of the stretches before this one. Only messages need them.
  std::int64_t lines_before = 0;

  bool is_whole() const { return from == 0 && to == 1; }

  // Of `count` items, which are stored in runs of `unit`.
  std::uint64_t first(std::uint64_t count, std::uint64_t unit = 1) const {
    return place_of(from, count, unit);
  }
  std::uint64_t end(std::uint64_t count, std::uint64_t unit = 1) const {
    return place_of(to, count, unit);
  }

 private:
  static std::uint64_t place_of(double fraction, std::uint64_t count, std::uint64_t unit) {
    const auto place = static_cast<std::uint64_t>(fraction * static_cast<double>(count));
    const std::uint64_t rounded = (place + unit / 2) / unit * unit;
    return fraction < 1 && rounded < count ? rounded : count;
  }
};

/// What the reader of a stretch of text met, which bears on the other stretches.
struct TextTally {
  std::int64_t lines = 0;
  // In its numbers.
  bool has_point = false;
  bool has_comma = false;
};

}  // namespace arc
