#pragma once

#include "cpu/vector/pack.hpp"

// Rows of a table, one for each lane. Four floats a lane are loaded whole and then transposed,
// which is about twice as fast as four gathers.
namespace arc::kernel {
inline namespace HWY_NAMESPACE {

using Float4 = float __attribute__((vector_size(16), aligned(4), may_alias));
using Double4 = double __attribute__((vector_size(32), aligned(8), may_alias));

/// Values that pass through memory, since loads are cheaper than extracting lanes one by one.
template <class T, int size>
struct Spilled {
  alignas(64) T value[size];

  ARC_HD void seal() { asm("" : "+m"(value)); }
};

ARC_HD Spilled<int, lane_count> spill(const PackIndex& index) {
  Spilled<int, lane_count> lanes;
  hn::Store(index.raw, IntTag(), lanes.value);
  lanes.seal();
  return lanes;
}

/// Transposes each 4 x 4 block: the block j of `pack[k]` holds the row of lane 4 j + k.
ARC_HD void transpose(const Pack* in, Pack* out) {
  const FloatTag d;
  const hn::Repartition<std::uint64_t, FloatTag> pairs;
  const auto low01 = hn::BitCast(pairs, hn::InterleaveLower(d, in[0].raw, in[1].raw));
  const auto high01 = hn::BitCast(pairs, hn::InterleaveUpper(d, in[0].raw, in[1].raw));
  const auto low23 = hn::BitCast(pairs, hn::InterleaveLower(d, in[2].raw, in[3].raw));
  const auto high23 = hn::BitCast(pairs, hn::InterleaveUpper(d, in[2].raw, in[3].raw));
  out[0] = hn::BitCast(d, hn::InterleaveLower(pairs, low01, low23));
  out[1] = hn::BitCast(d, hn::InterleaveUpper(pairs, low01, low23));
  out[2] = hn::BitCast(d, hn::InterleaveLower(pairs, high01, high23));
  out[3] = hn::BitCast(d, hn::InterleaveUpper(pairs, high01, high23));
}

/// Where a lane's row is after `spill_rows`.
constexpr int row_place(int lane) { return lane % 4 * lane_count + lane / 4 * 4; }

template <int count>
ARC_HD Spilled<float, count * lane_count> spill_rows(const Pack* values) {
  Spilled<float, count * lane_count> rows;
  if constexpr (count == 1) {
    store_lanes(values[0], rows.value);
  } else {
    Pack blocks[4];
    transpose(values, blocks);
    for (int k = 0; k < 4; ++k) store_lanes(blocks[k], rows.value + k * lane_count);
  }
  rows.seal();
  return rows;
}

template <class Tag>
ARC_HD hn::Vec<Tag> load_blocks(Tag d, const float* table, const int* rows, std::ptrdiff_t stride) {
  constexpr auto lanes = hn::MaxLanes(Tag());
  if constexpr (lanes == 4) {
    return hn::LoadU(d, table + rows[0] * stride);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(d, load_blocks(half, table, rows + lanes / 2, stride),
                       load_blocks(half, table, rows, stride));
  }
}

template <int count>
ARC_HD void load_row(const float* table, const PackIndex& row, int stride, Pack* values) {
  if constexpr (count == 1) {
    if (row.consecutive && stride == 1) {
      values[0] = hn::LoadU(FloatTag(), table + hn::GetLane(row.raw));
    } else {
      values[0] = hn::GatherIndex(FloatTag(), table, stride == 1 ? row.raw : (row * stride).raw);
    }
  } else {
    const auto rows = spill(row);
    Pack blocks[4];
    for (int k = 0; k < 4; ++k) blocks[k] = load_blocks(FloatTag(), table, rows.value + k, stride);
    transpose(blocks, values);
  }
}

template <int count>
ARC_HD void load_row(const double* table, const PackIndex& row, int stride, Pack* values) {
  const auto rows = spill(row);
  alignas(64) float copy[count * lane_count];
  if constexpr (count == 1) {
    if (row.consecutive) {
      for (int lane = 0; lane < lane_count; ++lane) copy[lane] = table[rows.value[0] + lane];
    } else {
      for (int lane = 0; lane < lane_count; ++lane) copy[lane] = table[rows.value[lane]];
    }
    values[0] = hn::Load(FloatTag(), copy);
  } else {
    for (int lane = 0; lane < lane_count; ++lane) {
      const double* source = table + std::ptrdiff_t{rows.value[lane]} * stride;
      *reinterpret_cast<Float4*>(copy + row_place(lane)) =
          __builtin_convertvector(*reinterpret_cast<const Double4*>(source), Float4);
    }
    Pack blocks[4];
    for (int k = 0; k < 4; ++k) blocks[k] = hn::Load(FloatTag(), copy + k * lane_count);
    transpose(blocks, values);
  }
}

template <int count, class Stored>
ARC_HD void store_row(Stored* table, const PackIndex& row, int stride, const Pack* values,
                      PackMask wanted) {
  const auto copy = spill_rows<count>(values);
  const unsigned lanes = lane_bits(wanted);
  const bool all = lanes == (1U << lane_count) - 1;
  if (count == 1 && stride == 1 && row.consecutive && all) {
    Stored* first = table + hn::GetLane(row.raw);
    for (int lane = 0; lane < lane_count; ++lane) first[lane] = copy.value[lane];
    return;
  }
  const auto rows = spill(row);
  const auto store = [&](int lane) __attribute__((always_inline)) {
    Stored* target = table + std::ptrdiff_t{rows.value[lane]} * stride;
    if constexpr (count == 1) {
      *target = copy.value[lane];
    } else if constexpr (sizeof(Stored) == sizeof(float)) {
      *reinterpret_cast<Float4*>(target) = *reinterpret_cast<const Float4*>(copy.value + row_place(lane));
    } else {
      for (int i = 0; i < 4; ++i) target[i] = copy.value[row_place(lane) + i];
    }
  };
  if (all) {
    for (int lane = 0; lane < lane_count; ++lane) store(lane);
  } else {
    for (unsigned left = lanes; left != 0; left &= left - 1) store(__builtin_ctz(left));
  }
}

/// Lanes may share a row, so they are added one after another.
template <int count>
ARC_HD void add_to_row(double* table, const PackIndex& row, int stride, const Pack* values) {
  const auto rows = spill(row);
  Spilled<double, count * lane_count> wide;
  Pack blocks[count];
  if constexpr (count == 1) {
    blocks[0] = values[0];
  } else {
    transpose(values, blocks);
  }
  const hn::Half<FloatTag> half;
  const hn::Rebind<double, decltype(half)> doubles;
  for (int k = 0; k < count; ++k) {
    double* place = wide.value + k * lane_count;
    hn::Store(hn::PromoteTo(doubles, hn::LowerHalf(half, blocks[k].raw)), doubles, place);
    hn::Store(hn::PromoteTo(doubles, hn::UpperHalf(half, blocks[k].raw)), doubles, place + lane_count / 2);
  }
  wide.seal();
  for (int lane = 0; lane < lane_count; ++lane) {
    double* target = table + std::ptrdiff_t{rows.value[lane]} * stride;
    if constexpr (count == 1) {
      *target += wide.value[lane];
    } else {
      *reinterpret_cast<Double4*>(target) += *reinterpret_cast<const Double4*>(wide.value + row_place(lane));
    }
  }
}

}  // namespace HWY_NAMESPACE
}  // namespace arc::kernel
