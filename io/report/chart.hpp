// Draws line and bar charts as SVG. Colours come from the classes of io/report/style.hpp.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/report/axis.hpp"

namespace trifix::io {

struct Point {
  double x = 0;
  double y = 0;
};

struct Series {
  std::string name;
  std::string css_class;
  std::vector<Point> points;  ///< Finite, and in the order of x.
};

/// The rectangle that holds a plot's data, in the units of its SVG, and the axes along its sides.
struct Frame {
  Axis x;
  Axis y;
  std::string x_title;
  std::string y_title;
  double left = 78;
  double top = 34;
  double width = 420;
  double height = 220;

  [[nodiscard]] double place_x(double value) const { return left + width * x.fraction(value); }
  [[nodiscard]] double place_y(double value) const {
    return top + height * (1 - y.fraction(value));
  }
};

/// `anchor` is start, middle or end. The text is escaped here; `upright` makes it run upwards.
std::string svg_text(Point at, std::string_view anchor, std::string_view text,
                     bool upright = false);
/// A whole picture, with a description for screen readers.
std::string svg_picture(double height, std::string_view description, std::string_view content);

/// Long series are thinned out; their first and last points stay.
std::string line_chart(const Frame& frame, std::span<const Series> series);
/// One bar for each size, which must not rise, by rank.
std::string rank_chart(std::span<const std::size_t> sizes, const std::string& x_title,
                       const std::string& y_title);

}  // namespace trifix::io
