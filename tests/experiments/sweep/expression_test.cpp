#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "lockstep/experiments/sweep/expression.hpp"
#include "lockstep/support/error.hpp"

namespace lockstep::experiments::detail {
namespace {

TEST(Expression, FollowsPrecedenceAndNeedsEveryColumn) {
  const Json row = {{"a", 6}, {"b_2", 4}, {"none", nullptr}};
  EXPECT_EQ(Expression("a - b_2 / 2 - 1").value(row), 3);
  EXPECT_EQ(Expression("(a - b_2) * 1e1").value(row), 20);
  EXPECT_TRUE(Expression("a <= 1.5 * b_2 and b_2 > 3").holds(row));
  EXPECT_FALSE(Expression("a < 1.5 * b_2 and b_2 > 3").holds(row));
  EXPECT_FALSE(Expression("none < 1").holds(row));
  for (const char* broken : {"", "a <", "a b", "(a", "a and", "a $ 3"}) {
    EXPECT_THROW(Expression{broken}, InputError) << broken;
  }
}

}  // namespace
}  // namespace lockstep::experiments::detail
