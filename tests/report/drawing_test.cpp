// The parts that the report is drawn from: text, pictures, axes and the shrunken distance matrix.
#include <doctest/doctest.h>
#include <zlib.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "io/report/axis.hpp"
#include "io/report/distance_grid.hpp"
#include "io/report/markup.hpp"
#include "io/report/png.hpp"

namespace trifix::io {
namespace {

std::string tick_labels(const Axis& axis) {
  std::string labels;
  for (const Tick& tick : axis.ticks) labels += tick.label + ' ';
  return labels;
}

Distances random_sparse_distances(Node nodes, std::mt19937& random) {
  Distances distances{.nodes = nodes, .unlisted = 2, .row_start = {0}, .columns = {}, .values = {}};
  for (Node u = 0; u < nodes; ++u) {
    for (Node v = u + 1; v < nodes; ++v) {
      if (random() % 3 != 0) continue;
      distances.columns.push_back(v);
      distances.values.push_back(static_cast<double>(random() % 100) / 100);
    }
    distances.row_start.push_back(distances.columns.size());
  }
  return distances;
}

std::vector<double> block_means(const Distances& distances, const std::vector<Node>& nodes,
                                std::size_t side) {
  std::vector<double> sums(side * side);
  std::vector<double> pairs(side * side);
  for (std::size_t row = 0; row < nodes.size(); ++row) {
    for (std::size_t column = 0; column < nodes.size(); ++column) {
      if (row == column) continue;
      const std::size_t cell = row * side / nodes.size() * side + column * side / nodes.size();
      sums[cell] += distances(nodes[row], nodes[column]);
      ++pairs[cell];
    }
  }
  for (std::size_t cell = 0; cell < sums.size(); ++cell) sums[cell] /= std::max(pairs[cell], 1.0);
  return sums;
}

TEST_CASE("text is escaped, and shortened between characters") {
  CHECK(escape_html("<a b=\"c\" d='e'>&") == "&#60;a b=&#34;c&#34; d=&#39;e&#39;&#62;&#38;");
  CHECK(escape_html(std::string("東\0京", 7)) == "東\xEF\xBF\xBD京");
  CHECK(shorten("東京都", 3) == "東京都");
  CHECK(shorten("東京都庁", 3) == "東京…");
}

TEST_CASE("base64 pads each length") {
  CHECK(base64("").empty());
  CHECK(base64("f") == "Zg==");
  CHECK(base64("fo") == "Zm8=");
  CHECK(base64("foobar") == "Zm9vYmFy");
  CHECK(base64("\xFF\xFE\xFD") == "//79");
}

TEST_CASE("a PNG holds its size, palette and rows") {
  const std::vector<std::uint8_t> pixels = {0, 1, 1, 1, 0, 1};
  const std::vector<Colour> palette = {{'a', 'b', 'c'}, {'d', 'e', 'f'}};
  const std::string png = encode_png(pixels, 3, palette);
  CHECK(png.substr(0, 29) ==
        std::string("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\3\0\0\0\2\b\3\0\0\0", 29));
  CHECK(png.find("PLTEabcdef") != std::string::npos);
  CHECK(png.ends_with("IEND\xAE\x42\x60\x82"));

  const std::string packed = png.substr(png.find("IDAT") + 4);
  std::vector<std::uint8_t> rows(8);
  uLongf size = rows.size();
  REQUIRE(uncompress(rows.data(), &size, reinterpret_cast<const Bytef*>(packed.data()),
                     packed.size()) == Z_OK);
  CHECK(rows == std::vector<std::uint8_t>{0, 0, 1, 1, 0, 1, 0, 1});
}

TEST_CASE("ticks fall on round numbers") {
  CHECK(tick_labels(linear_axis(0, 0.7)) == "0 0.2 0.4 0.6 ");
  CHECK(tick_labels(padded_axis(-13, 27)) == "-20 -10 0 10 20 30 ");
  CHECK(tick_labels(padded_axis(-1e-17, 1)) == "0 0.2 0.4 0.6 0.8 1 ");
  CHECK(tick_labels(linear_axis(0.4, 2.6, 1)) == "1 2 ");
  CHECK(tick_labels(logarithmic_axis(2e-5, 0.05)) == "0.1 0.01 0.001 0.0001 1e-5 ");
  CHECK(logarithmic_axis(1e-4, 1).fraction(0.01) == doctest::Approx(0.5));
  CHECK(logarithmic_axis(1e-4, 1).fraction(0) == 0);
}

TEST_CASE("any finite range gives a usable axis") {
  const std::vector<double> ends = {-1.7e308, -1, 0, 5e-324, 1e-9, 1, 1 + 1e-15, 1e18, 1.7e308};
  for (std::size_t first = 0; first < ends.size(); ++first) {
    for (std::size_t last = first; last < ends.size(); ++last) {
      std::vector<Axis> axes = {linear_axis(ends[first], ends[last]),
                                padded_axis(ends[first], ends[last])};
      if (ends[first] > 0) axes.push_back(logarithmic_axis(ends[first], ends[last]));
      for (const Axis& axis : axes) {
        CAPTURE(ends[first]);
        CAPTURE(ends[last]);
        CHECK(axis.ticks.size() >= 2);
        CHECK(axis.ticks.size() <= 9);
        CHECK(axis.fraction(ends[first]) >= 0);
        CHECK(axis.fraction(ends[last]) <= 1);
      }
    }
  }
}

TEST_CASE("clusters come largest first, and equal ones by label") {
  CHECK(clusters_by_size({0, 1, 2, 2, 1, 2, 3}) ==
        std::vector<std::vector<Node>>{{2, 3, 5}, {1, 4}, {0}, {6}});
}

TEST_CASE("the grid holds the block means of the reordered matrix") {
  std::mt19937 random(1);
  const Distances distances = random_sparse_distances(23, random);
  std::vector<Node> nodes(distances.nodes);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::shuffle(nodes.begin(), nodes.end(), random);
  for (const std::size_t shown : {23, 17, 1}) {
    nodes.resize(shown);
    for (const std::size_t side : {1, 5, 16, 23, 100}) {
      const DistanceGrid grid = distance_grid(distances, nodes, side);
      REQUIRE(grid.side == std::min(side, shown));
      const std::vector<double> means = block_means(distances, nodes, grid.side);
      for (std::size_t cell = 0; cell < means.size(); ++cell) {
        CHECK(grid.cells[cell] == doctest::Approx(means[cell]).epsilon(1e-12));
      }
    }
  }
}

}  // namespace
}  // namespace trifix::io
