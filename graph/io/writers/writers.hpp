// One writer for each format. Each warns of what its format loses, or throws InputError.
#pragma once

#include "lockstep/graph/io/writers/graph_output.hpp"

namespace lockstep::detail {

void write_edge_list(GraphOutput& output);
void write_table(GraphOutput& output, char separator);
void write_metis(GraphOutput& output);
void write_gml(GraphOutput& output);
void write_graphml(GraphOutput& output);
void write_gexf(GraphOutput& output);
void write_dot(GraphOutput& output);
void write_node_link(GraphOutput& output);
void write_geojson(GraphOutput& output);

/// For an element's content, or an attribute in double quotes.
void append_xml_text(std::string& out, std::string_view text);

}  // namespace lockstep::detail
