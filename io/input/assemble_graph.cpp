// From what a file says to a graph, with the preprocessing that the options ask for.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/input/assemble.hpp"
#include "io/input/format_table.hpp"
#include "io/input/merge.hpp"

namespace trifix::io {
namespace {

/// Lists each pair once if the matrix agrees with itself about it, and otherwise by direction.
void add_pair(const Source& source, const DenseMatrix& matrix, Node u, Node v, PairList& list) {
  const Entry upper{u, v, matrix.at(u, v), matrix.line(u)};
  const Entry lower{v, u, matrix.at(v, u), matrix.line(v)};
  const auto add = [&](const Entry& entry) {
    if (entry.weight != 0) list.entries.push_back(entry);
  };
  if (std::isnan(upper.weight) && !std::isnan(lower.weight)) {
    add(lower);
  } else if (std::isnan(lower.weight) || nearly_equal(upper.weight, lower.weight)) {
    add(upper);
  } else if (source.options.symmetrize) {
    add({u, v, std::midpoint(upper.weight, lower.weight), upper.line});
  } else {
    add(upper);
    add(lower);
  }
}

PairList pairs_of(Source& source, DenseMatrix matrix) {
  PairList list{.nodes = {}, .has_weights = true, .is_matrix = true};
  std::uint64_t one_sided = 0;
  for (Node u = 0; u < matrix.nodes.count; ++u) {
    if (std::abs(matrix.at(u, u)) > 0) list.entries.push_back({u, u, 1, matrix.line(u)});
    for (Node v = u + 1; v < matrix.nodes.count; ++v) {
      add_pair(source, matrix, u, v, list);
      const bool upper_is_set = std::abs(matrix.at(u, v)) > 0;
      if (upper_is_set != (std::abs(matrix.at(v, u)) > 0)) ++one_sided;
    }
  }
  if (one_sided > 0) source.note("found {} in one half only", counted(one_sided, "pair"));
  list.nodes = std::move(matrix.nodes);
  return list;
}

void drop_zeros(Source& source, std::vector<Edge>& edges, bool report) {
  const auto zeros = std::erase_if(edges, [](const Edge& edge) { return edge.weight == 0; });
  if (zeros > 0 && report) source.note("dropped {} of weight 0", counted(zeros, "pair"));
}

bool comes_before(const Edge& a, const Edge& b) {
  return std::pair(a.u, a.v) < std::pair(b.u, b.v);
}

std::vector<Edge> merged_edges(Source& source, PairList& list) {
  const bool two_signs = !list.repulsions.empty();
  if (!source.options.allow_negative && !source.options.unweighted) {
    for (const Entry& entry : list.repulsions) {
      if (entry.weight > 0)
        refuse_negative(source, list.nodes, {entry.u, entry.v, -entry.weight, entry.line});
    }
  }
  std::vector<Edge> edges = merge_pairs(source, list, std::move(list.entries));
  const auto attractions = std::ssize(edges);
  if (two_signs) {
    for (const Edge& edge : merge_pairs(source, list, std::move(list.repulsions))) {
      edges.push_back({edge.u, edge.v, -edge.weight});
    }
    std::inplace_merge(edges.begin(), edges.begin() + attractions, edges.end(), comes_before);
  }
  drop_zeros(source, edges, !two_signs);
  return edges;
}

std::uint64_t count_negative(const std::vector<Edge>& edges) {
  return static_cast<std::uint64_t>(
      std::ranges::count_if(edges, [](const Edge& edge) { return edge.weight < 0; }));
}

bool is_weighted(const std::vector<Edge>& edges) {
  return std::ranges::any_of(edges, [](const Edge& edge) { return edge.weight != 1; });
}

void drop_weights(Source& source, std::vector<Edge>& edges) {
  if (const auto negative = count_negative(edges); negative > 0) {
    source.warn(kNoLine, "--unweighted turned {} into +1", counted(negative, "negative weight"));
  }
  if (is_weighted(edges)) source.note("set every weight to 1");
  for (Edge& edge : edges) edge.weight = 1;
  const auto same_pair = [](const Edge& a, const Edge& b) { return a.u == b.u && a.v == b.v; };
  edges.erase(std::unique(edges.begin(), edges.end(), same_pair), edges.end());
}

/// The first node of each node's component.
std::vector<Node> components(const Graph& graph) {
  std::vector<Node> parent(graph.nodes);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](Node node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const Edge& edge : graph.edges) {
    const Node a = root(edge.u);
    const Node b = root(edge.v);
    parent[std::max(a, b)] = std::min(a, b);
  }
  for (Node node = 0; node < graph.nodes; ++node) parent[node] = parent[parent[node]];
  return parent;
}

void keep_largest_component(Source& source, GraphInput& input) {
  Graph& graph = input.graph;
  const std::vector<Node> component = components(graph);
  std::vector<Node> sizes(graph.nodes);
  for (const Node first : component) ++sizes[first];
  const auto largest = static_cast<Node>(std::ranges::max_element(sizes) - sizes.begin());

  std::vector<Node> renumbered(graph.nodes);
  Node kept = 0;
  for (Node node = 0; node < graph.nodes; ++node) {
    if (component[node] != largest) continue;
    renumbered[node] = kept;
    std::swap(input.names[kept++], input.names[node]);
  }
  const auto dropped =
      std::erase_if(graph.edges, [&](const Edge& edge) { return component[edge.u] != largest; });
  for (Edge& edge : graph.edges) edge = {renumbered[edge.u], renumbered[edge.v], edge.weight};
  source.note("kept the largest component: {}, {} (dropped {}, {})", counted(kept, "node"),
              counted(graph.edges.size(), "edge"), counted(graph.nodes - kept, "node"),
              counted(dropped, "edge"));
  graph.nodes = kept;
  input.names.resize(kept);
}

std::string describe(const Graph& graph) {
  std::string text = counted(graph.nodes, "node") + ", " + counted(graph.edges.size(), "edge");
  const auto negative = count_negative(graph.edges);
  if (negative > 0) return fmt::format("{}, signed ({} negative)", text, negative);
  return text + (is_weighted(graph.edges) ? ", weighted" : ", unweighted");
}

}  // namespace

GraphInput assemble_graph(Source source) {
  auto [format, content] = parse(source);
  source.bytes = std::string();
  auto* matrix = std::get_if<DenseMatrix>(&content);
  if (matrix != nullptr) check_finite(source, *matrix);
  PairList list = matrix != nullptr ? pairs_of(source, std::move(*matrix))
                                    : std::get<PairList>(std::move(content));
  if (list.nodes.count == 0)
    source.fail(kNoLine, "the graph is empty; check how the file was made");

  GraphInput input;
  input.graph = {list.nodes.count, merged_edges(source, list)};
  input.names = std::move(list.nodes).all();
  auto& notes = source.log.notes;
  notes.insert(notes.begin(),
               fmt::format("read {} as {}: {}", source.name, format, describe(input.graph)));
  if (source.options.unweighted) drop_weights(source, input.graph.edges);
  if (source.options.largest_component) keep_largest_component(source, input);
  input.weighted = is_weighted(input.graph.edges);
  input.log = std::move(source.log);
  return input;
}

}  // namespace trifix::io
