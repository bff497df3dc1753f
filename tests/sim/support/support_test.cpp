#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <set>

#include "lockstep/sim/jobs/job_store.hpp"
#include "lockstep/support/bytes.hpp"
#include "lockstep/support/error.hpp"
#include "lockstep/support/exact_sum.hpp"
#include "lockstep/support/portable_math.hpp"
#include "lockstep/support/random.hpp"
#include "tests/support/temp_dir.hpp"

namespace lockstep::testing {
namespace {

TEST(Encoding, ReadsBackWhatWasWrittenAndNoticesACut) {
  EXPECT_TRUE(rc::check([](std::uint64_t number, const std::set<std::uint32_t>& values) {
    const std::vector<std::uint32_t> list(values.begin(), values.end());
    Bytes encoded = ByteWriter().number(number).sorted(list).take();
    ByteReader reader(encoded);
    RC_ASSERT(reader.number() == number && reader.sorted() == list && reader.done());
    encoded.pop_back();
    ByteReader cut(encoded);
    RC_ASSERT_THROWS_AS((cut.number(), cut.sorted()), DecodeError);
  }));
}

TEST(ExactSum, LosesNothingInAnyOrder) {
  detail::ExactSum sum;
  sum.add(0x1p53);
  for (int term = 0; term < 1024; ++term) sum.add(0.125);
  EXPECT_EQ(sum.value(), 0x1p53 + 128);
  for (const double alone : {0.0, 5e-324, 0.1, 1.7e308}) {
    detail::ExactSum single;
    single.add(alone);
    EXPECT_EQ(single.value(), alone);
  }
}

TEST(PortableMath, AgreesWithTheLibrary) {
  for (int step = -300; step <= 300; ++step) {
    const double x = step * 0.37;
    EXPECT_NEAR(portable_exp(x) / std::exp(x), 1, 1e-13);
    EXPECT_NEAR(portable_log(std::exp(x)), x, 1e-13);
  }
}

TEST(RandomStream, DependsOnEveryPartOfItsKey) {
  const std::set<std::uint64_t> draws = {
      RandomStream(1, "a", 2, 3, 4).bits(), RandomStream(9, "a", 2, 3, 4).bits(),
      RandomStream(1, "b", 2, 3, 4).bits(), RandomStream(1, "a", 9, 3, 4).bits(),
      RandomStream(1, "a", 2, 9, 4).bits(), RandomStream(1, "a", 2, 3, 9).bits(),
      RandomStream(1, "a", 2, 3, 4).bits()};
  EXPECT_EQ(draws.size(), 6);
}

TEST(JobStore, KeepsEveryWholeResultOfAFileCutAnywhere) {
  const TempDir dir;
  const std::string path = dir / "jobs.bin";
  {
    detail::JobStore store = detail::JobStore::open_to_extend(path);
    store.put({1, 1}, bytes_of("one"));
    store.put({2, 2}, bytes_of("two"));
  }
  const std::string whole = read_file(path);
  for (std::size_t size = whole.size() / 2 + 1; size < whole.size(); ++size) {
    write_file(path, whole.substr(0, size));
    EXPECT_THROW(detail::JobStore::open_sealed(path), InputError);
    detail::JobStore store = detail::JobStore::open_to_extend(path);
    EXPECT_EQ(text_of(store.get({1, 1})), "one");
    EXPECT_FALSE(store.contains({2, 2}));
    store.put({2, 2}, bytes_of("two"));
    EXPECT_EQ(read_file(path), whole);
  }
}

}  // namespace
}  // namespace lockstep::testing
