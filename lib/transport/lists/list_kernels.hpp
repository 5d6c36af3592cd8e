#pragma once

#include <cstddef>

#include "core/kernel/device_span.hpp"

// How kernels go through the items of a list, such as sources or the owned cells. See lists.hpp.
namespace arc::kernel {

/// Calls operation(i) for each item. The box of its launch is `row` wide.
template <class Operation>
struct EachItem {
  static constexpr int row = 256;

  Operation operation;
  std::ptrdiff_t items;

  ARC_HD void operator()(int x, int y, int /*z*/) const {
    const std::ptrdiff_t i = std::ptrdiff_t{y} * row + x;
    if (i < items) operation(i);
  }
};

/// The items that one of `workers` takes. A processor's core reads neighbours quickest, and a GPU
/// does when neighbouring threads read them.
class Run {
 public:
  ARC_HD Run(std::ptrdiff_t items, std::ptrdiff_t workers, std::ptrdiff_t worker) {
#ifdef __CUDA_ARCH__
    first_ = worker;
    stride_ = workers;
    size_ = (items - worker + workers - 1) / workers;
#else
    first_ = items * worker / workers;
    size_ = items * (worker + 1) / workers - first_;
#endif
  }

  ARC_HD std::ptrdiff_t size() const {
    return size_;
  }
  ARC_HD std::ptrdiff_t operator[](std::ptrdiff_t i) const {
#ifdef __CUDA_ARCH__
    return first_ + i * stride_;
#else
    return first_ + i;
#endif
  }

  ARC_HD Run first_alone() const {
    Run run = *this;
    run.size_ = 1;
    return run;
  }

 private:
  std::ptrdiff_t first_;
  std::ptrdiff_t size_;
  [[maybe_unused]] std::ptrdiff_t stride_ = 1;
};

/// Worker y calls term(its run, sums), and leaves the sums in partial[sum][worker].
template <class Term>
struct SumRuns {
  static constexpr bool is_heavy = true;

  Term term;
  std::ptrdiff_t items;
  std::ptrdiff_t workers;
  DeviceSpan<double> partial;

  ARC_HD void operator()(int /*x*/, int worker, int /*z*/) const {
    double sums[Term::width] = {};
    term(Run(items, workers, worker), sums);
    for (int k = 0; k < Term::width; ++k) partial[k * workers + worker] = sums[k];
  }
};

enum class Fold { sum, largest };

/// Shortens row y of a table to `folded_length` values, with the same sum or largest value.
struct FoldRows {
  Fold fold;
  DeviceSpan<const double> rows;
  std::ptrdiff_t length;
  DeviceSpan<double> folded;
  std::ptrdiff_t folded_length;

  ARC_HD void operator()(int x, int y, int /*z*/) const {
    const double* row = rows.data() + y * length;
    double result = row[x];
    for (std::ptrdiff_t i = x + folded_length; i < length; i += folded_length) {
      result = fold == Fold::sum ? result + row[i] : row[i] > result ? row[i] : result;
    }
    folded[y * folded_length + x] = result;
  }
};

}  // namespace arc::kernel
