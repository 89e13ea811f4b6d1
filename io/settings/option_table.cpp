// One row for each option that is not a problem's own parameter.
#include <fmt/format.h>

#include "io/input/text/joined.hpp"
#include "io/settings/table.hpp"

namespace trifix::io {
namespace {

using runs::InputKind;
using runs::ProblemInfo;
using runs::Topic;

// clang-format off
bool graphs(const ProblemInfo& problem) { return problem.input == InputKind::graph; }
bool matrices(const ProblemInfo& problem) { return problem.input == InputKind::matrix; }
bool files(const ProblemInfo& problem) { return problem.input != InputKind::none; }
bool labelled(const ProblemInfo& problem) { return problem.has_labels(); }
bool looped(const ProblemInfo& problem) { return problem.counts_self_loops; }
// clang-format on

Spec duration(std::string_view name, Topic topic, std::string help, Applies applies = nullptr) {
  Spec spec{name, topic, Life::process, "T", std::move(help), applies};
  spec.is_duration = true;
  return spec;
}

}  // namespace

const std::vector<Row<Options>>& solver_rows() {
  static const auto kRows = all_rows<Options, 1>(
      row(&Options::method, {"method", Topic::method, Life::fixed, "",
                             "Sweep the triangles that matter, or all of them, or route a flow"}),
      row(&Options::regularized, {"regularized", Topic::method, Life::fixed, "",
                                  "Solve the paper's QP instead of the LP"}),
      row(&Options::gamma,
          {"gamma", Topic::method, Life::fixed, "G", "The QP's gamma (default 1; sparsest-cut 5)"}),
      row(&Options::seed, {"seed", Topic::method, Life::fixed, "N", "Seeds the search for labels"}),
      row(&Options::effort, {"effort", Topic::method, Life::fixed, "E",
                             "Multiplies the work of the search for labels", labelled, 2}),
      row(&Options::gap,
          {"gap", Topic::stopping, Life::kept, "G",
           "Stop at this relative gap of the LP; with --method flow, by default 0.02"}),
      row(&Options::labels_only,
          {"labels_only", Topic::stopping, Life::process, "",
           "Stop once the labels are found; a resume goes on to the LP", labelled}),
      row(&Options::no_distances,
          {"no_distances", Topic::output, Life::kept, "",
           "Write only the links that the distances follow from", labelled, 3}),
      row(&Options::prove,
          {"prove", Topic::stopping, Life::kept, "",
           "After the LP, tighten the bound on the labels and branch for a while, until they are "
           "proven optimal or a proof is far off",
           labelled, 2}),
      row(&Options::exact,
          {"exact", Topic::stopping, Life::kept, "",
           "Branch until the labels are proven optimal, however long that takes", labelled, 3}),
      row(&Options::objective_gap,
          {"objective_gap", Topic::stopping, Life::kept, "G",
           "Prove, but stop as soon as objective_gap is at most G", labelled, 2}),
      row(&Options::violation, {"violation", Topic::stopping, Life::kept, "V",
                                "With --regularized, the largest violation allowed"}),
      row(&Options::max_passes,
          {"max_passes", Topic::stopping, Life::kept, "N", "Stop after pass N of the whole run"}),
      row(&Options::time_limit, duration("time_limit", Topic::stopping,
                                         "End within T: seconds, 90s, 10m, 2h, 1-12:00:00")),
      row(&Options::threads, {.name = "threads",
                              .topic = Topic::resources,
                              .life = Life::process,
                              .placeholder = "N",
                              .help = "By default, all that this job may use",
                              .has_default = false}),
      row(&Options::scratch, {"scratch", Topic::resources, Life::process, "DIR",
                              "The folder for mapped working files; by default the output's"}));
  return kRows;
}

const std::vector<Row<InputOptions>>& reading_rows() {
  static const std::vector<Row<InputOptions>> kRows = {
      row(&InputOptions::format,
          {"format", Topic::input, Life::file, "NAME",
           fmt::format("Detected by default. One of {}", joined(format_names(), ", ")), files}),
      row(&InputOptions::largest_component, {"largest_component", Topic::input, Life::start, "",
                                             "Keep only the largest connected component", graphs}),
      row(&InputOptions::unweighted,
          {"unweighted", Topic::input, Life::start, "", "Give every edge the weight 1", graphs}),
      row(&InputOptions::symmetrize, {"symmetrize", Topic::input, Life::start, "",
                                      "Average the halves of an asymmetric matrix", files}),
      row(&InputOptions::columns, {"columns", Topic::input, Life::file, "A,B[,W]",
                                   "An edge list's columns, by name or number from 1", files}),
      row(&InputOptions::header, {"header", Topic::input, Life::file, "",
                                  "Whether the first row names the columns", files}),
      row(&InputOptions::duplicates, {"duplicates", Topic::input, Life::start, "",
                                      "Merge the weights of a repeated pair", files}),
      row(&InputOptions::missing_weights,
          {"missing_weights", Topic::input, Life::start, "skip|NUMBER",
           "Leave out, or fill in, empty weights", files}),
      row(&InputOptions::decimal,
          {"decimal", Topic::input, Life::file, "point|comma", "The decimal mark", files}),
      row(&InputOptions::encoding, {"encoding", Topic::input, Life::file, "NAME",
                                    "The text encoding, as iconv names it", files})};
  return kRows;
}

const std::vector<Row<ExtraInputs>>& extra_input_rows() {
  static const auto kRows = all_rows<ExtraInputs>(
      row(&ExtraInputs::pair_weights, {"pair_weights", Topic::problem, Life::start, "FILE",
                                       "A matrix with the weight of each pair", matrices}),
      row(&ExtraInputs::self_loops, {"self_loops", Topic::problem, Life::start, "",
                                     "Count each loop twice in its node's degree, or not", looped}),
      row(&ExtraInputs::start,
          {"start", Topic::method, Life::start, "LABELS",
           "Your own labels as a first answer; the result is never worse", labelled}));
  return kRows;
}

const std::vector<Row<JobOptions>>& job_rows() {
  static const auto kRows = all_rows<JobOptions>(
      row(&JobOptions::output, {"output", Topic::output, Life::start, "RUN.h5",
                                "The run file: result and checkpoint in one", files}),
      row(&JobOptions::force,
          {"force", Topic::output, Life::start, "", "Overwrite an existing output", files}),
      row(&JobOptions::resume, {"resume", Topic::output, Life::start, "",
                                "Continue the output if it exists, else start it", files}),
      row(&JobOptions::write_matrix, {"write_matrix", Topic::output, Life::start, "FILE",
                                      "Also write the distances as .csv or .npy", matrices}),
      row(&JobOptions::checkpoint_every,
          duration("checkpoint_every", Topic::resources,
                   "By default 1m, or longer if writing is slow", files)),
      row(&JobOptions::in_memory,
          {"in_memory", Topic::resources, Life::process, "", "Use no mapped files"}));
  return kRows;
}

}  // namespace trifix::io
