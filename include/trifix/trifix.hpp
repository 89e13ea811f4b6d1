// The trifix library: optimisation under triangle inequalities. It never prints or exits.
#pragma once

#include <functional>

#include "trifix/error.hpp"
#include "trifix/options.hpp"
#include "trifix/problem.hpp"
#include "trifix/result.hpp"

namespace trifix {

/// Called on the calling thread after each pass, and inside long ones. Return false to stop.
using Callback = std::function<bool(const Progress&)>;

/// Solves the relaxation of `problem` and rounds it.
///
/// At every stop, converged or not, the bound is proven and the distances are a metric. They also
/// meet the problem's other constraints, with one exception: the rows and lower bounds of a
/// `GeneralProblem` hold only on convergence, to within `Options::violation` times the size of
/// their terms. With `Status::infeasible` the bound is infinite and the distances mean nothing.
///
/// Throws `InputError` for an unusable problem or option, `Error` if the scratch folder fails, and
/// `std::bad_alloc`. An exception from the callback passes through.
Result solve(const Problem& problem, const Options& options = {}, const Callback& callback = {});

}  // namespace trifix
