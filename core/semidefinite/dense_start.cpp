#include "core/semidefinite/dense_start.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/data/packed_state.hpp"
#include "core/data/state_arrays.hpp"

namespace trifix {
namespace {

// Multipliers of a problem whose weights were this many times as large are of no use.
constexpr double kMostChangeOfUnit = 256;
constexpr std::size_t kFirstVectors = 16;
// No iterate comes near this size, unless it has diverged.
constexpr float kLargestStartValue = 1e9;

void append_floats(std::span<const float> values, Words& words) {
  for (const float value : values) words.push_back(std::bit_cast<std::uint32_t>(value));
}

std::vector<float> read_floats(const StateReader& reader, const std::string& name) {
  std::vector<float> values;
  for (const std::uint32_t word : reader.integers(name))
    values.push_back(std::bit_cast<float>(word));
  return values;
}

float sign_of(Place place) {
  return place % 2 == 0 ? 1 : -1;
}

// Two members of a row that have been joined cancel if they are in different sets, and leave a row
// that is as violated as before. Returns false if two are in the same set.
bool contract_row(std::vector<SetMember>& members) {
  std::ranges::sort(members);
  std::size_t kept = 0;
  for (std::size_t next = 0; next < members.size(); ++next) {
    if (next + 1 == members.size() || members[next] / 2 != members[next + 1] / 2) {
      members[kept++] = members[next];
    } else if (members[next] == members[next + 1]) {
      return false;
    } else {
      ++next;
    }
  }
  members.resize(kept);
  return kept >= 3;
}

SetRows read_rows(const StateReader& reader, std::span<const Place> places,
                  std::span<const float> duals, float scale) {
  const Words listed = reader.integers("row_members");
  const Words sizes = reader.integers("row_sizes");
  require_state(sizes.size() == duals.size(), "row_sizes");
  SetRows rows;
  std::vector<SetMember> members;
  std::size_t next = 0;
  for (std::size_t row = 0; row < sizes.size(); ++row) {
    for (members.clear(); members.size() < sizes[row]; ++next) {
      require_state(next < listed.size() && listed[next] / 2 < places.size(), "row_members");
      members.push_back(places[listed[next] / 2] ^ (listed[next] % 2));
    }
    if (duals[row] > 0 && contract_row(members)) rows.add(members, scale * duals[row]);
  }
  return rows;
}

}  // namespace

DenseStart cold_start(std::size_t classes) {
  const std::size_t count = std::min<std::size_t>(classes, kFirstVectors);
  return {FloatMatrix(count, classes), std::vector<float>(count), FloatMatrix(classes, classes)};
}

void write_dense_start(const DenseStart& start, const ClassCosts& costs, double unit,
                       StateWriter& writer) {
  writer.write("nodes", costs.first_nodes);
  write_scalar(writer, "unit", unit);
  Words numbers;
  append_floats(start.values, numbers);
  for (std::size_t row = 0; row < start.values.size(); ++row)
    append_floats({start.vectors[row], costs.size()}, numbers);
  for (std::size_t row = 0; row < costs.size(); ++row)
    append_floats({start.dual[row], row + 1}, numbers);
  Words members;
  Words sizes;
  for (const SetRows::Row& row : start.rows.rows) {
    if (!(row.value > 0)) continue;
    const std::span<const SetMember> own = start.rows.members_of(row);
    members.insert(members.end(), own.begin(), own.end());
    sizes.push_back(row.size);
    append_floats({&row.value, 1}, numbers);
  }
  write_scalar(writer, "vectors", static_cast<double>(start.values.size()));
  writer.write("numbers", numbers);
  writer.write("row_members", members);
  writer.write("row_sizes", sizes);
}

DenseStart read_dense_start(const StateReader& reader, const ClassCosts& costs, double unit) {
  std::vector<Place> places =
      read_nodes(reader, "nodes", 1, static_cast<Node>(costs.places.size()));
  for (Place& place : places) place = costs.places[place];
  const std::size_t size = places.size();
  const std::size_t count = read_count(reader, "vectors", static_cast<std::uint32_t>(size));
  const std::vector<float> numbers = read_floats(reader, "numbers");
  const std::size_t before_rows = count * (size + 1) + below_diagonal(size + 1, 0);
  require_state(count > 0 && numbers.size() >= before_rows, "numbers");
  const double change = read_scalar(reader, "unit") / unit;
  const auto is_usable = [](float value) { return std::abs(value) < kLargestStartValue; };
  if (!(change > 0 && change < kMostChangeOfUnit) || !std::ranges::all_of(numbers, is_usable))
    return cold_start(costs.size());

  const auto scale = static_cast<float>(change);
  const std::size_t kept = std::min(count, costs.size());
  DenseStart start{FloatMatrix(kept, costs.size()),
                   {numbers.begin(), numbers.begin() + static_cast<std::ptrdiff_t>(kept)},
                   FloatMatrix(costs.size(), costs.size()),
                   read_rows(reader, places, std::span(numbers).subspan(before_rows), scale)};
  std::vector<float> joined(costs.size());
  for (const Place place : places) ++joined[place / 2];
  for (std::size_t row = 0; row < kept; ++row) {
    const float* entry = &numbers[count + row * size];
    for (const Place place : places)
      start.vectors[row][place / 2] += sign_of(place) * *entry++ / joined[place / 2];
  }
  const float* entry = &numbers[count * (size + 1)];
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      const auto [low, high] = std::minmax(places[row], places[column]);
      const float times = row != column && low / 2 == high / 2 ? 2 : 1;
      start.dual[high / 2][low / 2] += times * scale * sign_of(low ^ high) * *entry++;
    }
  }
  return start;
}

}  // namespace trifix
