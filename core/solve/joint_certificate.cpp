#include "core/solve/joint_certificate.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "core/data/state_arrays.hpp"
#include "core/graph/labels.hpp"

namespace trifix {
namespace {

enum class Entries { nodes, integers, reals };

struct JointArray {
  std::string_view name;
  Entries entries;
  bool is_always_written;  // Even if it is empty, as in the certificate of a single model.
};

constexpr auto kJointArrays = std::to_array<JointArray>({
    {"triangles", Entries::nodes, true},
    {"triangle_duals", Entries::reals, true},
    {"twin_triangles", Entries::nodes, false},
    {"twin_triangle_duals", Entries::reals, false},
    {"perimeters", Entries::nodes, true},
    {"perimeter_duals", Entries::reals, true},
    {"cycle_nodes", Entries::nodes, true},
    {"cycle_signs", Entries::integers, true},
    {"cycle_sizes", Entries::integers, true},
    {"cycle_duals", Entries::reals, true},
    {"partition_nodes", Entries::nodes, true},
    {"partition_sizes", Entries::integers, true},
    {"partition_duals", Entries::reals, true},
    {"flow/nodes", Entries::nodes, false},
    {"flow/masses", Entries::integers, false},
    {"flow/edges", Entries::nodes, false},
    {"flow/gains", Entries::reals, false},
    {"flow/floors", Entries::reals, false},
    {"flow/levels", Entries::reals, false},
    {"flow/sources", Entries::nodes, false},
    {"flow/batch_sizes", Entries::integers, false},
    {"flow/batch_shares", Entries::reals, false},
    {"flow/steps", Entries::reals, false},
    {"flow/batches", Entries::integers, false},
    {"flow/constants", Entries::reals, false},
});
constexpr std::array<std::string_view, 2> kGroups{"", "tightened/"};

std::string_view without_group(std::string_view name) {
  return name.starts_with(kGroups[1]) ? name.substr(kGroups[1].size()) : name;
}

bool holds_rows(std::string_view name) {
  return std::ranges::count(kJointArrays, without_group(name), &JointArray::name) > 0;
}

Node local_number(const Subproblem& own, Node u, const std::string& name) {
  const auto found = std::ranges::lower_bound(own.nodes, u);
  require_state(found != own.nodes.end() && *found == u, name);
  return static_cast<Node>(found - own.nodes.begin());
}

class GroupJoiner {
 public:
  GroupJoiner(const Decomposition& parts, std::string_view group,
              const std::function<WordSpan(std::size_t)>& certificate_of)
      : parts_(parts), group_(group), certificate_of_(certificate_of) {}

  void write(StateWriter& writer) const {
    const auto has_entries = [&](const JointArray& array) { return is_used(array.name); };
    if (!group_.empty() && std::ranges::none_of(kJointArrays, has_entries)) return;
    write_scalar(writer, group_ + "dual_scale", 1);
    const bool has_twins = is_used("twins");
    if (has_twins) writer.write(group_ + "twins", twins());
    for (const JointArray& array : kJointArrays) {
      const bool is_on_twins = array.name.starts_with("twin_");
      if (array.is_always_written || (is_on_twins ? has_twins : is_used(array.name))) {
        write_joined(array, writer);
      }
    }
  }

 private:
  [[nodiscard]] std::size_t count() const { return parts_.subproblems.size(); }

  [[nodiscard]] WordSpan words_of(std::size_t index, const std::string& name) const {
    return PackedReader(certificate_of_(index)).find(name).value_or(WordSpan());
  }

  [[nodiscard]] bool is_used(std::string_view array) const {
    const std::string name = group_ + std::string(array);
    for (std::size_t index = 0; index < count(); ++index) {
      if (!words_of(index, name).empty()) return true;
    }
    return false;
  }

  [[nodiscard]] Labels twins() const {
    Labels first = singletons(static_cast<Node>(parts_.part_of.size()));
    for (std::size_t index = 0; index < count(); ++index) {
      const std::vector<Node>& nodes = parts_.subproblems[index].nodes;
      const WordSpan own = words_of(index, group_ + "twins");
      for (std::size_t u = 0; u < own.size(); ++u) first[nodes[u]] = nodes[own[u]];
    }
    return first;
  }

  void write_joined(const JointArray& array, StateWriter& writer) const {
    const std::string name = group_ + std::string(array.name);
    const bool is_real = array.entries == Entries::reals;
    std::vector<WordSpan> pieces(count());
    std::vector<std::uint32_t> lengths(count());
    std::size_t total = 0;
    for (std::size_t index = 0; index < count(); ++index) {
      pieces[index] = words_of(index, name);
      const std::size_t length = pieces[index].size() / (is_real ? 2 : 1);
      require_state(length <= UINT32_MAX, name);
      total += lengths[index] = static_cast<std::uint32_t>(length);
    }
    if (total > 0) writer.write("blocks/" + name, lengths);
    if (is_real) {
      std::vector<double> reals;
      reals.reserve(total);
      for (const WordSpan piece : pieces) append_reals(piece, reals);
      return writer.write(name, reals);
    }
    Words integers;
    integers.reserve(total);
    for (std::size_t index = 0; index < count(); ++index) {
      const std::vector<Node>& nodes = parts_.subproblems[index].nodes;
      for (const std::uint32_t word : pieces[index]) {
        integers.push_back(array.entries == Entries::nodes ? nodes[word] : word);
      }
    }
    writer.write(name, integers);
  }

