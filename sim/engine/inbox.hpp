#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <utility>

#include "lockstep/sim/engine/slot.hpp"
#include "lockstep/sim/shard/shard.hpp"
#include "lockstep/support/encoding.hpp"

namespace lockstep {

namespace detail {

/// One array of slots, and for each port the place in it where the neighbour writes.
struct SlotSource {
  Slots slots;
  const std::uint32_t* place_of_port = nullptr;
};

inline constexpr std::size_t prefetch_distance = 96;

/// Where the last round's messages lie. Sends and broadcasts lie apart; `second` is set only in a
/// round that had both, and `first` only in one that had any.
struct Incoming {
  SlotSource first;
  SlotSource second;
  Stamp stamp = 0;
  /// Set if every port has a message in `first`, and all have this size code.
  bool uniform = false;
  std::uint32_t uniform_size_code = 0;
  /// In a uniform round, whether to fetch slots `prefetch_distance` ports ahead.
  bool prefetch = false;
  /// Set by CheckedInboxes, which then answer every read.
  bool checked = false;
};

[[noreturn]] void throw_wrong_message_size(std::size_t actual, std::size_t expected);
[[noreturn]] void throw_wrong_message_type(std::size_t size);
/// Of a message in a checked inbox.
[[gnu::cold]] ByteView checked_bytes(const std::uint64_t* word, RealParts read_as);

}  // namespace detail

/// All that one neighbour sent in one round. It is readable until the node's step ends.
class Message {
 public:
  Message(Port port, const std::uint64_t* word, std::uint32_t size_code, bool is_checked = false)
      : port_(port),
        size_code_(static_cast<std::uint16_t>(size_code)),
        is_checked_(is_checked),
        word_(word) {}

  Port port() const { return port_; }
  ByteView bytes() const { return bytes_as(detail::RealParts::unknown); }
  ByteReader reader() const { return ByteReader(bytes()); }

  /// The value that was sent. Throws ModelViolation if the message has another size.
  template <Plain T>
  T as() const {
    T value;
    if constexpr (sizeof(T) <= detail::inline_capacity) {
      if (!is_checked_) [[likely]] {
        if (size_code_ != sizeof(T)) [[unlikely]] {
          detail::throw_wrong_message_size(bytes().size(), sizeof(T));
        }
        std::memcpy(static_cast<void*>(&value), word_, sizeof(T));
        return value;
      }
    }
    const ByteView content = bytes_as(detail::real_parts_of_plain<T>);
    if (content.size() != sizeof(T)) detail::throw_wrong_message_size(content.size(), sizeof(T));
    std::memcpy(static_cast<void*>(&value), content.data(), sizeof(T));
    return value;
  }
  template <detail::Composite T>
  T as() const {
    const ByteView content = is_checked_ ? bytes_as(detail::real_parts_of<T>()) : bytes();
    try {
      T value{};
      ByteReader rest(content);
      detail::decode_value(value, rest);
      if (rest.done()) return value;
    } catch (
        const DecodeError&) {  // NOLINT(bugprone-empty-catch): too short is as wrong as too long.
    }
    detail::throw_wrong_message_type(content.size());
  }
  template <std::same_as<Bytes> T>
  T as() const {
    return copy_of(bytes());
  }

 private:
  ByteView bytes_as(detail::RealParts parts) const {
    if (is_checked_) [[unlikely]] {
      return detail::checked_bytes(word_, parts);
    }
    return detail::slot_bytes(word_, size_code_);
  }

  Port port_;
  std::uint16_t size_code_;
  bool is_checked_;
  const std::uint64_t* word_;
};

/// The messages of the round that just ended, in port order.
class Inbox {
 public:
  /// Its inlining is forced: in a large source file the compiler gives up, at a call a message.
  class Iterator {
   public:
    [[gnu::always_inline]] Message operator*() const {
      const Port port{static_cast<std::uint32_t>(position_ - first_port_)};
      if (!incoming_.uniform) {
        const bool is_second =
            incoming_.second.slots.words != nullptr && !has_mail(incoming_.first, position_);
        // Choosing between the two by reference would keep the whole iterator out of registers.
        return is_second ? message_in(incoming_.second, port) : message_in(incoming_.first, port);
      }
      const detail::SlotSource& source = incoming_.first;
      if (incoming_.prefetch) {
        __builtin_prefetch(source.slots.words +
                           source.place_of_port[position_ + detail::prefetch_distance]);
      }
      return {port, source.slots.words + source.place_of_port[position_],
              incoming_.uniform_size_code};
    }
    [[gnu::always_inline]] void operator++() {
      if (incoming_.uniform) {
        ++position_;
      } else {
        go_to_mail();
      }
    }
    bool operator==(std::default_sentinel_t /*end*/) const { return position_ == end_; }

   private:
    friend class Inbox;
    static constexpr std::size_t window_ports = 64;

    [[gnu::always_inline]] explicit Iterator(const Inbox& inbox)
        : incoming_(*inbox.incoming_),
          first_port_(inbox.first_port_),
          position_(first_port_),
          end_(first_port_ + inbox.degree_),
          window_end_(incoming_.first.slots.words == nullptr ? end_ : first_port_) {
      if (!incoming_.uniform) go_to_mail();
    }

    Message message_in(const detail::SlotSource& source, Port port) const {
      const std::uint32_t place = source.place_of_port[position_];
      return {port, source.slots.words + place, source.slots.size_code(place, incoming_.stamp),
              incoming_.checked};
    }

    bool has_mail(const detail::SlotSource& source, std::size_t position) const {
      return source.slots.holds(source.place_of_port[position], incoming_.stamp);
    }

    std::uint64_t mail_in_window(const detail::SlotSource& source) const {
      std::uint64_t mail = 0;
      for (std::size_t position = window_end_; position-- > window_;) {
        mail = mail << 1 | static_cast<std::uint64_t>(has_mail(source, position));
      }
      return mail;
    }

    // Which ports have mail is unpredictable, so they are looked at without a branch for each.
    [[gnu::always_inline]] void go_to_mail() {
      while (mail_ == 0) {
        if (window_end_ == end_) {
          position_ = end_;
          return;
        }
        window_ = std::exchange(window_end_, std::min(window_end_ + window_ports, end_));
        mail_ = mail_in_window(incoming_.first);
        if (incoming_.second.slots.words != nullptr) mail_ |= mail_in_window(incoming_.second);
      }
      position_ = window_ + std::countr_zero(mail_);
      mail_ &= mail_ - 1;
    }

    detail::Incoming incoming_;
    std::size_t first_port_;
    std::size_t position_;
    std::size_t end_;
    /// Some ports, and a bit for each of them that has mail yet to be read.
    std::size_t window_ = 0;
    std::size_t window_end_;
    std::uint64_t mail_ = 0;
  };

  Inbox(const detail::Incoming& incoming, std::uint32_t first_port, std::uint32_t degree)
      : incoming_(&incoming), first_port_(first_port), degree_(degree) {}

  [[gnu::always_inline]] Iterator begin() const { return Iterator(*this); }
  static std::default_sentinel_t end() { return {}; }
  bool empty() const { return begin() == end(); }

 private:
  const detail::Incoming* incoming_;
  std::uint32_t first_port_;
  std::uint32_t degree_;
};

}  // namespace lockstep
