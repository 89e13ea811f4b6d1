#include "io/run_file/fields.hpp"

#include "core/problems/validation.hpp"
#include "io/settings/table.hpp"

namespace trifix::io {
namespace {

void visit_summary(auto& summary, auto&& visit) {
  visit("status", summary.status);
  visit("nodes", summary.nodes);
  visit("passes", summary.passes);
  visit("seconds", summary.seconds);
  visit("threads", summary.threads);
  visit("bound", summary.bound);
  visit("relaxation", summary.relaxation);
  visit("gap", summary.gap);
  visit("objective", summary.objective);
  visit("clusters", summary.clusters);
  visit("objective_bound", summary.objective_bound);
  visit("objective_gap", summary.objective_gap);
  if (summary.objective) visit("proven_optimal", summary.proven_optimal);
  visit("parts", summary.parts);
  visit("parts_proven", summary.parts_proven);
  visit("tree_nodes", summary.tree_nodes);
  visit("open_nodes", summary.open_nodes);
  visit("nonzero_duals", summary.nonzero_duals);
  if (summary.regularized) {
    visit("qp_dual", summary.regularized->qp_dual);
    visit("qp_primal", summary.regularized->qp_primal);
    visit("max_violation", summary.regularized->max_violation);
    visit("approximation_ratio", summary.regularized->approximation_ratio);
    visit("a_priori_ratio", summary.regularized->a_priori_ratio);
  }
}

}  // namespace

Fields summary_fields(const RunRecord& record) {
  Fields fields;
  add_field(fields, "problem", std::string(runs::problem_info(record.problem).name));
  add_field(fields, "method", record.options.method);
  visit_summary(record.result.summary,
                [&](const char* key, const auto& member) { add_field(fields, key, member); });
  return fields;
}

Fields option_fields(const Options& options) {
  Fields fields;
  for (const Row<Options>& row : solver_rows()) {
    if (row.is_stored()) row.add(fields, options);
  }
  return fields;
}

Fields parameter_fields(const Problem& problem) {
  Fields fields;
  add_field(fields, "nodes", node_count(problem));
  for (const Row<Problem>& row : problem_row(problem).parameters) row.add(fields, problem);
  return fields;
}

Summary summary_from(const Fields& fields) {
  Summary summary;
  if (find_value(fields, "qp_dual") != nullptr) summary.regularized = RegularizedSummary{};
  visit_summary(summary, [&](const char* key, auto& member) { take_field(fields, key, member); });
  return summary;
}

Options options_from(const Fields& fields, std::int64_t format) {
  Options options;
  for (const Row<Options>& row : solver_rows()) {
    if (row.is_stored() && row.since_format <= format) row.take(fields, options);
  }
  return options;
}

Problem problem_from(std::string_view name, const Fields& parameters, std::int64_t format) {
  const ProblemRow& kind = problem_row(name);
  Problem problem = kind.empty;
  for (const Row<Problem>& row : kind.parameters) {
    if (row.since_format <= format) row.take(parameters, problem);
  }
  return problem;
}

}  // namespace trifix::io