  const Decomposition& parts_;
  std::string group_;
  const std::function<WordSpan(std::size_t)>& certificate_of_;
};

// Calls take(subproblem, entries) for each one that has entries in the array.
template <typename T, typename Take>
void deal_out(std::vector<T> all, const std::string& name, const StateReader& reader,
              std::size_t subproblems, const Take& take) {
  const std::vector<std::uint32_t> lengths = reader.integers("blocks/" + name);
  require_state(lengths.size() == subproblems, name);
  std::span<T> rest = all;
  for (std::size_t index = 0; index < subproblems; ++index) {
    require_state(lengths[index] <= rest.size(), name);
    if (lengths[index] > 0) take(index, rest.first(lengths[index]));
    rest = rest.subspan(lengths[index]);
  }
}

void deal_out_twins(const Decomposition& parts, const StateReader& reader, const std::string& name,
                    std::vector<PackedWriter>& packed) {
  const Labels first = reader.integers(name);
  require_state(first.size() == parts.part_of.size(), name);
  for (std::size_t index = 0; index < packed.size(); ++index) {
    const Subproblem& own = parts.subproblems[index];
    if (std::ranges::all_of(own.nodes, [&](Node u) { return first[u] == u; })) continue;
    Labels local;
    for (const Node u : own.nodes) local.push_back(local_number(own, first[u], name));
    packed[index].write(name, local);
  }
}

}  // namespace

StateWriter& SubproblemWriter::writer_for(const std::string& name) {
  if (name.starts_with("tree/")) return tree_;
  const bool is_joint = holds_rows(name) || without_group(name) == "twins";
  return is_joint && !is_scaled_out_ ? certificate : rest_;
}

void SubproblemWriter::write(const std::string& name, std::span<const double> values) {
  if (without_group(name) == "dual_scale") is_scaled_out_ = values.front() == 0;
  if (!values.empty() || !holds_rows(name)) writer_for(name).write(name, values);
}

void SubproblemWriter::write(const std::string& name, std::span<const std::uint32_t> values) {
  if (!values.empty() || !holds_rows(name)) writer_for(name).write(name, values);
}

bool SubproblemReader::has(const std::string& name) const {
  if (name.starts_with("tree/")) return tree_.has(name);
  return certificate_.has(name) || rest_.has(name);
}

// The writer leaves out the arrays of rows that are empty.
std::vector<double> SubproblemReader::reals(const std::string& name) const {
  if (certificate_.has(name)) return certificate_.reals(name);
  return holds_rows(name) && !rest_.has(name) ? std::vector<double>() : rest_.reals(name);
}

std::vector<std::uint32_t> SubproblemReader::integers(const std::string& name) const {
  if (name.starts_with("tree/")) return tree_.integers(name);
  if (certificate_.has(name)) return certificate_.integers(name);
  return holds_rows(name) && !rest_.has(name) ? Words() : rest_.integers(name);
}

void write_joint_certificate(const Decomposition& parts,
                             const std::function<WordSpan(std::size_t)>& certificate_of,
                             StateWriter& writer) {
  write_array<Node>(writer, "blocks/nodes", 2 * parts.subproblems.size(), [&](std::size_t entry) {
    return parts.subproblems[entry / 2].nodes[entry % 2];
  });
  for (const std::string_view group : kGroups)
    GroupJoiner(parts, group, certificate_of).write(writer);
}

std::vector<Words> read_joint_certificate(const Decomposition& parts, const StateReader& reader) {
  std::vector<PackedWriter> packed(parts.subproblems.size());
  const std::vector<Node> names = reader.integers("blocks/nodes");
  require_state(names.size() == 2 * packed.size(), "blocks/nodes");
  for (std::size_t entry = 0; entry < names.size(); ++entry) {
    require_state(names[entry] == parts.subproblems[entry / 2].nodes[entry % 2], "blocks/nodes");
  }
  for (const std::string_view group : kGroups) {
    const std::string twins = std::string(group) + "twins";
    if (reader.has(twins)) deal_out_twins(parts, reader, twins, packed);
    for (const JointArray& array : kJointArrays) {
      const std::string name = std::string(group) + std::string(array.name);
      if (!reader.has("blocks/" + name)) continue;
      if (array.entries == Entries::reals) {
        deal_out(reader.reals(name), name, reader, packed.size(),
                 [&](std::size_t index, std::span<double> own) { packed[index].write(name, own); });
        continue;
      }
      deal_out(reader.integers(name), name, reader, packed.size(),
               [&](std::size_t index, std::span<std::uint32_t> own) {
                 if (array.entries == Entries::nodes) {
                   for (Node& u : own) u = local_number(parts.subproblems[index], u, name);
                 }
                 packed[index].write(name, own);
               });
    }
  }
  std::vector<Words> certificates;
  certificates.reserve(packed.size());
  for (PackedWriter& own : packed) certificates.push_back(std::move(own.words));
  return certificates;
}

}  // namespace trifix
