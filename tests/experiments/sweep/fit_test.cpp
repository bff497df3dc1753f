#include "lockstep/experiments/sweep/fit.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <numbers>

#include "lockstep/support/random.hpp"

namespace lockstep::experiments::detail {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

using Truth = std::function<double(double)>;

Samples noisy(const Truth& law, int first_power, int last_power, double noise) {
  RandomStream random(1, "noise");
  Samples samples;
  for (int power = first_power; power <= last_power; ++power) {
    const double x = std::exp2(power);
    for (int seed = 0; seed < 8; ++seed)
      samples[x].push_back(law(x) * (1 + noise * (random.uniform() - 0.5)));
  }
  return samples;
}

Samples exact(const Truth& law, const std::vector<double>& xs) {
  Samples samples;
  for (const double x : xs) samples[x] = {law(x)};
  return samples;
}

double log_squared(double x) { return 5 + 3 * std::log2(x) * std::log2(x); }

double normal_draw(RandomStream& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.uniform()));
  return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

TEST(Fit, FindsEachLawAndItsConstantGivenEnoughRange) {
  const std::vector<std::tuple<Law, double, Truth>> laws = {
      {Law::log, 7, [](double x) { return 2 + 7 * std::log2(x); }},
      {Law::log_squared, 3, log_squared},
      {Law::linear, 3, [](double x) { return 40 + 3 * x; }},
      {Law::power, 1.5, [](double x) { return 4 * std::pow(x, 1.5); }}};
  for (const auto& [law, b, values] : laws) {
    const Samples samples = noisy(values, 4, 20, 0.04);
    Fitting fitting = fit_laws(samples);
    add_intervals(samples, fitting);
    EXPECT_THAT(fitting.candidates, ElementsAre(law));
    const double found = fitting.fits.at(0).growth.constants().b;
    EXPECT_NEAR(found, b, 0.01 * b);
    const auto [low, high] = fitting.fits[0].interval.value();
    EXPECT_TRUE(low < found && found < high && high - low < 0.02 * b);
    EXPECT_THAT(conclusion(fitting, "n"), StartsWith(name_of(law, "n") + ": "));
  }
}

TEST(Fit, TakesAProductOfTwoShiftedLogarithmsForLogSquared) {
  const auto rounds = [](double x) { return 8 * std::log(100 * x) * (10 * std::log(100 * x) + 7); };
  EXPECT_THAT(fit_laws(noisy(rounds, 7, 14, 0)).candidates, ElementsAre(Law::log_squared));
}

TEST(Fit, ACountThatStaysTheSameMayBeLogStarOfASizeButNotOfARadius) {
  const Truth three = [](double) { return 3; };
  EXPECT_EQ(conclusion(fit_laws(noisy(three, 4, 12, 0)), "n"),
            "cannot tell: constant or log* n. The closest is 3, exactly. No n within reach would "
            "tell them apart");
  EXPECT_EQ(conclusion(fit_laws(exact(three, {1, 2, 3, 4}), /*most_of_setting=*/1000), "radius"),
            "constant: 3, exactly");
}

TEST(Fit, APointAtZeroIsFittedOrSaidToBeLeftOut) {
  const Truth less_one = [](double x) { return x - 1; };
  EXPECT_EQ(conclusion(fit_laws(exact(less_one, {1, 4, 16, 64, 256})), "n"),
            "linear: -1 + n, exactly");
  EXPECT_EQ(conclusion(fit_laws(exact(less_one, {0, 1, 4, 16, 64}), /*most_of_setting=*/1000), "r"),
            "linear: -1 + r, exactly. Only r above 0 is fitted");
}

