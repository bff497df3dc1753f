#include "lockstep/sim/engine/multiplexer.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <numeric>

#include "lockstep/sim/engine/knowledge.hpp"
#include "lockstep/sim/engine/observer.hpp"

namespace lockstep {
namespace {

using detail::NodeAccess;

/// A few copies lie in the node's frame, which spares each of its steps a cache miss.
template <class Entry>
using ByCopy = boost::container::small_vector<Entry, 3>;

/// One copy's message on one port.
struct Frame {
  static constexpr std::uint32_t all_ports = ~0U;

  std::uint32_t copy;
  std::uint32_t port;
  ByteView content;
};

/// Working memory for one step of a multiplexer. A node gives it back before it sleeps or waits for
/// a job, so a thread needs only a few, however many nodes there are.
struct Scratch {
  std::vector<Frame> arrived;
  std::vector<Frame> leaving;
  /// Each has a slot for every port; the one after `outgoing`'s is for a broadcast.
  detail::SlotArray incoming{0};
  detail::SlotArray outgoing{1};
  std::vector<std::uint32_t> identity;
  std::vector<std::uint32_t> positions;
  std::vector<std::uint32_t> counts;
  std::vector<Frame> sorted;
  ByteWriter writer;
  detail::Stamp stamp = 0;

  /// Makes every slot read as empty, with room for `degree` ports.
  void refresh(std::uint32_t degree) {
    stamp = static_cast<detail::Stamp>(stamp + detail::stamp_step);
    if (stamp != 0 && identity.size() >= degree) return;
    stamp = detail::stamp_step;
    identity.resize(std::max<std::size_t>(identity.size(), degree));
    std::iota(identity.begin(), identity.end(), 0U);
    incoming = detail::SlotArray(identity.size());
    outgoing = detail::SlotArray(identity.size() + 1);
  }

  /// A stable counting sort by a key below `bound`.
  template <class Key>
  void sort(std::vector<Frame>& frames, std::uint32_t bound, Key key) {
    if (std::ranges::is_sorted(frames, {}, key)) return;
    counts.assign(bound + std::size_t{1}, 0);
    for (const Frame& frame : frames) ++counts[std::invoke(key, frame) + 1];
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    sorted.resize(frames.size());
    for (const Frame& frame : frames) sorted[counts[std::invoke(key, frame)]++] = frame;
    frames.swap(sorted);
  }
};

struct Workspace {
  std::vector<std::unique_ptr<Scratch>> spare;
  /// The copies' own messages, which are needed only until their node has passed them on.
  detail::Arena arena;
  std::size_t borrowers = 0;
};
thread_local Workspace workspace;

struct ReturnScratch {
  void operator()(Scratch* scratch) const {
    constexpr std::size_t most_spare = 8;
    std::unique_ptr<Scratch> owned(scratch);
    if (workspace.spare.size() < most_spare) workspace.spare.push_back(std::move(owned));
    if (--workspace.borrowers == 0) workspace.arena.reset();
  }
};
using BorrowedScratch = std::unique_ptr<Scratch, ReturnScratch>;

BorrowedScratch borrow_scratch() {
  if (workspace.spare.empty()) workspace.spare.push_back(std::make_unique<Scratch>());
  ++workspace.borrowers;
  BorrowedScratch scratch(workspace.spare.back().release());
  workspace.spare.pop_back();
  return scratch;
}

/// The copies that a factory makes.
class MadeCopies final : public detail::CopyGroup {
 public:
  void add(std::uint32_t number, std::unique_ptr<Copy> copy) {
    if (copy) members_.emplace_back(number, std::move(copy));
  }
  std::uint32_t size() const override { return static_cast<std::uint32_t>(members_.size()); }
  std::uint32_t number(std::uint32_t place) const override { return members_[place].first; }
  Copy* copy(std::uint32_t place) override { return members_[place].second.get(); }
  void step(std::uint32_t place, Node& node) override { copy(place)->step(node); }
  void finish(std::uint32_t place) override {
    std::exchange(members_[place].second, nullptr)->finish();
  }

