// Declares options under one heading of a command's help.
#pragma once

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "drivers/option_values.hpp"
#include "io/run_file/names.hpp"

namespace trifix::cli {

/// Each method takes the option's names, the member that receives its value, and its help.
class OptionGroup {
 public:
  using Text = const std::string&;

  OptionGroup(CLI::App& command, std::string heading)
      : command_(command), heading_(std::move(heading)) {}

  CLI::Option* flag(Text names, bool& target, Text help) {
    return command_
        .add_flag_callback(
            names, [&target] { target = true; }, help)
        ->group(heading_);
  }

  CLI::Option* text(Text names, Text placeholder, auto& target, Text help) {
    const auto parse = [](Text word) { return word.empty() ? std::nullopt : std::optional(word); };
    return add(names, placeholder, target, help, parse, "a value");
  }

  CLI::Option* real(Text names, Text placeholder, auto& target, Text help) {
    return add(names, placeholder, target, help, parse_number<double>, "a number");
  }

  CLI::Option* count(Text names, auto& target, Text help) {
    return add(names, "N", target, help, parse_number<std::uint64_t>, "a whole number from 0");
  }

  CLI::Option* threads(Text names, std::optional<int>& target, Text help) {
    return add(names, "N", target, help, parse_threads,
               fmt::format("a whole number from 1 to {}", kMaxThreads));
  }

  CLI::Option* duration(Text names, std::optional<double>& target, Text help) {
    return add(names, "T", target, help, parse_duration,
               "seconds, or a time such as 90s, 10m, 2h or 1-12:00:00");
  }

  template <typename T>
  CLI::Option* choice(Text names, auto& target, Text help,
                      const std::vector<std::pair<std::string, T>>& choices) {
    std::string all;
    for (const auto& entry : choices) all += (all.empty() ? "" : "|") + entry.first;
    const auto parse = [choices](Text word) -> std::optional<T> {
      for (const auto& [name, value] : choices) {
        if (name == word) return value;
      }
      return std::nullopt;
    };
    return add(names, all, target, help, parse, "one of " + all);
  }

  /// A choice among the values of an enumeration in names.hpp.
  template <typename Enum>
  CLI::Option* named(Text names, auto& target, Text help) {
    std::vector<std::pair<std::string, Enum>> choices;
    for (const std::string_view name : io::names_of(Enum{})) {
      choices.emplace_back(name, *io::value_named<Enum>(name));
    }
    return choice(names, target, help, choices);
  }

 private:
  CLI::Option* add(Text names, Text placeholder, auto& target, Text help, auto parse,
                   Text expected) {
    const std::string name = names.substr(names.rfind(',') + 1);
    const auto store = [=, &target](const CLI::results_t& words) {
      const auto value = parse(words.back());
      if (!value) {
        throw InputError(fmt::format("{} needs {}, not '{}'", name, expected, words.back()));
      }
      target = *value;
      return true;
    };
    CLI::Option* option = command_.add_option(names, CLI::callback_t(store), help);
    return option->type_name(placeholder)->group(heading_)->take_last();
  }

  CLI::App& command_;
  std::string heading_;
};

}  // namespace trifix::cli
