#include "io/input/edge_list/columns.hpp"

#include <algorithm>
#include <set>

#include "io/input/edge_list/column_names.hpp"
#include "io/input/text/strings.hpp"

namespace trifix::io {
namespace {

using Places = std::vector<std::size_t>;

constexpr std::string_view kWayOut = "choose them with --columns A,B or --columns A,B,WEIGHT";

Line top_line(const Table& table) {
  return table.header ? table.header->line : table.sample.front().line;
}

std::string label(const Table& table, std::size_t column) {
  const bool named = table.header && !(*table.header)[column].empty();
  return named ? shown((*table.header)[column]) : std::to_string(column + 1);
}

std::size_t widest(const Table& table) {
  std::size_t width = table.width;
  for (const Record& row : table.sample) width = std::max(width, row.cells);
  return width;
}

std::size_t place_of(const Source& source, const Table& table, const std::string& name) {
  if (const auto number = parse_count(name)) {
    if (*number >= 1 && *number <= widest(table)) return *number - 1;
    source.fail(top_line(table), "--columns asks for column {}, but they are numbered 1 to {}",
                *number, table.width);
  }
  if (!table.header) {
    source.fail(top_line(table), "no header has the column {}; give --columns numbers from 1",
                shown(name));
  }
  const auto& names = table.header->fields;
  const auto found = std::ranges::find(names, name, lowercase);
  if (found == names.end()) {
    source.fail(top_line(table), "--columns asks for {}, but the header is {}", shown(name),
                shown(table.header->text));
  }
  return static_cast<std::size_t>(found - names.begin());
}

Columns as_chosen(const Source& source, const Table& table) {
  const auto chosen = chosen_columns(source.options);
  if (chosen.size() < 2 || chosen.size() > 4) {
    source.fail(kNoLine, "--columns takes A,B or A,B,WEIGHT or A,B,POSITIVE,NEGATIVE");
  }
  Columns columns{place_of(source, table, chosen[0]), place_of(source, table, chosen[1])};
  std::set<std::size_t> distinct{columns.u, columns.v};
  if (chosen.size() > 2) {
    const bool is_key = table.sample.front()[2].starts_with('{') && !all_digits(chosen[2]);
    if (is_key) columns.attribute = chosen[2];
    columns.weight = is_key ? 2 : place_of(source, table, chosen[2]);
    distinct.insert(*columns.weight);
  }
  if (chosen.size() > 3) {
    columns.negative = place_of(source, table, chosen[3]);
    distinct.insert(*columns.negative);
  }
  if (distinct.size() < chosen.size()) source.fail(kNoLine, "--columns names a column twice");
  return columns;
}

/// Refuses to guess that a column is the weight if it holds Unix times, in seconds or thousandths.
void refuse_times(const Source& source, const Table& table, std::size_t column) {
  const auto is_time = [&](const Record& row) {
    const double value = parse_whole<double>(row[column]).value_or(0);
    return (value > 3e8 && value < 5e9) || (value > 3e11 && value < 5e12);
  };
  if (!std::ranges::all_of(table.sample, is_time)) return;
  source.fail(table.sample.front().line,
              "column {} may hold timestamps or weights; give --columns 1,2 to ignore it, or "
              "--columns 1,2,{} to use it",
              label(table, column), column + 1);
}

Places with_roles(const Record& header, std::initializer_list<Role> roles) {
  Places places;
  for (std::size_t column = 0; column < header.fields.size(); ++column) {
    if (std::ranges::count(roles, role_of(header[column])) > 0) places.push_back(column);
  }
  return places;
}

Columns ends_by_header(const Source& source, const Record& header) {
  Places ends = with_roles(header, {Role::end});
  const bool too_many = ends.size() > 2;
  if (ends.size() < 2) ends = with_roles(header, {Role::end, Role::unknown});
  if (ends.size() < 2) ends = with_roles(header, {Role::end, Role::unknown, Role::index});
  if (ends.size() < 2 || too_many) {
    source.fail(header.line, "cannot tell which two columns of {} are the nodes; {}",
                shown(header.text), kWayOut);
  }
  if (names_second_end(header[ends[0]])) return {ends[1], ends[0]};
  return {ends[0], ends[1]};
}

Columns by_header(const Source& source, const Table& table) {
  const Record& header = *table.header;
  Columns columns = ends_by_header(source, header);
  const Places positive = with_roles(header, {Role::positive});
  const Places negative = with_roles(header, {Role::negative});
  Places weights = with_roles(header, {Role::weight, Role::positive, Role::negative});
  if (positive.size() == 1 && negative.size() == 1 && weights.size() == 2) {
    return {columns.u, columns.v, positive[0], negative[0]};
  }
  const auto called = [&](std::string_view name) {
    return std::ranges::find(header.fields, name, lowercase) - header.fields.begin();
  };
  const auto none = std::ssize(header.fields);
  if (called("weight") != none && called("sign") == none && negative.empty()) {
    weights = {static_cast<std::size_t>(called("weight"))};
  }
  if (weights.empty()) {
    weights = with_roles(header, {Role::unknown});
    std::erase_if(weights, [&](std::size_t column) {
      return column == columns.u || column == columns.v || !table.is_numeric(column);
    });
    if (weights.size() == 1) refuse_times(source, table, weights[0]);
  }
  if (weights.size() > 1 || !negative.empty()) {
    source.fail(header.line, "cannot tell which column of {} is the weight; {}", shown(header.text),
                kWayOut);
  }
  if (!weights.empty()) columns.weight = weights[0];
  return columns;
}

Columns by_position(Source& source, const Table& table) {
  if (table.width <= 2) return {};
  refuse_times(source, table, 2);
  if (table.width > 3) {
    source.warn(top_line(table), "{} columns and no header: took the third for the weight; {}",
                table.width, "--columns chooses others");
  }
  return {0, 1, 2};
}

void note_choice(Source& source, const Table& table, const Columns& columns) {
  std::string text =
      fmt::format("columns: nodes in {} and {}", label(table, columns.u), label(table, columns.v));
  if (columns.weight) text += ", weight in " + label(table, *columns.weight);
  if (columns.negative) text += ", negative weight in " + label(table, *columns.negative);
  const std::size_t used = 2U + (columns.weight ? 1U : 0U) + (columns.negative ? 1U : 0U);
  if (table.width > used) text += "; ignored " + counted(table.width - used, "other column");
  if (table.header) text += fmt::format("; line {} is the header", table.header->line);
  source.note("{}", text);
}

}  // namespace

Columns choose_columns(Source& source, const Table& table) {
  const bool chosen = !source.options.columns.empty();
  Columns columns = chosen         ? as_chosen(source, table)
                    : table.header ? by_header(source, table)
                                   : by_position(source, table);
  if (chosen || table.header || table.width > 3) note_choice(source, table, columns);
  return columns;
}

}  // namespace trifix::io
