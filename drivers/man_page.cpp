#include "drivers/man_page.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "trifix/runs.hpp"

namespace trifix::cli {
namespace {

constexpr std::string_view kPage = R"(.TH TRIFIX 1 "" "trifix {version}" "User Commands"
.SH NAME
trifix \- solve optimisation problems under triangle inequalities, with a proven bound
.SH SYNOPSIS
.B trifix
.I command file
.RI [ options ]
.br
.B trifix
.RI [ command ]
.B \-\-help
.br
.BR "trifix \-\-version" " | " \-\-man\-page
.SH DESCRIPTION
.B trifix
finds a clustering or a cut, and solves the problem's metric relaxation to prove how good it is.
It reports the
.I objective
of its labels, an
.I objective_bound
that no labels can beat, and the relative
.I objective_gap
between the two, which \-\-prove narrows and \-\-exact closes.
The optimum of the relaxation lies between the
.I bound
and the objective of an exactly feasible metric (the
.IR relaxation ),
whose relative distance is the
.IR gap .
The bounds hold however the run stops, and results do not depend on the number of threads.
.PP
The result and the checkpoint share one HDF5 run file.
Progress goes to standard error.
An
.I INPUT
of \- is standard input, and compressed files are read as they are.
.SH COMMANDS
{commands}.SH OPTIONS
{options}.SH EXIT STATUS
.TP
.B 0
The run converged, or another command succeeded.
.TP
.B 75
The run stopped early, at a limit or on a signal, and can be resumed.
.TP
.B 3
The run stalled: a tolerance is not met, and more passes would not help.
The result is written and valid.
.TP
.B 2
Bad usage or input.
.TP
.B 1
Any other failure, a failed verify included.
.SH SIGNALS
SIGTERM, SIGINT, SIGUSR1, SIGUSR2, SIGHUP and SIGXCPU make a run write its result and exit 75.
Under nohup, it keeps going after SIGHUP.
A second Ctrl\-C ends it at once, on its last checkpoint.
.SH ENVIRONMENT
.TP
.BR OMP_NUM_THREADS ", " SLURM_CPUS_PER_TASK
Limit the default number of threads, as do the affinity mask and a cgroup quota.
.SH EXAMPLES
.EX
trifix cluster graph.txt \-\-weights jaccard \-o run.h5
trifix resume run.h5 \-\-prove \-\-time\-limit 2h
trifix inspect run.h5 \-\-labels > clusters.csv
trifix score run.h5 mine.csv
trifix report run.h5 \-o run.html
.EE
.SH SEE ALSO
The full manual and examples, in
.I share/doc/trifix
under the installation prefix.
.PP
N. Veldt, D. F. Gleich, A. Wirth and J. Saunderson,
.IR "A Projection Method for Metric-Constrained Optimization" ,
arXiv:1806.01678.
)";

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char letter : text) escaped += letter == '-' ? "\\-" : std::string(1, letter);
  return escaped;
}

std::string entry(std::string_view name, std::string_view value, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(name), roff(value), roff(text));
}

std::string command_entries(const std::vector<Command>& commands) {
  std::string text;
  for (const Command& command : commands) {
    std::vector<std::string> inputs;
    for (const Argument& argument : command.arguments) {
      if (argument.is_positional()) inputs.push_back(argument.names);
    }
    text += entry(command.name, fmt::format("{}", fmt::join(inputs, " ")), command.purpose + '.');
  }
  return text;
}

/// An option, and the commands in which it has this meaning.
struct Use {
  Argument argument;
  std::vector<std::string> commands{};
};

std::vector<Use> list_uses(const std::vector<Command>& commands) {
  std::vector<Use> uses;
  for (const Command& command : commands) {
    for (const Argument& argument : command.arguments) {
      if (argument.is_positional()) continue;
      // On a resume, an option has the same help but no default.
      auto use = std::ranges::find_if(uses, [&](const Use& each) {
        return each.argument.names == argument.names &&
               each.argument.help.starts_with(argument.help);
      });
      if (use == uses.end()) use = uses.insert(use, {argument});
      use->commands.push_back(command.name);
    }
  }
  return uses;
}

std::string option_entries(const std::vector<Command>& commands) {
  std::vector<Use> uses = list_uses(commands);
  std::string text;
  while (!uses.empty()) {
    const std::string_view heading = uses.front().argument.heading;
    text += fmt::format(".SS {}\n", heading);
    for (const auto& [argument, users] : uses) {
      if (argument.heading != heading) continue;
      text += entry(argument.names, argument.placeholder,
                    fmt::format("{}.\n.br\nFor {}.", argument.help, fmt::join(users, ", ")));
    }
    std::erase_if(uses, [&](const Use& use) { return use.argument.heading == heading; });
  }
  return text;
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  return fmt::format(kPage, fmt::arg("version", runs::versions().trifix),
                     fmt::arg("commands", command_entries(commands)),
                     fmt::arg("options", option_entries(commands)));
}

}  // namespace trifix::cli
