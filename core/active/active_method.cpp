#include "core/active/active_method.hpp"

#include "core/knob.hpp"
#include "core/state_arrays.hpp"

namespace trifix {

ActiveMethod::ActiveMethod(const Model& model, Iterate& iterate, Storage& storage)
    : traits_(model.traits()),
      iterate_(iterate),
      triangles_(Family::triangle, iterate.table().tiling(), storage),
      perimeters_(Family::perimeter, iterate.table().tiling(), storage),
      used_(storage) {}

void ActiveMethod::begin_pass(const Cuts& cuts) {
  PairTable& table = iterate_.table();
  if (traits_.unlisted != Unlisted::none) {
    used_.resize(table.size());
    table.for_each([&](std::size_t pair) {
      const bool listed = traits_.unlisted == Unlisted::free && table.weight[pair] != 0;
      used_[pair] = pair < table.links() || listed ? 1 : 0;
    });
    parallel::for_each(cuts.triangles.size(), [&](std::size_t batch) {
      for (const Cut& cut : cuts.triangles[batch]) {
        const PairId pair = table.find(cut.a, cut.b, false);
        if (pair != kNoPair) std::atomic_ref(used_[pair]).store(1, std::memory_order_relaxed);
      }
    });
  }
  triangles_.retire(used_.span());
  perimeters_.retire(used_.span());
  if (traits_.unlisted != Unlisted::none) iterate_.merge(cuts.pairs, used_.span());
  const auto moved = traits_.unlisted != Unlisted::none ? table.moved() : std::span<const PairId>();
  triangles_.extend(table, cuts.triangles, moved);
  if (traits_.perimeters) perimeters_.extend(table, cuts.perimeters, moved);
  sweeps_ = static_cast<std::uint32_t>(KNOB(SWEEPS, 20));
}

bool ActiveMethod::project(Pacer& pacer) {
  while (sweeps_done_ < sweeps_) {
    for (ActiveSet* set : {&triangles_, &perimeters_}) {
      set->sweep(iterate_.table(), traits_.lower, traits_.upper, KNOB(OMEGA, 1));
    }
    iterate_.project_others();
    ++sweeps_done_;
    if (sweeps_done_ % (int)KNOB(RECENTRE, 5) == 0 || sweeps_done_ == sweeps_) iterate_.recentre();
    if (!pacer.proceed_from_safe_point(static_cast<double>(sweeps_done_) / sweeps_)) return false;
  }
  return true;
}

void ActiveMethod::measure(Forces& forces) {
  iterate_.start_forces(forces);
  triangles_.add_forces(forces);
  if (traits_.perimeters) perimeters_.add_forces(forces);
}

void ActiveMethod::save(StateWriter& writer) const {
  triangles_.save(writer, iterate_.table());
  perimeters_.save(writer, iterate_.table());
  write_scalar(writer, "sweeps", sweeps_);
  write_scalar(writer, "sweeps_done", sweeps_done_);
}

void ActiveMethod::restore(const StateReader& reader, std::span<const PairId> /*places*/) {
  triangles_.restore(reader, iterate_.table());
  perimeters_.restore(reader, iterate_.table());
  sweeps_ = read_count(reader, "sweeps", std::numeric_limits<std::uint32_t>::max());
  sweeps_done_ = read_count(reader, "sweeps_done", sweeps_);
}

}  // namespace trifix
