#include "lockstep/sim/engine/ledger.hpp"

#include <algorithm>
#include <numeric>

#include "lockstep/support/encoding.hpp"

namespace lockstep::detail {
namespace {

struct LedgerExcerpt {
  std::vector<Round> active_rounds;
  std::vector<std::uint64_t> sums;
  std::vector<std::uint64_t> largest;
  std::array<std::uint64_t, 64> by_size_class{};
  std::map<Round, std::string> phases;
};

PhaseStatistics& phase_named(std::vector<PhaseStatistics>& phases, std::string_view name) {
  const auto found = std::ranges::find(phases, name, &PhaseStatistics::name);
  if (found != phases.end()) return *found;
  phases.emplace_back().name = name;
  return phases.back();
}

std::vector<PhaseStatistics> sum_by_phase(const Timeline& timeline, const Statistics& run) {
  std::vector<PhaseStatistics> phases;
  std::string_view current = Ledger::default_phase;
  Round start = 1;
  const auto close_before = [&](Round end) {
    if (end > start) phase_named(phases, current).rounds += end - std::exchange(start, end);
  };
  for (const auto& [from, name] : timeline.marks()) {
    close_before(std::min(from, run.rounds + 1));
    current = name;
  }
  close_before(run.rounds + 1);
  for (const RoundStatistics& round : run.active_rounds) {
    PhaseStatistics& phase = phase_named(phases, round.phase);
    ++phase.active_rounds;
    phase.traffic += round.traffic;
  }
  return phases;
}

/// Messages that fit in a slot are not counted by size: they are the rest.
std::vector<SizeClass> size_classes(std::array<std::uint64_t, 64> counts, std::uint64_t messages) {
  constexpr std::size_t shortest = std::bit_width(inline_capacity - 1);
  counts[shortest] = messages - std::reduce(counts.begin(), counts.end());
  std::vector<SizeClass> classes;
  for (std::size_t exponent = shortest; exponent < counts.size(); ++exponent) {
    classes.push_back({std::uint64_t{1} << exponent, counts[exponent]});
  }
  while (!classes.empty() && classes.back().messages == 0) classes.pop_back();
  return classes;
}

}  // namespace

void Timeline::mark(Round from, std::string_view label) {
  // Nearly every call repeats the last one.
  const bool is_latest = !marks_.empty() && marks_.rbegin()->first == from;
  std::string& current =
      is_latest ? marks_.rbegin()->second : marks_.try_emplace(from, label).first->second;
  if (label < current) current = label;
}

std::string_view Timeline::at(Round round, std::string_view otherwise) const {
  const auto after = marks_.upper_bound(round);
  return after == marks_.begin() ? otherwise : std::string_view(std::prev(after)->second);
}

Timeline Timeline::merged(const Communicator& ranks, Round after) const {
  const auto encode = [&](const Timeline& timeline) {
    ByteWriter writer;
    for (auto mark = timeline.marks_.upper_bound(after); mark != timeline.marks_.end(); ++mark)
      writer.number(mark->first).text(mark->second);
    return writer.take();
  };
  Timeline all;
  const auto absorb = [&](ByteView encoded) {
    for (ByteReader reader(encoded); !reader.done();) {
      const Round from = reader.number();
      all.mark(from, reader.text());
    }
  };
  for (const Bytes& part : ranks.gather(encode(*this))) absorb(part);
  absorb(ranks.broadcast(encode(all)));
  return all;
}

void Timeline::take_marks_of(Timeline& other) {
  for (const auto& [from, label] : std::exchange(other.marks_, {})) mark(from, label);
}

void Ledger::mark_layout(std::string_view layout, std::uint32_t framing_depth) {
  layouts_.mark(open_round_, std::string(framing_depth, '|').append(layout));
}

void Ledger::close(const RoundTally& tally) {
  active_rounds_.push_back(open_round_);
  sums_.insert(sums_.end(),
               {tally.traffic.messages, tally.traffic.bytes, tally.senders, tally.digest});
  largest_.push_back(tally.traffic.max_message_bytes);
}

void Ledger::absorb(Ledger& of_lane) {
  phases_.take_marks_of(of_lane.phases_);
  layouts_.take_marks_of(of_lane.layouts_);
  for (std::size_t size = 0; size < by_size_class_.size(); ++size)
    by_size_class_[size] += std::exchange(of_lane.by_size_class_[size], 0);
}

Bytes Ledger::excerpt(const Communicator& ranks, Round after) const {
  const auto first = std::ranges::upper_bound(active_rounds_, after) - active_rounds_.begin();
  LedgerExcerpt part{{active_rounds_.begin() + first, active_rounds_.end()},
                     {sums_.begin() + 4 * first, sums_.end()},
                     {largest_.begin() + first, largest_.end()},
                     by_size_class_,
                     phases_.merged(ranks, after).marks()};
  ranks.sum(part.sums);
  ranks.max(part.largest);
  ranks.sum(part.by_size_class);
  ByteWriter writer;
  encode_value(part, writer);
  return writer.take();
}

void Ledger::append(const Communicator& ranks, ByteView excerpt) {
  LedgerExcerpt part;
  ByteReader reader(excerpt);
  decode_value(part, reader);
  // The root stands for all ranks in what is added up later.
  if (ranks.is_root()) {
    std::ranges::copy(part.sums, std::back_inserter(sums_));
    by_size_class_ = part.by_size_class;
  }
  std::ranges::copy(part.active_rounds, std::back_inserter(active_rounds_));
  std::ranges::copy(part.largest, std::back_inserter(largest_));
  sums_.resize(4 * active_rounds_.size());
  for (const auto& [from, label] : part.phases) phases_.mark(from, label);
}

Statistics Ledger::merged(const Communicator& ranks, Round rounds) const {
  auto sums = sums_;
  auto largest = largest_;
  auto by_size_class = by_size_class_;
  ranks.sum(sums);
  ranks.max(largest);
  ranks.sum(by_size_class);
  const Timeline phases = phases_.merged(ranks);

  Statistics run;
  run.rounds = rounds;
  ByteWriter history;
  for (std::size_t row = 0; row < active_rounds_.size(); ++row) {
    const Round round = active_rounds_[row];
    const std::uint64_t* sum = &sums[4 * row];
    run.active_rounds.push_back({round,
                                 std::string(phases.at(round, default_phase)),
                                 {sum[0], sum[1], largest[row]},
                                 sum[2],
                                 sum[3]});
    run.traffic += run.active_rounds.back().traffic;
    history.number(round).plain(sum[3]);
  }
  run.digest = hash64(history, rounds);
  run.phases = sum_by_phase(phases, run);
  run.message_sizes = size_classes(by_size_class, run.traffic.messages);
  return run;
}

}  // namespace lockstep::detail
