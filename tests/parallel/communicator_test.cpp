#include "parallel/communicator.hpp"

#include <numeric>

#include "core/errors.hpp"
#include "parallel/messages.hpp"
#include "parallel/mpi/pieces.hpp"
#include "support/catch.hpp"

namespace arc {
namespace {

using Numbers = std::vector<std::int64_t>;

/// So many that their bytes travel in two pieces.
constexpr std::size_t many = piece_length / sizeof(std::int64_t) + 3;

Numbers counting_from(std::int64_t first, std::size_t count) {
  Numbers numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

}  // namespace

TEST_CASE("parts of any length are gathered in rank order", "[ranks]") {
  const auto ranks = Communicator::world();
  const std::size_t unit = GENERATE(std::size_t{0}, std::size_t{2}, many);
  // Rank r has r units.
  const auto before = [&](int rank) { return unit * (rank * (rank - 1) / 2); };
  const Numbers mine = counting_from(before(ranks.rank()), unit * ranks.rank());
  CHECK((ranks.gather_all(mine) == counting_from(0, before(ranks.size()))));
  CHECK(ranks.gather_all(std::vector{ranks.rank()}).back() == ranks.size() - 1);
}

TEST_CASE("parcels that are empty or long reach their ranks", "[ranks]") {
  const auto ranks = Communicator::world();
  const auto parcel = [](int from, int to) {
    return counting_from(10 * from + to, (from + 2 * to) % 3 == 1 ? 0 : many + from);
  };
  std::vector<Numbers> outgoing(ranks.size());
  for (int to = 0; to < ranks.size(); ++to) outgoing[to] = parcel(ranks.rank(), to);
  const auto incoming = ranks.exchange(outgoing);
  for (int from = 0; from < ranks.size(); ++from) {
    CHECK((incoming.at(from) == parcel(from, ranks.rank())));
  }
}

TEST_CASE("a reduction and a broadcast cover every piece", "[ranks]") {
  const auto ranks = Communicator::world();
  std::vector<float> values(piece_length + 1, 1.0F);
  values.back() = ranks.rank();
  ranks.reduce(values, Reduction::sum);
  CHECK(values[piece_length - 1] == ranks.size());
  CHECK(2 * values.back() == ranks.size() * (ranks.size() - 1));

  const std::string long_text = std::string(piece_length, 'a') + "z";
  std::string text = ranks.rank() == ranks.size() - 1 ? long_text : "";
  ranks.broadcast(text, ranks.size() - 1);
  CHECK((text == long_text));
}

TEST_CASE("messages match by channel, and within one in order", "[ranks]") {
  const auto ranks = Communicator::world();
  if (ranks.size() == 1) return;
  const std::vector<Numbers> sent{counting_from(1, many), counting_from(2, 5), counting_from(3, 5)};
  std::vector<Numbers> received{Numbers(many), Numbers(5), Numbers(5)};
  const auto channel_of = [](int message) { return message == 2 ? 99 : 0; };
  Messages messages(ranks);
  for (const int message : {0, 1, 2}) {
    messages.send(std::as_bytes(std::span(sent[message])), (ranks.rank() + 1) % ranks.size(),
                  channel_of(message));
  }
  for (const int message : {2, 0, 1}) {
    messages.receive(std::as_writable_bytes(std::span(received[message])),
                     (ranks.rank() + ranks.size() - 1) % ranks.size(), channel_of(message));
  }
  messages.wait();
  CHECK((received == sent));
}

TEST_CASE("a part of the ranks works while any copy of it lives", "[ranks]") {
  const auto ranks = Communicator::world();
  Communicator copy;
  {
    const Communicator part = ranks.split(ranks.rank() % 2);
    copy = part;
  }
  CHECK(copy.rank() == ranks.rank() / 2);
  CHECK(copy.reduced<std::int64_t>(1, Reduction::sum) == (ranks.size() + 1 - ranks.rank() % 2) / 2);
}

TEST_CASE("every rank throws the error of the lowest that failed", "[ranks]") {
  const auto ranks = Communicator::world();
  const int lowest = ranks.size() / 2;
  const auto work = [&] {
    if (ranks.rank() == lowest) reject("the input");
    if (ranks.rank() > lowest) fail("the disk");
  };
  CHECK_THROWS_AS(ranks.together(work), InputError);
  CHECK_THROWS_WITH(ranks.together(work), "the input");
}

}  // namespace arc
