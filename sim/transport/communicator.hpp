// The only door to MPI. Payloads are flat bytes of any length.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "lockstep/support/bytes.hpp"

namespace lockstep {

namespace detail {
struct MpiGroup;
}

/// A group of ranks. All must make the same collective calls in the same order.
class Communicator {
 public:
  /// A group of one, which never touches MPI.
  Communicator() = default;

  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  /// The cores that this rank can use without taking them from another rank on its host.
  unsigned own_cores() const;
  /// The threads to use where the user asked for `wanted`, or with 0 left it open.
  unsigned threads(unsigned wanted) const;
  unsigned ranks_on_host() const { return ranks_on_host_; }

  /// Element by element, with the result on every rank.
  void sum(std::span<std::uint64_t> values) const;
  void max(std::span<std::uint64_t> values) const;
  std::uint64_t sum(std::uint64_t value) const;
  std::uint64_t max(std::uint64_t value) const;

  /// What `from` passed, on every rank.
  Bytes broadcast(Bytes bytes, int from = 0) const;
  /// The root's text, on every rank.
  std::string broadcast_text(std::string_view text) const {
    return std::string(text_of(broadcast(copy_of(bytes_of(text)))));
  }
  /// Every rank's bytes on the root; nothing elsewhere.
  std::vector<Bytes> gather(Bytes bytes) const;
  /// The root passes one part for each rank, and each gets its own.
  Bytes scatter(std::vector<Bytes> parts) const;
  std::vector<Bytes> all_to_all(std::vector<Bytes> outgoing) const;

  /// Swaps one buffer with each of `peers`, who must each name this rank too.
  void exchange(std::span<const int> peers, std::span<const ByteView> outgoing,
                std::span<Bytes> incoming) const;
  /// The same where each rank knows the sizes that are coming, so that nothing need be copied.
  void exchange_in_place(std::span<const int> peers, std::span<const ByteView> outgoing,
                         std::span<const std::span<std::byte>> incoming) const;

  void send(int to, ByteView bytes) const;
  Bytes receive(int from) const;
  /// A rank whose bytes are waiting to be received, if there is one.
  std::optional<int> waiting_sender() const;

  /// Runs local work. If it throws on any rank, every rank throws the lowest such rank's error, so
  /// none is left waiting. `work` must make no collective call.
  void agree(const std::function<void()>& work) const;
  /// The same for work that only the root does.
  void on_root(const std::function<void()>& work) const;

  /// The ranks that pass the same `group`, in their present order.
  Communicator split(int group) const;
  /// For a rank that has failed: whether all the others call this too, within a few seconds. The
  /// group must be used for nothing else, since the others may be in the middle of any call.
  bool all_failed() const;

  /// What this process has sent and received so far, reductions and broadcasts aside.
  static std::uint64_t bytes_moved();

  /// MPI counts are ints, so longer payloads travel in pieces. Tests lower the size of a piece.
  Communicator with_piece_size(std::size_t bytes) const;

 private:
  friend class MpiSession;

  std::shared_ptr<const detail::MpiGroup> group_;
  int rank_ = 0;
  int size_ = 1;
  unsigned ranks_on_host_ = 1;
  /// 0 in a group of one, which asks the system each time.
  unsigned own_cores_ = 0;
  std::size_t piece_size_ = std::size_t{1} << 30;
};

/// A process's use of MPI. One that a launcher started as one of several tasks starts MPI with its
/// first session and ends it at exit, so sessions may follow each other. Any other never loads MPI,
/// and one whose own code has started MPI keeps control of it.
class MpiSession {
 public:
  /// Throws InputError if a launcher has started tasks that MPI cannot see.
  MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();

  const Communicator& world() const { return world_; }

  /// For a rank that has failed: whether all the others fail too, within a few seconds. If not they
  /// may be waiting for this one, and only abort() ends them.
  bool all_ranks_failed() const { return failures_.all_failed(); }
  [[noreturn]] static void abort(int exit_status);

 private:
  Communicator world_;
  Communicator failures_;
};

}  // namespace lockstep
