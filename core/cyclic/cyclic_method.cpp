#include "core/cyclic/cyclic_method.hpp"

#include <algorithm>

#include "core/state_arrays.hpp"

namespace trifix {
namespace {

Family family_of(const Dual& dual) {
  return dual.side() == Dual::kPerimeter ? Family::perimeter : Family::triangle;
}

Cut cut_of(const Dual& dual) {
  if (dual.side() == 1) return {dual.i(), dual.k(), dual.j()};
  if (dual.side() == 2) return {dual.j(), dual.k(), dual.i()};
  return {dual.i(), dual.j(), dual.k()};
}

std::uint64_t key_of(const Cut& cut, Family family) {
  std::array<Node, 3> nodes{cut.a, cut.b, cut.apex};
  std::ranges::sort(nodes);
  const auto side = static_cast<unsigned>(nodes.end() - 1 - std::ranges::find(nodes, cut.apex));
  return Dual::key_of(nodes[0], nodes[1], nodes[2],
                      family == Family::perimeter ? Dual::kPerimeter : side);
}

}  // namespace

CyclicMethod::CyclicMethod(const Model& model, Iterate& iterate, const Tuning& tuning,
                           bool regularized, Storage& storage)
    : iterate_(iterate),
      tuning_(tuning),
      damped_(!regularized),
      table_(iterate.table()),
      pass_(table_.nodes(), model.traits().perimeters, storage) {
  const Traits& traits = model.traits();
  pass_.distances.fill([&](Node, Node) { return traits.cap; });
  pass_.mobilities.fill([&](Node u, Node v) {
    if (traits.unlisted == Unlisted::none) return 0.0;
    return iterate.resting_mobility(model.term(u, v, model.unlisted_weight(u, v)));
  });
  copy_to_dense();
}

double& CyclicMethod::dense(std::size_t pair) {
  return pass_.distances(table_.low(pair), table_.high(pair));
}

void CyclicMethod::copy_to_dense() {
  table_.for_each([&](std::size_t pair) {
    dense(pair) = iterate_.distance(pair);
    pass_.mobilities(table_.low(pair), table_.high(pair)) = table_.cells[pair].mobility;
  });
}

// The pairs of the multipliers that the pass has read are stored already. A new pair joins at rest,
// so it makes no difference when in a pass this happens.
void CyclicMethod::store_touched_pairs() {
  if (table_.size() == pair_count(table_.nodes())) return;
  const std::span<const Dual> duals = pass_.duals().front();
  parallel::Batches<NewPair> additions(duals.size() / PairTable::kGrain + 1);
  parallel::for_ranges(duals.size(), PairTable::kGrain, [&](std::size_t begin, std::size_t end) {
    std::vector<NewPair> found;
    for (const Dual& dual : duals.subspan(begin, end - begin)) {
      iterate_.add_if_missing(dual.i(), dual.j(), found);
      iterate_.add_if_missing(dual.i(), dual.k(), found);
      iterate_.add_if_missing(dual.j(), dual.k(), found);
    }
    additions[begin / PairTable::kGrain] = std::move(found);
  });
  if (!std::ranges::all_of(additions, &std::vector<NewPair>::empty)) iterate_.merge(additions);
}

bool CyclicMethod::project(Pacer& pacer) {
  if (stage_ == Stage::projected) return true;
  if (!pass_.run(pacer)) return false;
  store_touched_pairs();
  table_.for_each([&](std::size_t pair) {
    double& value = table_.cells[pair].value;
    value = dense(pair) + (value - iterate_.clamp(value));
  });
  pass_.rewind();
  iterate_.project_others();
  if (!damped_ || (tuning_.passes() + 1) % tuning_.sweeps_per_centre() == 0) iterate_.recentre();
  stage_ = Stage::projected;
  return true;
}

void CyclicMethod::end_pass() {
  copy_to_dense();
  stage_ = Stage::between;
}

void CyclicMethod::measure(Forces& forces) {
  store_touched_pairs();
  iterate_.start_forces(forces);
  std::vector<DualSums> sums(pass_.tasks());
  pass_.for_tasks([&](std::size_t task, std::span<const Dual> duals) {
    DualSums own;
    for (const Dual& dual : duals) {
      const auto [a, b, apex] = cut_of(dual);
      forces.add(family_of(dual), {table_.find(a, b), table_.find(a, apex), table_.find(b, apex)},
                 dual.value, own);
    }
    sums[task] = own;
  });
  forces.add(sums);
}

std::optional<double> CyclicMethod::max_violation(std::span<const double> distances, double limit,
                                                  Pacer& pacer) {
  std::vector<double> held(table_.size());
  table_.for_each(
      [&](std::size_t pair) { held[pair] = std::exchange(dense(pair), distances[pair]); });
  const std::optional<double> worst = pass_.max_violation(limit, pacer);
  table_.for_each([&](std::size_t pair) { dense(pair) = held[pair]; });
  return worst;
}

void CyclicMethod::save_duals(StateWriter& writer, Family family) const {
  std::vector<Node> nodes;
  std::vector<double> values;
  for (const std::span<const Dual> run : pass_.duals()) {
    for (const Dual& dual : run) {
      if (family_of(dual) != family) continue;
      const auto [a, b, apex] = cut_of(dual);
      nodes.insert(nodes.end(), {a, b, apex});
      values.push_back(dual.value);
    }
  }
  writer.write(std::string(family_name(family)) + "s", nodes);
  writer.write(std::string(family_name(family)) + "_duals", values);
}

// `measure` must have run since the last wave, so that the table holds every pair that has moved.
void CyclicMethod::save(StateWriter& writer) const {
  save_duals(writer, Family::triangle);
  save_duals(writer, Family::perimeter);
  write_scalar(writer, "stage", static_cast<double>(stage_));
  write_scalar(writer, "waves_done", pass_.waves_done());
  const BlockMatrix& distances = pass_.distances;
  write_array<double>(
      writer, "pair_distances", stage_ == Stage::triplets ? table_.size() : 0,
      [&](std::size_t pair) { return distances(table_.low(pair), table_.high(pair)); });
}

void CyclicMethod::read_duals_into(const StateReader& reader, Family family,
                                   std::vector<Dual>& duals) const {
  const std::string name = family_name(family);
  const std::vector<Node> nodes = read_nodes(reader, name + "s", 3, table_.tiling());
  const std::vector<double> values = read_duals(reader, name + "_duals", nodes.size() / 3);
  for (std::size_t entry = 0; entry < values.size(); ++entry) {
    const Cut cut{nodes[3 * entry], nodes[3 * entry + 1], nodes[3 * entry + 2]};
    if (!table_.holds(cut.a, cut.b, cut.apex)) require_state(false, name + "s");
    duals.push_back({key_of(cut, family), values[entry]});
  }
}

void CyclicMethod::restore(const StateReader& reader, std::span<const PairId> places) {
  std::vector<Dual> duals;
  read_duals_into(reader, Family::triangle, duals);
  const std::size_t triangles = duals.size();
  read_duals_into(reader, Family::perimeter, duals);
  require_state(pass_.perimeters() || duals.size() == triangles, "perimeters");
  pass_.restore(std::move(duals), read_count(reader, "waves_done", pass_.waves()));
  stage_ = static_cast<Stage>(read_count(reader, "stage", static_cast<int>(Stage::projected)));
  copy_to_dense();
  if (stage_ != Stage::triplets) return;
  const std::vector<double> distances = read_reals(reader, "pair_distances", table_.size());
  table_.for_each([&](std::size_t entry) { dense(places[entry]) = distances[entry]; });
}

}  // namespace trifix