 private:
  ByCopy<std::pair<std::uint32_t, std::unique_ptr<Copy>>> members_;
};

/// Plays the engine's part for some copies at one node.
class Multiplexer {
 public:
  Multiplexer(Node& node, const CopyPlan& plan, detail::CopyGroup& group)
      : node_(node),
        plan_(plan),
        group_(group),
        start_(node.round()),
        stream_base_(detail::stream_base(node, plan)),
        reads_ports_(node.directed() || node.weighted() || detail::film_of(node) != nullptr ||
                     NodeAccess::context(node).knowledge->has_inputs_of_edges()) {
    members_.reserve(group.size());
    for (std::uint32_t place = 0; place < group.size(); ++place)
      members_.push_back({place, group.number(place)});
  }

  /// Reads the outer node's inbox, and steps the copies that are due.
  void begin_step() {
    scratch_ = borrow_scratch();
    scratch_->arrived.clear();
    scratch_->leaving.clear();
    if (now() > 0) unwrap_inbox();
    if (plan_.induced && now() <= 1 && now() < length()) {
      node_.begin_phase(now() == 0 ? "sample" : "base");
      if (now() == 0) node_.describe_messages("");
    }
    step_members([&](const Member& member, bool has_mail) {
      return member.wake_at == now() || (has_mail && member.wake_at != detail::halted);
    });
  }

  bool waits_for_jobs() const { return waits_for_jobs_; }

  /// Takes the step's messages out of the thread's memory, as another thread may go on with it.
  void pause_for_jobs() {
    auto paused = std::make_unique<Paused>(Paused{scratch_->arrived, scratch_->leaving, {}});
    if (paused_) paused->contents = std::move(paused_->contents);
    for (std::vector<Frame>* frames : {&paused->arrived, &paused->leaving}) {
      for (Frame& frame : *frames)
        frame.content = paused->contents.emplace_back(copy_of(frame.content));
    }
    paused_ = std::move(paused);
    scratch_.reset();
  }

  void resume_after_jobs() {
    scratch_ = borrow_scratch();
    scratch_->arrived = paused_->arrived;
    scratch_->leaving = paused_->leaving;
    step_members([](const Member& member, bool) { return member.wake_at == detail::after_jobs; });
  }

  /// Sends what the copies sent, and returns when the outer node must next wake.
  Round end_step() {
    const bool sent = !scratch_->leaving.empty();
    send_frames();
    scratch_.reset();
    paused_.reset();
    if (now() == length() && (sent || next_wake_ != detail::halted)) {
      detail::throw_copy_overran(plan_.rounds_each);
    }
    return start_ + std::min(next_wake_, length());
  }

  bool race_is_over() const { return race_is_over_; }
  Round length() const { return plan_.roll_call_rounds() + plan_.rounds_each; }

 private:
  struct Member {
    std::uint32_t place;
    std::uint32_t index;
    Round wake_at = 0;
  };

  struct Paused {
    std::vector<Frame> arrived;
    std::vector<Frame> leaving;
    /// A copy that waited twice may still hold a view of what was kept the first time.
    std::vector<Bytes> contents;
  };

  Round now() const { return node_.round() - start_; }
  bool framed() const { return plan_.schedule == Schedule::parallel; }

  void unwrap_inbox() {
    for (const Message message : node_.inbox()) {
      if (!framed()) {
        if (members_.empty()) return;
        scratch_->arrived.push_back({members_[0].index, raw(message.port()), message.bytes()});
        continue;
      }
      for (ByteReader reader = message.reader(); !reader.done();) {
        const auto copy = reader.number<std::uint32_t>();
        if (copy >= plan_.copies) throw DecodeError();
        scratch_->arrived.push_back({copy, raw(message.port()), reader.blob()});
      }
    }
    scratch_->sort(scratch_->arrived, plan_.copies, &Frame::copy);
  }

