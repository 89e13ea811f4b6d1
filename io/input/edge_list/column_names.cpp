#include "io/input/edge_list/column_names.hpp"

#include <algorithm>

#include "io/input/text/numbers.hpp"
#include "io/input/text/strings.hpp"

namespace trifix::io {
namespace {

constexpr std::string_view kFirstEnds = "source src origin from u i";
constexpr std::string_view kSecondEnds = "target tgt dst dest destination to v j";
/// These name an end when a 1, 2, A or B follows.
constexpr std::string_view kKindsOfNode =
    "node vertex id name v n end item user person actor author character gene protein entity";
constexpr std::string_view kWeights =
    "weight weights w wt edgeweight sign value rating score cost count strength distance dist "
    "dissimilarity similarity";
constexpr std::string_view kPositive = "positive pos plus wplus wpos positiveweight attraction";
constexpr std::string_view kNegative = "negative neg minus wminus wneg negativeweight repulsion";
constexpr std::string_view kTimes = "time timestamp ts t unixts date datetime year createdat";
constexpr std::string_view kIndices = "id index edge edgeid key unnamed0";

std::string letters_of(std::string_view name) {
  std::string word = lowercase(name);
  if (word == "w+") return "wplus";
  if (word == "w-") return "wminus";
  std::erase_if(word, [](char letter) { return contains(" _-.:()[]", {&letter, 1}); });
  return word;
}

/// `marks` are the last characters that make a kind of node this end.
bool names_end(std::string_view word, std::string_view words, std::string_view marks) {
  if (!word.empty() && contains(marks, word.substr(word.size() - 1))) {
    const std::string_view kind = word.substr(0, word.size() - 1);
    if (kind.empty() ? !is_digit(word[0]) : is_one_of(kind, kKindsOfNode)) return true;
  }
  for (const std::string_view suffix : {"id", "name", "node"}) {
    if (word.ends_with(suffix)) word.remove_suffix(suffix.size());
  }
  if (word.starts_with("node")) word.remove_prefix(4);
  return is_one_of(word, words);
}

}  // namespace

Role role_of(std::string_view name) {
  const std::string word = letters_of(name);
  if (names_end(word, kFirstEnds, "1a") || names_second_end(name)) return Role::end;
  if (is_one_of(word, kWeights)) return Role::weight;
  if (is_one_of(word, kPositive)) return Role::positive;
  if (is_one_of(word, kNegative)) return Role::negative;
  if (is_one_of(word, kTimes)) return Role::time;
  return word.empty() || is_one_of(word, kIndices) ? Role::index : Role::unknown;
}

bool names_second_end(std::string_view name) {
  return names_end(letters_of(name), kSecondEnds, "2b");
}

bool names_both_ends(const Record& row) {
  const auto is_end = [](const std::string& name) { return role_of(name) == Role::end; };
  const auto is_data = [](const std::string& name) {
    return guess_number(name) || name.starts_with('{');
  };
  return std::ranges::count_if(row.fields, is_end) >= 2 &&
         std::ranges::none_of(row.fields, is_data);
}

}  // namespace trifix::io
