#include "lockstep/sim/engine/audit.hpp"

#include <fmt/format.h>

#include "lockstep/support/error.hpp"
#include "lockstep/support/hash.hpp"

namespace lockstep::detail {
namespace {

/// A Message is too small to know its inbox.
thread_local CheckedInboxes* open_inboxes = nullptr;

/// Lends a node another context for one step.
class AuditedStep {
 public:
  AuditedStep(Node& node, const StepContext& context, CheckedInboxes& inboxes)
      : node_(node), real_(NodeAccess::context(node)) {
    NodeAccess::set_context(node, context);
    open_inboxes = &inboxes;
    refuses_padding = true;
  }
  AuditedStep(const AuditedStep&) = delete;
  AuditedStep& operator=(const AuditedStep&) = delete;
  ~AuditedStep() {
    open_inboxes->close(node_);
    NodeAccess::set_context(node_, real_);
    open_inboxes = nullptr;
    refuses_padding = false;
  }

 private:
  Node& node_;
  const StepContext& real_;
};

}  // namespace

ByteView checked_bytes(const std::uint64_t* word, RealParts read_as) {
  if (open_inboxes == nullptr)
    throw Mistake("a Message was read after the run; keep its value, not the Message");
  return open_inboxes->read(word, read_as);
}

void note_sent_parts(RealParts parts, std::uint32_t edges) {
  open_inboxes->note_sent(parts, edges);
}

void Audit::end_rehearsal() {
  is_rehearsal_ = false;
  repeated_.assign(steps_.size(), 0);
}

void Audit::begin_program(const Shard& shard, const void* code) {
  steps_.resize(shard.local_count());
  repeated_.resize(shard.local_count());
  watch_.emplace(code);
  inboxes_.emplace(shard, is_rehearsal_ ? std::byte{0x55} : std::byte{0x2a});
}

void Audit::end_program() {
  watch_.reset();
  inboxes_.reset();
}

void Audit::step(const ProgramHandle& program, Node& node, Round round) {
  context_ = NodeAccess::context(node);
  context_.incoming = inboxes_->open(node);
  context_.audited = true;
  {
    const AuditedStep lent(node, context_, *inboxes_);
    program.step(program.program, node);
  }
  watch_->require_unchanged();

  const StepOutcome& outcome = NodeAccess::outcome(node);
  const std::uint64_t hash = mix(mix(round, outcome.wake_at), outcome.digest);
  const std::uint32_t place = raw(NodeAccess::place(node));
  if (is_rehearsal_) return steps_[place].push_back(hash);
  if (const std::size_t next = repeated_[place]++;
      next < steps_[place].size() && steps_[place][next] == hash)
    return;
  throw Mistake(
      fmt::format("from the same messages, this step did something else {}", order_advice));
}

}  // namespace lockstep::detail
