#include "lockstep/experiments/sweep/fit.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "lockstep/support/random.hpp"

namespace lockstep::experiments::detail {
namespace {

using ::testing::HasSubstr;

Samples noisy(const std::function<double(double)>& law, int first_power, int last_power,
              double noise) {
  RandomStream random(1, "noise");
  Samples samples;
  for (int power = first_power; power <= last_power; ++power) {
    const double x = std::exp2(power);
    for (int seed = 0; seed < 8; ++seed)
      samples[x].push_back(law(x) * (1 + noise * (random.uniform() - 0.5)));
  }
  return samples;
}

double log_squared(double x) { return 5 + 3 * std::log2(x) * std::log2(x); }

TEST(Fit, FindsEachLawAndItsConstantGivenEnoughRange) {
  const std::vector<std::tuple<Law, double, std::function<double(double)>>> laws = {
      {Law::log, 7, [](double x) { return 2 + 7 * std::log2(x); }},
      {Law::log_squared, 3, log_squared},
      {Law::power, 1.5, [](double x) { return 4 * std::pow(x, 1.5); }}};
  for (const auto& [law, b, values] : laws) {
    const std::vector<Fit> fits = fit_laws(noisy(values, 4, 20, 0.04));
    EXPECT_EQ(fits.at(0).law, law);
    EXPECT_NEAR(fits[0].b, b, 0.01 * b);
    const auto [low, high] = fits[0].interval.value();
    EXPECT_TRUE(low < fits[0].b && fits[0].b < high && high - low < 0.02 * b);
    EXPECT_THAT(conclusion(fits, "n"), HasSubstr("ruled out"));
  }
  const std::vector<Fit> flat = fit_laws(noisy([](double) { return 3; }, 4, 12, 0));
  EXPECT_EQ(conclusion(flat, "n"),
            "constant is the simplest law that fits, to 0.0%; the other laws are ruled out");
}

TEST(Fit, TakesAProductOfTwoShiftedLogarithmsForLogSquared) {
  const auto rounds = [](double x) { return 8 * std::log(100 * x) * (10 * std::log(100 * x) + 7); };
  EXPECT_EQ(fit_laws(noisy(rounds, 7, 14, 0)).at(0).law, Law::log_squared);
}

TEST(Fit, RarelyRulesOutTheTrueLaw) {
  const std::map<Law, std::function<double(double)>> laws = {
      {Law::constant, [](double) { return 9; }},
      {Law::log_star, [](double x) { return x <= 16      ? 8
                                            : x <= 65536 ? 10
                                                         : 12; }},
      {Law::log_log, [](double x) { return 3 + 4 * std::log2(std::log2(x)); }},
      {Law::log, [](double x) { return 6 + 0.6 * std::log2(x); }},
      {Law::log_squared, log_squared},
      {Law::power, [](double x) { return 2 * std::sqrt(x); }},
      {Law::n_log_n, [](double x) { return 3 * x * std::log2(x); }}};
  RandomStream random(1, "trials");
  for (const auto& [law, values] : laws) {
    int ruled_out = 0;
    for (int trial = 0; trial < 60; ++trial) {
      const double noise = trial % 2 == 0 ? 0.05 : 0.4;
      Samples samples;
      for (int power = 3; power <= 18; power += 3) {
        for (int seed = 0; seed <= trial % 5; ++seed) {
          const double x = std::exp2(power);
          samples[x].push_back(values(x) * (1 + noise * (random.uniform() - 0.5)));
        }
      }
      const std::vector<Fit> fits = fit_laws(samples);
      ruled_out += std::ranges::find(fits, law, &Fit::law)->plausible ? 0 : 1;
    }
    EXPECT_LE(ruled_out, 3) << Fit{law}.name("n");
  }
}

TEST(Fit, PrefersTheSimplerOfTwoLawsThatTheDataAllow) {
  const auto slow = [](double x) { return 0.008 * std::pow(std::log2(x) + 28.8, 2); };
  EXPECT_EQ(fit_laws(noisy(slow, 7, 14, 0.1)).at(0).law, Law::log);
}

TEST(Fit, SaysSoWhenTheRangeIsTooShortToTell) {
  EXPECT_THAT(conclusion(fit_laws(noisy(log_squared, 10, 13, 0.2)), "n"), HasSubstr("cannot tell"));
  EXPECT_TRUE(fit_laws(noisy(log_squared, 10, 11, 0)).empty());
}

}  // namespace
}  // namespace lockstep::experiments::detail