  template <class IsDue>
  void step_members(IsDue is_due) {
    waits_for_jobs_ = false;
    next_wake_ = detail::halted;
    auto mail = scratch_->arrived.cbegin();
    const auto end = scratch_->arrived.cend();
    for (Member& member : members_) {
      while (mail != end && mail->copy < member.index) ++mail;
      const auto first = mail;
      while (mail != end && mail->copy == member.index) ++mail;
      if (is_due(member, first != mail)) step(member, {first, mail});
      if (plan_.races && framed() && member.wake_at == detail::halted) {
        race_is_over_ = true;
        waits_for_jobs_ = false;
        next_wake_ = detail::halted;
        return;
      }
      waits_for_jobs_ |= member.wake_at == detail::after_jobs;
      next_wake_ = std::min(next_wake_, member.wake_at);
    }
  }

  /// What the copy sees: the outer node's context, with its own slots, clock and randomness.
  detail::StepContext context_for(const Member& member, const Copy* copy,
                                  std::span<const Frame> mail) const {
    Scratch& scratch = *scratch_;
    detail::StepContext context = NodeAccess::context(node_);
    context.arena = &workspace.arena;
    for (const Frame& frame : mail) {
      scratch.incoming.slots().write(frame.port, context.arena->slot_for(frame.content),
                                     scratch.stamp);
    }
    context.incoming = {{}, {}, scratch.stamp};
    if (!mail.empty()) {
      // A Port is stored as its number.
      context.incoming.first = {scratch.incoming.slots(),
                                has_own_ports(copy)
                                    ? reinterpret_cast<const std::uint32_t*>(copy->ports->data())
                                    : scratch.identity.data()};
    }
    if (reads_ports_) {
      scratch.positions.clear();
      for (std::uint32_t port = 0; port < degree_of(copy); ++port) {
        scratch.positions.push_back(NodeAccess::position(node_, outer_port(copy, port)));
      }
      context.port_positions = scratch.positions.data();
    }
    context.port_slots = context.broadcast_slots = scratch.outgoing.slots();
    context.stamp = scratch.stamp;
    context.round = now() - plan_.roll_call_rounds();
    if (copy != nullptr)
      context.shape.vertices = copy->vertex_count.value_or(context.shape.vertices);
    context.copy = detail::mix(stream_base_, member.index);
    context.framing_depth += framed() ? 1 : 0;
    context.counted = false;
    context.names_phases &= !plan_.induced;
    context.is_shown &= !framed() || plan_.races || member.index == 0;
    return context;
  }

  static bool has_own_ports(const Copy* copy) { return copy != nullptr && copy->ports; }
  std::uint32_t degree_of(const Copy* copy) const {
    return has_own_ports(copy) ? static_cast<std::uint32_t>(copy->ports->size()) : node_.degree();
  }
  static Port outer_port(const Copy* copy, std::uint32_t port) {
    return has_own_ports(copy) ? (*copy->ports)[port] : Port{port};
  }

  void step(Member& member, std::span<const Frame> mail) {
    Copy* const copy = group_.copy(member.place);
    if (now() < plan_.roll_call_rounds()) {
      scratch_->leaving.push_back({member.index, Frame::all_ports, {}});
      member.wake_at = 1;
      return;
    }
    if (plan_.induced && now() == 1) {
      copy->ports.emplace().reserve(mail.size());
      for (const Frame& frame : std::exchange(mail, {})) copy->ports->push_back(Port{frame.port});
    }
    scratch_->refresh(node_.degree());
    const detail::StepContext context = context_for(member, copy, mail);
    const std::uint32_t broadcast_slot = node_.degree();
    Node inner =
        NodeAccess::make(context, NodeAccess::id(node_), broadcast_slot, 0, degree_of(copy));
    group_.step(member.place, inner);

    const detail::StepOutcome& outcome = NodeAccess::outcome(inner);
    member.wake_at = outcome.wake_at;
    if (outcome.wake_at < detail::after_jobs - 1) member.wake_at += plan_.roll_call_rounds();
    if ((outcome.broadcast || outcome.sends != 0) && outcome.wake_at == detail::after_jobs) {
      detail::throw_sent_before_job();
    }
    const auto lasting = [&](std::uint32_t slot) {
      const ByteView content = context.port_slots.bytes(slot);
      return content.size() > detail::inline_capacity ? content : context.arena->copy(content);
    };
    if (outcome.broadcast) {
      const ByteView content = lasting(broadcast_slot);
      if (!has_own_ports(copy)) {
        scratch_->leaving.push_back({member.index, Frame::all_ports, content});
      } else {
        for (const Port port : *copy->ports) {
          scratch_->leaving.push_back({member.index, raw(port), content});
        }
      }
    }
    for (std::uint32_t port = 0, left = outcome.sends; left > 0; ++port) {
      if (!context.port_slots.holds(port, context.stamp)) continue;
      scratch_->leaving.push_back({member.index, raw(outer_port(copy, port)), lasting(port)});
      --left;
    }
    if (outcome.wake_at == detail::halted) group_.finish(member.place);
  }

