#pragma once

#include <optional>
#include <vector>

#include "core/errors.hpp"
#include "io/ranks/parcel.hpp"
#include "parallel/failure.hpp"

namespace arc {

/// What one rank found in a file, or why it could not.
template <class T>
struct Finding {
  std::optional<T> value;
  Failure failure;

  /// Throws that rank's error, if it had one.
  const T& get() const {
    if (value) return *value;
    if (failure.status == ExitStatus::bad_input) throw InputError(failure.message);
    throw Error(failure.message, failure.status);
  }
};

/// Lets the ranks take turns at looking into files. One rank looks, and all learn what it found, so
/// they then decide alike even while the files change. Every call is collective.
class Turns {
 public:
  explicit Turns(Communicator ranks = {}) : ranks_(std::move(ranks)) {}

  const Communicator& ranks() const { return ranks_; }

  /// look(0) to look(count - 1). They must not communicate.
  template <class Look>
  auto each(std::size_t count, const Look& look) {
    std::vector<Finding<decltype(look(std::size_t{}))>> findings(count);
    const auto carry_turns_of = [&](int rank, Parcel& parcel) {
      for (std::size_t item = first_of(rank); item < count; item += ranks_.size()) {
        auto& [value, failure] = findings[item];
        parcel.carry(value, failure.message, failure.status);
      }
    };
    if (count == 0) return findings;
    for (std::size_t item = first_of(ranks_.rank()); item < count; item += ranks_.size()) {
      try {
        findings[item].value = look(item);
      } catch (...) {
        findings[item].failure = current_failure();
      }
    }
    Parcel mine;
    carry_turns_of(ranks_.rank(), mine);
    Parcel all(ranks_.gather_all(mine.bytes()));
    for (int rank = 0; rank < ranks_.size(); ++rank) carry_turns_of(rank, all);
    next_ = static_cast<int>((next_ + count) % ranks_.size());
    return findings;
  }

  /// The result of look(), or its error.
  template <class Look>
  auto one(const Look& look) {
    return each(1, [&](std::size_t) { return look(); })[0].get();
  }

 private:
  std::size_t first_of(int rank) const { return (rank - next_ + ranks_.size()) % ranks_.size(); }

  Communicator ranks_;
  int next_ = 0;  ///< whose turn it is
};

}  // namespace arc
