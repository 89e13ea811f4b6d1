// trifix._core: the library's `runs`, nearly name for name. trifix/_core.pyi lists what it has.
#include <H5public.h>
#include <unistd.h>

#include <optional>

#include "io/run_file/history_columns.hpp"
#include "io/run_file/run_file.hpp"
#include "python/binding/conversions.hpp"
#include "python/binding/tables.hpp"
#include "python/binding/worker.hpp"

namespace trifix::python {
namespace {

using runs::Control;
using runs::Run;

/// Calls work(), which must not throw, while other threads may run Python.
template <typename Work>
void without_gil(const Work& work) {
  PyThreadState* state = PyEval_SaveThread();
  work();
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    // As Python ends, it unwinds a daemon thread that asks for the GIL, and that aborts the process
    // inside a destructor. So the thread sleeps here until the process is gone.
    while (true) pause();
  }
}

/// Closing a file waits for whichever thread is in HDF5. After a fork, or as Python ends, that one
/// may never leave; and where h5py shares the library, it may need the GIL first.
void release(const Run* run) {
  const bool has_file = !run->path().empty();
  if (has_file && (was_forked_at_work() || Py_IsInitialized() == 0)) return;
  const auto close = [run] {
    const AtWork counted;
    delete run;
  };
  if (has_file && PyGILState_GetThisThreadState() != nullptr) {
    without_gil(close);
  } else {
    close();
  }
}

struct HeldRun {
  std::shared_ptr<const Run> run;

  explicit HeldRun(Run held) : run(new Run(std::move(held)), release) {}
  const Run* operator->() const { return run.get(); }
};

template <typename T>
py::object answer(T value) {
  if constexpr (std::is_same_v<T, Run>) {
    return py::cast(HeldRun(std::move(value)));
  } else if constexpr (std::is_arithmetic_v<T>) {
    return py::cast(value);
  } else {
    return to_python(std::move(value));
  }
}

/// Work for a `Worker`, and the way to fetch what it has returned.
class Call {
 public:
  template <typename Work>
  explicit Call(Work work) {
    const auto result = std::make_shared<std::optional<std::invoke_result_t<Work, Control>>>();
    work_ = [result, work = std::move(work)](const Control& control) mutable {
      *result = work(control);
    };
    fetch_ = [result] { return answer(std::exchange(*result, std::nullopt).value()); };
  }

  void start(bool live) { worker_ = Worker::start(std::move(work_), live); }
  [[nodiscard]] bool has_started() const { return worker_ != nullptr; }
  [[nodiscard]] Worker& worker() const {
    if (!worker_) throw py::value_error("the call has not started");
    return *worker_;
  }

  [[nodiscard]] bool wait(double seconds) const {
    Worker& running = worker();
    bool ended = false;
    without_gil([&] { ended = running.wait(seconds); });
    return ended;
  }

  [[nodiscard]] py::list take_lines() const {
    py::list lines;
    for (const auto& [level, line] : worker().take_lines()) {
      lines.append(py::make_tuple(static_cast<int>(level), to_python(runs::with_keywords(line))));
    }
    return lines;
  }

  [[nodiscard]] py::object result() const {
    if (!worker().wait(0)) throw py::value_error("the call has not ended");
    worker().rethrow();
    return fetch_();
  }