TEST(Fit, NeverNamesAnotherLawForRoundedExactValues) {
  RandomStream random(1, "constants");
  std::map<Law, int> named;
  for (int trial = 0; trial < 300; ++trial) {
    const double a = 10 * random.uniform();
    const double b = std::exp(3 * random.uniform());
    const double shift = 8 * random.uniform();
    const double exponent = random.uniform() / 2 + (random.chance(0.5) ? 0.25 : 1.4);
    const Truth colour_reduction = [&](double colours) {
      int rounds = 3;
      for (; colours > 6; ++rounds) colours = 2 * std::ceil(std::log2(colours));
      return rounds;
    };
    const Truth timetable = [&](double x) {
      return std::ceil(b * std::log(100 * x)) *
             (3 * std::ceil((1 + shift) * std::log(100 * x)) + 1);
    };
    const std::vector<std::pair<Law, Truth>> laws = {
        {Law::constant, [&](double) { return a; }},
        {Law::log_star, [&](double x) { return a + std::ceil(b) * log_star(x); }},
        {Law::log_star, colour_reduction},
        {Law::log_log, [&](double x) { return a + b * std::log2(std::log2(x)); }},
        {Law::log, [&](double x) { return a + b * std::log2(x); }},
        {Law::log_squared, [&](double x) { return a + b * std::pow(std::log2(x), 2); }},
        {Law::log_squared, timetable},
        {Law::linear, [&](double x) { return a + b * x; }},
        {Law::n_log_n, [&](double x) { return b * x * (std::log2(x) + shift); }},
        {Law::power, [&](double x) { return b * std::pow(x, exponent); }}};
    std::vector<double> xs = {static_cast<double>(4 + random.below(200))};
    for (auto more = 2 + random.below(8); more > 0; --more)
      xs.push_back(xs.back() * (trial % 2 == 0 ? 2 : 4));
    const double multiple = 1 + trial % 3;
    for (const auto& [law, truth] : laws) {
      const Fitting fitting =
          fit_laws(exact([&, &f = truth](double x) { return multiple * std::ceil(f(x)); }, xs));
      if (!fitting.has_chosen()) continue;
      EXPECT_EQ(fitting.fits.at(0).law(), law) << trial << ": " << conclusion(fitting, "n");
      ++named[law];
    }
  }
  // Saying "cannot tell" every time would pass so far.
  for (const Law law : {Law::log_log, Law::log}) EXPECT_GT(named[law], 30) << name_of(law, "n");
  for (const Law law : {Law::log_squared, Law::linear, Law::n_log_n, Law::power})
    EXPECT_GT(named[law], 150) << name_of(law, "n");
}

TEST(Fit, RarelyRulesOutTheTrueLawUnderUnevenNoise) {
  const std::map<Law, Truth> laws = {
      {Law::constant, [](double) { return 9; }},
      {Law::log_star, [](double x) { return 2 + 2 * log_star(x); }},
      {Law::log_log, [](double x) { return 3 + 4 * std::log2(std::log2(x)); }},
      {Law::log, [](double x) { return 6 + 0.6 * std::log2(x); }},
      {Law::log_squared, log_squared},
      {Law::linear, [](double x) { return 4 + 3 * x; }},
      {Law::n_log_n, [](double x) { return 3 * x * std::log2(x); }},
      {Law::power, [](double x) { return 2 * std::pow(x, 0.6); }}};
  RandomStream random(1, "trials");
  for (const auto& [law, values] : laws) {
    int ruled_out = 0;
    for (int trial = 0; trial < 1000; ++trial) {
      const auto seeds = 2 + random.below(trial % 2 == 0 ? 3 : 12);
      Samples samples;
      for (int point = 0; point < 4 + trial % 5; ++point) {
        const double x = std::exp2(4 + 2 * point);
        // From 0.3% to 30%: falling with x, or at random.
        const double noise =
            0.3 * (trial % 4 < 2 ? std::exp2(-point) : std::pow(0.01, random.uniform()));
        for (std::uint64_t seed = 0; seed < seeds; ++seed) {
          const double value = values(x) * (1 + noise * normal_draw(random));
          samples[x].push_back(trial % 3 == 0 ? std::round(value) : value);
        }
      }
      const std::vector<Fit> fits = fit_laws(samples).fits;
      const auto fit = std::ranges::find(fits, law, &Fit::law);
      ruled_out += fit != fits.end() && fit->plausible ? 0 : 1;
    }
    EXPECT_LE(ruled_out, 20) << name_of(law, "n");
    RecordProperty("ruled_out_" + std::to_string(static_cast<int>(law)), ruled_out);
  }
}

TEST(Fit, SaysSoWhenTheRangeIsTooShortAndHowFarToGo) {
  const Fitting too_short = fit_laws(noisy(log_squared, 10, 13, 0.02));
  EXPECT_THAT(too_short.candidates, AllOf(Contains(Law::log_squared), Contains(Law::power)));
  EXPECT_THAT(conclusion(too_short, "n"),
              AllOf(StartsWith("cannot tell: "), HasSubstr("Going up to n = ")));
  EXPECT_TRUE(fit_laws(noisy(log_squared, 10, 11, 0)).fits.empty());

  const Truth rounds = [](double x) { return 3 * x + 4; };
  std::vector<double> radii = {2, 4, 8};
  const Fitting few = fit_laws(exact(rounds, radii), /*most_of_setting=*/1000);
  ASSERT_FALSE(few.has_chosen());
  EXPECT_THAT(conclusion(fit_laws(exact(rounds, radii), 10), "r"), HasSubstr("No r within reach"));
  while (radii.back() < reach_needed(few).x) radii.push_back(2 * radii.back());
  EXPECT_THAT(fit_laws(exact(rounds, radii), /*most_of_setting=*/1000).candidates,
              ElementsAre(Law::linear));
}

}  // namespace
}  // namespace lockstep::experiments::detail
