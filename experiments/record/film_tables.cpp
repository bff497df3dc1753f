#include "lockstep/experiments/record/film_tables.hpp"

#include "lockstep/experiments/record/csv_line.hpp"
#include "lockstep/experiments/record/file_names.hpp"

namespace lockstep::experiments::detail {
namespace {

constexpr std::size_t most_content_letters = 100;

std::string content_of(const lockstep::detail::Film::Sent& sent,
                       const lockstep::detail::NameOfId& name_of) {
  if (sent.lost) return {};
  std::string text =
      lockstep::detail::describe({0, true, 0, sent.content, {}, sent.layout}, name_of);
  if (text.size() <= most_content_letters) return text;
  std::size_t end = most_content_letters;
  // Not inside a UTF-8 sequence.
  while (end > 0 && (text[end] & 0xc0) == 0x80) --end;
  return text.substr(0, end) + "...";
}

void write_first_messages(const VertexNames& names, const Result& result, const TextSink& sink) {
  sink("round,event,from,to,bytes,content\n");
  const lockstep::detail::NameOfId name_of = name_by_id(result, names);
  CsvLine row(names);
  for (const auto& sent : result.film.messages) {
    row.number(sent.round)
        .text(sent.lost ? "lost"
              : sent.to ? "sent"
                        : "broadcast")
        .vertex(sent.from);
    sent.to ? row.vertex(*sent.to) : row.blank();
    sent.lost ? row.blank() : row.number(sent.content.size());
    const std::string content = content_of(sent, name_of);
    (content.empty() ? row.blank() : row.text(content)).end(sink);
  }
}

void write_states(const VertexNames& names, const Result& result, const TextSink& sink) {
  // In the order of Film::Shown::Kind.
  constexpr std::array kinds = {"iteration", "state", "centre", "edge", "incoming_arc", "no_edges"};
  sink("round,vertex,state,moment,kind,other,value\n");
  CsvLine row(names);
  for (const auto& shown : result.film.shown) {
    row.number(shown.round);
    shown.vertex ? row.vertex(*shown.vertex) : row.blank();
    shown.text.empty() ? row.blank() : row.text(shown.text);
    row.number(shown.moment).text(kinds.at(static_cast<std::size_t>(shown.kind)));
    shown.other ? row.vertex(*shown.other) : row.blank();
    (shown.value ? row.number(*shown.value) : row.blank()).end(sink);
  }
}

}  // namespace

std::vector<Table> film_tables(const LoadedGraph& graph, const Result& result) {
  const Communicator& ranks = graph.shard.ranks();
  std::vector<Table> tables;
  const auto add = [&](std::string_view name, bool is_empty, decltype(&write_states) write) {
    if (ranks.max(!is_empty) == 0) return;
    tables.push_back({std::string(name), [&, write](const TextSink& sink) {
                        ranks.on_root([&] { write(graph.names, result, sink); });
                      }});
  };
  add(run_file::first_messages, result.film.messages.empty(), write_first_messages);
  add(run_file::states, result.film.shown.empty(), write_states);
  return tables;
}

std::string name_with_id(const std::string& name, std::optional<VertexId> id) {
  return !id || name == std::to_string(*id) ? name : name + " (ID " + std::to_string(*id) + ")";
}

lockstep::detail::NameOfId name_by_id(const Result& result, const VertexNames& names) {
  return [&](std::uint64_t id) -> std::optional<std::string> {
    if (id >= names.size()) return std::nullopt;
    const auto own = static_cast<VertexId>(id);
    return name_with_id(names.name(result.vertices_by_id.empty() ? own : result.vertices_by_id[id]),
                        own);
  };
}

}  // namespace lockstep::experiments::detail
