#include "io/input/edge_list/doubts.hpp"

#include <algorithm>

#include "io/input/edge_list/column_names.hpp"
#include "io/input/text/numbers.hpp"
#include "io/input/text/strings.hpp"

namespace trifix::io {
namespace {

bool has_integer_ids(const PairList& list) {
  return std::ranges::all_of(list.nodes.given, is_integer);
}

void refuse_if_it_names_a_node(const Source& source, const Record& row, const NodeTable& nodes) {
  std::vector<std::string_view> names(row.fields.begin(), row.fields.end());
  // A row with one field may be an edge with another separator.
  if (const auto at = row[0].find_first_of(" \t,;|");
      row.width == 1 && at != std::string_view::npos) {
    names.insert(names.end(), {row[0].substr(0, at), row[0].substr(at + 1)});
  }
  const auto is_node = [&](std::string_view name) { return is_word(name) && nodes.has(name); };
  const auto found = std::ranges::find_if(names, is_node);
  if (found == names.end()) return;
  source.fail(row.line,
              "{} looks like a title or header, but {} is also a node; correct the line, put # "
              "before it, or give --header yes|no",
              shown(row.text), shown(*found));
}

/// Whether the first row reads as "n m" or "n n m" for the rows below it.
bool starts_with_sizes(const Record& first, const PairList& list) {
  const std::uint64_t rows = list.entries.size() - 1;
  const auto n = parse_count(first[0]);
  const auto m = parse_count(first[first[0] == first[1] && first.width == 3 ? 2 : 1]);
  if (!n || !m || rows < 2) return false;

  std::vector<bool> used(list.nodes.count);
  for (std::size_t row = 1; row <= rows; ++row) {
    used[list.entries[row].u] = used[list.entries[row].v] = true;
  }
  const auto distinct = static_cast<std::uint64_t>(std::count(used.begin(), used.end(), true));
  const auto last =
      static_cast<Node>(used.rend() - std::find(used.rbegin(), used.rend(), true) - 1);
  const std::uint64_t largest = parse_count(list.nodes[last]).value_or(UINT64_MAX);
  if (distinct > *n) return false;
  if (*m == rows || 2 * *m == rows) return distinct == *n || largest <= *n;
  // With a wrong count, as in a truncated file, m still stands out from the ids.
  return largest <= *n && *n<2 * distinct&& * m> * n + 2 && *m / *n < *n;
}

void check_sizes(Source& source, const Record& first, const PairList& list) {
  if (!starts_with_sizes(first, list)) return;
  if (source.options.format.empty()) {
    source.fail(first.line,
                "{} may be the counts of nodes and edges, or an edge; give --format rudy for "
                "counts with nodes from 1, --header yes to skip it, or --format edges for an edge",
                shown(first.text));
  }
  source.warn(first.line, "{} was read as an edge; if it holds counts, give --header yes",
              shown(first.text));
}

bool first_edge_alone_is_isolated(const PairList& list) {
  std::vector<Node> degree(list.nodes.count);
  for (const Entry& entry : list.entries) {
    ++degree[entry.u];
    ++degree[entry.v];
  }
  const auto isolated = [&](const Entry& entry) { return degree[entry.u] + degree[entry.v] == 2; };
  return isolated(list.entries.front()) && std::ranges::count_if(list.entries, isolated) == 1;
}

void check_unknown_header(Source& source, const Record& first, const PairList& list) {
  constexpr std::size_t kEnoughRows = 6;
  const auto is_short = [](std::string_view name) { return name.size() <= 2; };
  if (list.entries.size() < 2 || !first_edge_alone_is_isolated(list)) return;
  if (list.entries.size() >= kEnoughRows && !is_short(first[0])) {
    source.fail(first.line,
                "{} may be a header or an edge, as its names appear nowhere else; give --header "
                "yes or --header no",
                shown(first.text));
  }
  source.warn(first.line, "{} was read as an edge; if it is a header, give --header yes",
              shown(first.text));
}

/// "# Nodes: 5242 Edges: 28980" counts rows, or edges that are listed in both directions.
void check_snap_counts(Source& source, const Record& comment, const PairList& list) {
  const auto nodes = parse_count(comment[1]);
  const auto edges = parse_count(comment[3]);
  if (comment[0] != "Nodes:" || comment[2] != "Edges:" || !nodes || !edges) return;
  const std::uint64_t rows = list.entries.size();
  if (rows == *edges || rows == 2 * *edges) return;
  const bool each_once = 2 * rows + *nodes >= *edges && 2 * rows <= *edges + *nodes &&
                         list.nodes.count >= *nodes - *nodes / 100;
  if (rows < *edges && !each_once) {
    source.fail(comment.line,
                "this header promises {}, but the file has {}; it may be truncated: copy it again, "
                "or remove this line",
                counted(*edges, "edge"), rows);
  }
  source.warn(comment.line, "this header promises {}, but the file has {}", counted(*edges, "edge"),
              rows);
}

/// A line such as "#tag,ann" may be an edge from a node whose name starts with the comment mark.
bool check_marked_name(Source& source, const Table& table, const PairList& list,
                       const Record& comment) {
  const std::string_view text = comment.text;
  if (comment.width != table.width || is_blank(text[1]) || text[1] == text[0] ||
      names_both_ends(comment)) {
    return false;
  }
  const auto marked = [&](const std::string& name) { return name.starts_with(text[0]); };
  if (std::ranges::any_of(list.nodes.given, marked) || comment[1].starts_with(text[0])) {
    source.fail(comment.line,
                "{} may be a comment or an edge, as ids start with {} too; put the id in double "
                "quotes, or a space after the mark",
                shown(text), text[0]);
  }
  source.warn(comment.line, "{} was skipped as a comment; if it is an edge, quote its first id",
              shown(text));
  return true;
}

}  // namespace

void check_skipped_rows(Source& source, const Table& table, const NodeTable& nodes) {
  const bool guessed = !source.options.header;
  if (guessed && table.header && !table.header_is_certain) {
    refuse_if_it_names_a_node(source, *table.header, nodes);
    if (!names_both_ends(*table.header) && table.width == 2 &&
        !(table.is_numeric(0) && table.is_numeric(1))) {
      source.warn(table.header->line, "{} was read as a header; if it is an edge, give --header no",
                  shown(table.header->text));
    }
  }
  for (const Record& title : table.titles) {
    const bool sure =
        !guessed || (table.header && (table.header_is_certain || names_both_ends(*table.header)));
    if (!sure) refuse_if_it_names_a_node(source, title, nodes);
    if (!sure && table.header && title.width == table.width &&
        title.line + 1 == table.header->line) {
      source.fail(title.line,
                  "{} and the next line may be headers or edges; put # before a title, or give "
                  "--header yes|no",
                  shown(title.text));
    }
    skip_title(source, title);
  }
}

void check_first_row(Source& source, const Table& table, const PairList& list) {
  const Record& first = table.sample.front();
  if (source.options.header || table.header) return;
  if (has_integer_ids(list)) {
    if (source.options.columns.empty()) check_sizes(source, first, list);
  } else if (std::ranges::all_of(first.fields, is_word) && !first[2].starts_with('{')) {
    check_unknown_header(source, first, list);
  }
}

void check_comments(Source& source, const Table& table, const PairList& list) {
  const Line first_edge = table.sample.front().line;
  bool names_are_checked = has_integer_ids(list);
  std::string_view text = source.bytes;
  for (Line line = 1; !text.empty() && (line < first_edge || !names_are_checked); ++line) {
    const std::string_view comment = trimmed(take_until(text, '\n'));
    if (comment.size() < 2 || (comment[0] != '#' && comment[0] != '%')) continue;
    const bool has_counts = line < first_edge && contains(comment, "Nodes:");
    Record row = comment_as_row(comment, has_counts ? kBlanks : table.delimiter);
    row.line = line;
    if (has_counts) {
      check_snap_counts(source, row, list);
    } else if (!names_are_checked) {
      names_are_checked = check_marked_name(source, table, list, row);
    }
  }
}

}  // namespace trifix::io
