#pragma once

#include <fmt/format.h>
#include <string_view>

namespace lockstep::detail {

/// Makes sure that no file opened later takes the place of a closed standard stream, and that a
/// reader who has gone, or a file size limit, is a write error and not a signal.
void prepare_streams();

/// SIGINT and SIGTERM ask a search to end with what it has. Where there is none, or when they come
/// again, they end the process as usual.
void catch_interrupts();

/// For a command whose file goes to standard output: what it prints goes to standard error.
void leave_output_to_file();

/// A reader that has had enough, such as `head`, ends this process quietly, as it does any other.
void end_as_unread();

/// To standard output, as it is. Throws if it cannot be written.
void write_output(std::string_view text);
void flush_output();

/// A line of results. Control characters, which a file's content could bring, are escaped.
void say_line(std::string_view line);

template <class... Values>
void say(fmt::format_string<Values...> format, Values&&... values) {
  say_line(fmt::format(format, std::forward<Values>(values)...));
}

/// A line on standard error. One that cannot be written is lost, and the work goes on.
void remark(std::string_view line);

}  // namespace lockstep::detail
