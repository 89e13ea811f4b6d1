#include "drivers/text_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "drivers/console.hpp"
#include "drivers/exit_status.hpp"
#include "drivers/json_output.hpp"

namespace trifix::cli {
namespace {

/// A path as one word of a shell command.
std::string shell_word(const std::string& path) {
  std::string word = path.starts_with('-') ? "./" + path : path;
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("_-+./,:@").find(static_cast<char>(letter)) != std::string::npos;
  };
  if (std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return quoted + '\'';
}

/// The gap to the labels is wide if it is more than the LP was allowed.
bool proving_would_help(const runs::Run& run) {
  const Options& options = run.options();
  return !options.prove && options.method != Method::flow && !options.regularized &&
         !run.summary().proven_optimal && run.summary().objective_gap > options.gap;
}

/// A proof has ended by its budget, with nodes left open.
bool branching_would_help(const runs::Run& run) {
  const Summary& summary = run.summary();
  return !run.options().exact && summary.open_nodes > 0U &&
         exit_status(summary.status) != kStoppedEarly &&
         !(summary.objective_gap <= run.options().objective_gap);
}

std::vector<std::string> remarks(const runs::Run& run) {
  std::vector<std::string> lines = run.verdict();
  const std::string resume = "trifix resume " + shell_word(run.path());
  if (exit_status(run.summary().status) == kStoppedEarly) {
    lines.push_back("The run is not finished. To continue it: " + resume);
  }
  if (run.summary().status == Status::labels_only) {
    if (!run.summary().proven_optimal) lines.push_back("To learn how good it is: " + resume);
  } else if (proving_would_help(run)) {
    const std::string_view limit = runs::problem_info(run.problem()).limit_of_proof;
    lines.push_back(fmt::format("{}{}To narrow objective_gap: {} --prove", limit,
                                limit.empty() ? "" : " ", resume));
  } else if (branching_would_help(run)) {
    lines.push_back("To branch until the labels are proven optimal: " + resume + " --exact");
  }
  return lines;
}

}  // namespace

std::string field_table(const runs::Fields& fields) {
  std::string table;
  for (const runs::Field& field : fields) {
    table += fmt::format("{:<20} {}\n", field.key, runs::display(field.value));
  }
  return table;
}

std::string check_table(const std::vector<runs::Verification::Check>& checks) {
  const auto row = [](const auto&... cells) {
    return fmt::format("{:<24} {:>18} {:>18}  {}\n", cells...);
  };
  std::string table = row("check", "stored or allowed", "recomputed", "result");
  for (const runs::Verification::Check& check : checks) {
    table += row(check.name, runs::display(check.stored), runs::display(check.recomputed),
                 check.passed ? "ok" : "FAILED");
  }
  return table;
}

void print_fields(const runs::Fields& fields, const std::vector<std::string>& remarks, bool json) {
  print(json ? json_object(fields) : field_table(fields));
  for (const std::string& remark : remarks) {
    if (json) {
      log_line(remark);
    } else {
      print(remark + '\n');
    }
  }
}

void print_summary(const runs::Run& run, bool json) {
  print_fields(run.summary_fields(), remarks(run), json);
}

}  // namespace trifix::cli