  /// One message from frames that share a port.
  ByteView join(std::span<const Frame> frames) const {
    if (!framed()) return frames.front().content;
    scratch_->writer.clear();
    for (const Frame& frame : frames) scratch_->writer.number(frame.copy).blob(frame.content);
    return scratch_->writer.view();
  }

  void send_frames() {
    std::vector<Frame>& frames = scratch_->leaving;
    if (frames.empty() || node_.degree() == 0) return;
    const auto to_all = [](const Frame& frame) { return frame.port == Frame::all_ports; };
    if (std::ranges::all_of(frames, to_all)) return node_.broadcast(join(frames));

    for (std::size_t index = frames.size(); index-- > 0;) {
      if (!to_all(frames[index])) continue;
      frames[index].port = 0;
      for (std::uint32_t port = 1; port < node_.degree(); ++port) {
        frames.push_back({frames[index].copy, port, frames[index].content});
      }
    }
    scratch_->sort(frames, node_.degree(), &Frame::port);
    for (auto first = frames.begin(); first != frames.end();) {
      const auto last = std::find_if(first, frames.end(),
                                     [&](const Frame& frame) { return frame.port != first->port; });
      node_.send(Port{first->port}, join({first, last}));
      first = last;
    }
  }

  Node& node_;
  const CopyPlan& plan_;
  detail::CopyGroup& group_;
  Round start_;
  std::uint64_t stream_base_;
  /// Whether ports differ in anything that a copy can ask for.
  bool reads_ports_;

  ByCopy<Member> members_;
  BorrowedScratch scratch_;
  std::unique_ptr<Paused> paused_;
  Round next_wake_ = 0;
  bool waits_for_jobs_ = false;
  bool race_is_over_ = false;
};

}  // namespace

Protocol<> detail::multiplex_group(Node& node, const CopyPlan& plan, CopyGroup& group) {
  const bool shows_one = plan.schedule == Schedule::parallel && !plan.races;
  if (shows_one) node.show_iteration(1, "all at once, showing copy");
  Multiplexer multiplexer(node, plan, group);
  const Round end = node.round() + multiplexer.length();
  while (true) {
    multiplexer.begin_step();
    while (multiplexer.waits_for_jobs()) {
      multiplexer.pause_for_jobs();
      NodeAccess::wake_at(node, after_jobs);
      co_await EndStep();
      multiplexer.resume_after_jobs();
    }
    const Round wake_at = multiplexer.end_step();
    if (node.round() == end || multiplexer.race_is_over()) break;
    co_await next_message(node, wake_at);
  }
  if (!plan.races) node.show_iteration(0);
}

Protocol<> detail::multiplex(Node& node, CopyPlan plan, const CopyFactory& make) {
  const std::uint32_t at_once = plan.schedule == Schedule::parallel ? plan.copies : 1;
  for (std::uint32_t first = plan.skipped; first < plan.copies; first += at_once) {
    if (plan.schedule == Schedule::sequential) node.show_iteration(first + 1);
    MadeCopies copies;
    for (std::uint32_t index = first; index < first + at_once; ++index)
      copies.add(index, make(index));
    co_await multiplex_group(node, plan, copies);
  }
}

}  // namespace lockstep
