#pragma once

#include <cstdint>
#include <cstring>
#include <iterator>

#include "lockstep/sim/engine/slot.hpp"
#include "lockstep/sim/shard/shard.hpp"

namespace lockstep {

namespace detail {

/// One array of slots, and for each port the place in it where the neighbour writes.
struct SlotSource {
  const Slot* slots = nullptr;
  const std::uint32_t* place_of_port = nullptr;
};

/// Where the last round's messages lie. Sends and broadcasts lie apart; `second` is set only in a
/// round that had both, and `first` only in one that had any.
struct Incoming {
  SlotSource first;
  SlotSource second;
  Stamp stamp = 0;
};

[[noreturn]] void throw_wrong_message_size(std::size_t actual, std::size_t expected);

}  // namespace detail

/// All that one neighbour sent in one round. It is readable until the node's step ends.
class Message {
 public:
  Message(Port port, const detail::Slot* slot) : port_(port), slot_(slot) {}

  Port port() const { return port_; }
  ByteView bytes() const { return slot_->bytes(); }
  ByteReader reader() const { return ByteReader(bytes()); }

  /// The value that was sent. Throws ModelViolation if the message has another size.
  template <Plain T>
  T as() const {
    T value;
    if constexpr (sizeof(T) <= detail::inline_capacity) {
      if (slot_->size_code() != sizeof(T)) [[unlikely]] {
        detail::throw_wrong_message_size(bytes().size(), sizeof(T));
      }
      const std::uint64_t word = slot_->word;
      std::memcpy(static_cast<void*>(&value), &word, sizeof(T));
    } else {
      if (bytes().size() != sizeof(T)) detail::throw_wrong_message_size(bytes().size(), sizeof(T));
      std::memcpy(static_cast<void*>(&value), bytes().data(), sizeof(T));
    }
    return value;
  }

 private:
  Port port_;
  const detail::Slot* slot_;
};

/// The messages of the round that just ended, in port order.
class Inbox {
 public:
  class Iterator {
   public:
    Message operator*() const { return {Port{port_}, slot_}; }
    void operator++() {
      ++port_;
      skip_silent_ports();
    }
    bool operator==(std::default_sentinel_t /*end*/) const { return port_ == degree_; }

   private:
    friend class Inbox;

    explicit Iterator(const Inbox& inbox)
        : incoming_(*inbox.incoming_),
          first_port_(inbox.first_port_),
          degree_(incoming_.first.slots == nullptr ? 0 : inbox.degree_) {
      skip_silent_ports();
    }

    bool look_in(const detail::SlotSource& source) {
      slot_ = source.slots + source.place_of_port[first_port_ + port_];
      return slot_->holds(incoming_.stamp);
    }

    void skip_silent_ports() {
      for (; port_ != degree_; ++port_) {
        if (look_in(incoming_.first)) [[likely]] {
          return;
        }
        if (incoming_.second.slots != nullptr && look_in(incoming_.second)) return;
      }
    }

    detail::Incoming incoming_;
    std::size_t first_port_;
    std::uint32_t degree_;
    std::uint32_t port_ = 0;
    const detail::Slot* slot_ = nullptr;
  };

  Inbox(const detail::Incoming& incoming, std::uint32_t first_port, std::uint32_t degree)
      : incoming_(&incoming), first_port_(first_port), degree_(degree) {}

  Iterator begin() const { return Iterator(*this); }
  static std::default_sentinel_t end() { return {}; }
  bool empty() const { return begin() == end(); }

 private:
  const detail::Incoming* incoming_;
  std::uint32_t first_port_;
  std::uint32_t degree_;
};

}  // namespace lockstep