 private:
  Worker::Work work_;
  std::function<py::object()> fetch_;
  std::shared_ptr<Worker> worker_;
};

/// The call of `work(run)`.
template <typename Work>
Call on_run(const HeldRun& held, Work work) {
  return Call([run = held.run, work = std::move(work)](const Control&) { return work(*run); });
}

using Writer = void (Run::*)(const std::filesystem::path&, runs::Overwrite) const;

auto writing(Writer write) {
  return [write](const HeldRun& held, const std::string& path, bool force) {
    return on_run(held, [=](const Run& run) {
      (run.*write)(path, force ? runs::Overwrite::yes : runs::Overwrite::no);
      return true;
    });
  };
}

void raise_in_python(std::exception_ptr thrown) {
  const auto text = [](const std::exception& failure) {
    return to_python(runs::with_keywords(failure.what()));
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const runs::PathError& failure) {
    const auto code = static_cast<int>(failure.code());
    PyErr_SetObject(PyExc_OSError, py::make_tuple(code, text(failure)).ptr());
  } catch (const std::filesystem::filesystem_error& failure) {
    PyErr_SetObject(PyExc_OSError, py::make_tuple(failure.code().value(), text(failure)).ptr());
  } catch (const InputError& failure) {
    PyErr_SetObject(PyExc_ValueError, text(failure).ptr());
  } catch (const Error& failure) {
    PyErr_SetObject(PyExc_OSError, text(failure).ptr());
  } catch (const std::bad_alloc&) {
    PyErr_SetString(PyExc_MemoryError, "out of memory; trifix.estimate tells how much a run needs");
  }
}

py::dict history_of(const HeldRun& run) {
  py::dict columns;
  io::visit_history_columns(io::kFormatVersion, [&](const char* name, auto member) {
    columns[name] = to_python(io::history_column(run->history(), member));
  });
  return columns;
}

void set_general(runs::Task& task, Node nodes, const py::list& names, const py::object& costs,
                 const py::object& quadratic, const py::object& lower, const py::object& upper) {
  task.input = runs::Instance{
      GeneralProblem{nodes, View<double>(costs).copy(), View<double>(quadratic).copy(),
                     View<double>(lower).copy(), View<double>(upper).copy()},
      names_from(names)};
}

/// Row r has the `sizes[r]` coefficients that follow those of the rows before it.
void add_rows(runs::Task& task, const py::object& sizes, const py::object& ends,
              const py::object& values, const py::object& lower, const py::object& upper) {
  auto& problem = std::get<GeneralProblem>(std::get<runs::Instance>(task.input).problem);
  const std::vector<Coefficient> all = pairs_from<Coefficient>(ends, values);
  const std::vector<double> lows = View<double>(lower).copy();
  const std::vector<double> highs = View<double>(upper).copy();
  std::size_t row = 0;
  auto first = all.begin();
  for (const std::uint32_t size : View<std::uint32_t>(sizes).copy()) {
    if (size > all.end() - first) throw py::value_error("the rows have too few coefficients");
    problem.rows.push_back({{first, first + size}, lows.at(row), highs.at(row)});
    first += size;
    ++row;
  }
}

void define_table(py::module_& module) {
  module.attr("version") = runs::versions().trifix;
  py::dict options;
  for (const runs::ProblemInfo& problem : runs::problems()) {
    options[to_python(problem.name)] = to_list(runs::options_of(problem.name));
  }
  options["resume"] = to_list(runs::resume_options());
  options["verify"] = to_list(runs::verify_options());
  module.attr("options") = options;
}

void define_call(py::module_& module) {
  py::class_<Array>(module, "Array", py::buffer_protocol()).def_buffer([](const Array& array) {
    return py::buffer_info(array.data, array.item_size, array.format, array.size);
  });
  py::class_<Call>(module, "Call")
      .def("start", &Call::start)
      .def("has_started", &Call::has_started)
      .def("wait", &Call::wait)
      .def("take_lines", &Call::take_lines)
      .def("stop", [](const Call& call) { call.worker().stop(); })
      .def("has_begun", [](const Call& call) { return call.worker().has_begun(); })
      .def("is_at_risk", [](const Call& call) { return call.worker().is_at_risk(); })
      .def("result", &Call::result);
}

// A task's arrays move into its call.
void define_task(py::module_& module) {
  using runs::Task;
  py::class_<Task>(module, "Task")
      .def(py::init([](const std::string& problem, const py::dict& settings) {
        return Task{problem, {}, settings_from(settings)};
      }))
      .def("set_path",
           [](Task& task, const std::string& path) { task.input = std::filesystem::path(path); })
      .def("set_pairs",
           [](Task& task, Node nodes, const py::list& names, const py::object& ends,
              const py::object& weights, bool are_cells) {
             task.input = runs::Pairs{
                 {nodes, pairs_from<Edge>(ends, weights)}, names_from(names), are_cells};
           })
      .def("set_matrix",
           [](Task& task, Node nodes, const py::list& names, const py::object& values) {
             task.input = runs::Matrix{nodes, View<double>(values).copy(), names_from(names)};
           })
      .def("set_general", set_general)
      .def("add_rows", add_rows)
      .def("set_start",
           [](Task& task, const py::object& labels, const py::list& nodes) {
             task.start = {View<Node>(labels).copy(), names_from(nodes)};
           })
      .def("set_pair_weights",
           [](Task& task, const py::object& weights) {
             task.pair_weights = View<double>(weights).copy();
           })
      .def("solve",
           [](Task& task) {
             return Call([moved = std::move(task)](const Control& control) mutable {
               return runs::solve(std::move(moved), control);
             });
           })
      .def("estimate", [](Task& task) {
        return Call([moved = std::move(task)](const Control& control) mutable {
          return runs::estimate(std::move(moved), control).figures;
        });
      });
}

void define_run(py::module_& module) {
  py::class_<HeldRun>(module, "Run")
      .def("path", [](const HeldRun& run) { return py::bytes(run->path().string()); })
      .def("summary", [](const HeldRun& run) { return to_python(run->summary_fields()); })
      .def("verdict", [](const HeldRun& run) { return to_list(run->verdict()); })
      .def("names", [](const HeldRun& run) { return to_list(run->node_names()); })
      .def("labels", [](const HeldRun& run) { return to_python(run->labels()); })
      .def("history", history_of)
      .def("condensed",
           [](const HeldRun& held) {
             return on_run(held, [](const Run& run) { return run.distances().condensed(); });
           })
      .def("distance",
           [](const HeldRun& held, Node u, Node v) {
             if (std::max(u, v) >= held->node_names().size()) throw py::index_error();
             return on_run(held, [=](const Run& run) { return run.distances()(u, v); });
           })
      .def("certificate",
           [](const HeldRun& held) {
             return on_run(held, [](const Run& run) { return run.certificate(); });
           })
      .def("details",
           [](const HeldRun& held) {
             return on_run(held, [](const Run& run) { return run.details(); });
           })
      .def("disagreements",
           [](const HeldRun& held) {
             return on_run(held, [](const Run& run) { return run.disagreements(); });
           })
      .def("verify",
           [](const HeldRun& held, const py::dict& given) {
             return on_run(held, [settings = settings_from(given)](const Run& run) {
               return run.verify(settings);
             });
           })
      .def("score",
           [](const HeldRun& held, const py::object& labels, const py::list& nodes) {
             runs::UserLabels given{View<Node>(labels).copy(), names_from(nodes)};
             return on_run(held, [given = std::move(given)](const Run& run) {
               return run.score(given).fields();
             });
           })
      .def("score_file",
           [](const HeldRun& held, const std::string& path) {
             return on_run(held, [=](const Run& run) { return run.score_file(path).fields(); });
           })
      .def("pack", [](const HeldRun& run) { return py::bytes(run->pack()); })
      .def("write_report", writing(&Run::write_report))
      .def("write_matrix", writing(&Run::write_matrix))
      .def("save", writing(&Run::save))
      .def("resume", [](const HeldRun& held, const py::dict& given) {
        return Call([run = held.run, settings = settings_from(given)](const Control& control) {
          return run->resume(settings, control);
        });
      });

  module.def("open", [](const std::string& path) {
    return Call([=](const Control&) { return runs::open(path); });
  });
  module.def("unpack", [](std::string_view bytes) { return HeldRun(Run::unpack(bytes)); });
  module.def("resume", [](const std::string& path, const py::dict& given) {
    return Call([path, settings = settings_from(given)](const Control& control) {
      return runs::resume(path, settings, control);
    });
  });
  module.def("estimate_resume", [](const std::string& path, const py::dict& given) {
    return Call([path, settings = settings_from(given)](const Control&) {
      return runs::estimate_resume(path, settings).figures;
    });
  });
}

}  // namespace
}  // namespace trifix::python

// NOLINTNEXTLINE(readability-identifier-naming)
PYBIND11_MODULE(_core, module) {
  namespace python = trifix::python;
  // HDF5's exit handler crashes on a file that it could not close.
  H5dont_atexit();
  python::watch_forks();
  Py_AtExit(python::guard_exit);
  pybind11::register_local_exception_translator(python::raise_in_python);
  python::define_table(module);
  python::define_column_rules(module);
  python::define_call(module);
  python::define_task(module);
  python::define_run(module);
}
