#include "sw/observe/trace.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace limp::observe {
namespace {

// A process can take the PMU only to follow a deferred citation, and then no word names it.
constexpr const char* kWordless = "(probing)";

// An LSE can take a message and send one in the same cycle, so each has half of it.
constexpr double kHalf = 0.5;

template <typename Span>
Span starting_at(std::uint64_t cycle) {
  Span span;
  span.begin = cycle;
  return span;
}

}  // namespace

Trace::Trace(const Image& image, std::size_t compiled_words, int nodes, Selection selection,
             Sink sink)
    : Recorder(image, compiled_words, nodes, std::move(selection), std::move(sink)), lpes_(nodes) {
  sink_(R"({"otherData":{"timestamps":"cycles"},"traceEvents":[)"
        "\n");
  name_lane({Group::kSupervisor}, kSupervisorName);
  for (int node = 0; node < nodes; ++node) name_lane({Group::kLpes, node}, lpe_name(node));
  for (int node = 0; node < nodes; ++node) name_lane({Group::kLses, node}, lse_name(node));
}

// The names of the groups come last, so that every other event can end with a comma.
void Trace::close() {
  for (std::size_t node = 0; node < lpes_.size(); ++node) end_stint(static_cast<int>(node));
  end_stop(cycles_);
  end_collection(cycles_);
  const auto name_group = [this](Group group, const char* name, const char* ending) {
    sink_(fmt::format(R"({{"pid":{},"ph":"M","name":"process_name","args":{{"name":"{}"}}}}{})",
                      static_cast<int>(group), name, ending));
  };
  name_group(Group::kSupervisor, "Collections", ",\n");
  name_group(Group::kLpes, "LPEs", ",\n");
  name_group(Group::kLses, "LSEs", "\n]}\n");
}

void Trace::observe(const Transfer& transfer) {
  if (transfer.element != Transfer::Element::kLse) return;
  const pkg::Message& message = transfer.message;
  const bool is_sent = transfer.direction == Transfer::Direction::kLeaves;
  // There are about as many of these as live cells, so they are only counted.
  if (collection_ && (message.kind == pkg::kMsgMark || message.kind == pkg::kMsgMarkProcess)) {
    ++collection_->marks;
    return;
  }
  const Lane lane = {Group::kLses, transfer.node};
  const double begin = static_cast<double>(transfer.cycle) + (is_sent ? kHalf : 0);
  const Anchor middle = {lane, begin + kHalf / 2};
  if (is_sent && message.kind == pkg::kMsgCoax) note_coax(message.place, middle);
  if (!shows(middle)) return;
  write_slice(lane, begin, begin + kHalf, is_sent ? "sent" : "received", notation_.kind(message),
              R"("message":)" + quote(notation_.transaction(message, is_sent)));
}

void Trace::clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) {
  cycles_ = cycle + 1;
  Lpe& lpe = lpes_[node];
  if (!events.busy) end_stint(node);
  if (events.called) {
    lpe.caller = {{Group::kLpes, node}, static_cast<double>(lpe.last_busy) + kHalf};
  }
  if (!events.busy) return;
  if (!lpe.stint) lpe.stint = starting_at<Stint>(cycle);
  if (events.executed) follow_word(cycle, node, events);
  lpe.stint->end = cycle + 1;
  lpe.last_busy = cycle;
}

void Trace::phase_begins(std::uint64_t cycle, pkg::Phase phase) {
  end_stop(cycle);
  if (phase == pkg::kPhaseRun) return;
  if (!collection_) collection_ = starting_at<Collection>(cycle);
  stop_ = {cycle, phase};
}

void Trace::marking_changes(std::uint64_t cycle, Marking marking) {
  if (marking == Marking::kNone) end_collection(cycle);
}

void Trace::follow_word(std::uint64_t cycle, int node, const pkg::LpeEvents& events) {
  Lpe& lpe = lpes_[node];
  const profile::Owner function = attribution_.unless_reading(attribution_.follow_word(events));
  if (lpe.stint->words != 0 &&
      !(lpe.stint->function == function && lpe.stint->place == events.place)) {
    end_stint(node);
    lpe.stint = starting_at<Stint>(cycle);
  }
  Stint& stint = *lpe.stint;
  stint.place = events.place;
  stint.function = function;
  ++stint.words;

  if (lpe.caller) note_coax(events.place, *std::exchange(lpe.caller, std::nullopt));
  // A suspension of the cell's last life may have been coaxed and then abandoned.
  if (events.consed) {
    for (const pkg::Side side : {pkg::kSideHead, pkg::kSideTail}) {
      coercions_.erase(profile::field_id(events.probed_place.address, side));
    }
  }
  if (events.converged) {
    stint.converged_after =
        end_coercion(events.place, {{Group::kLpes, node}, static_cast<double>(cycle) + kHalf});
  }
}

void Trace::note_coax(const pkg::Context& place, const Anchor& from) {
  Coercion& coercion = coercions_[profile::field_id(place)];
  ++coercion.coaxes;
  if (!coercion.first_coax && shows(from)) coercion.first_coax = from;
}

// Returns how many coaxes it took.
unsigned Trace::end_coercion(const pkg::Context& place, const Anchor& to) {
  const auto entry = coercions_.extract(profile::field_id(place));
  if (!entry) return 0;
  // A coax that leaves as its suspension converges is too late to have caused that.
  const std::optional<Anchor>& from = entry.mapped().first_coax;
  if (from && from->time < to.time && shows(to)) {
    const std::string arrow = fmt::format(R"("cat":"coercion","name":"coax","id":{})", ++arrows_);
    write_event(from->lane, fmt::format(R"("ph":"s","ts":{},{})", from->time, arrow));
    write_event(to.lane, fmt::format(R"("ph":"f","bp":"e","ts":{},{})", to.time, arrow));
  }
  return entry.mapped().coaxes;
}

void Trace::end_stint(int node) {
  Lpe& lpe = lpes_[node];
  if (!lpe.stint) return;
  const Stint stint = *std::exchange(lpe.stint, std::nullopt);
  lpe.caller.reset();
  std::string arguments = fmt::format(R"("words":{})", stint.words);
  if (stint.words != 0) {
    const bool has_context = profile::field_id(stint.place) != profile::kRootProcess;
    arguments += R"(,"context":)" + quote(has_context ? context(stint.place) : "port");
  }
  if (stint.converged_after) {
    arguments += fmt::format(R"(,"converged":true,"coaxes":{})", *stint.converged_after);
  }
  write_slice({Group::kLpes, node}, stint.begin, stint.end, "process",
              stint.words != 0 ? attribution_.name_of(stint.function) : kWordless, arguments);
}

void Trace::end_collection(std::uint64_t cycle) {
  if (!collection_) return;
  const auto [begin, marks] = *std::exchange(collection_, std::nullopt);
  const Lane lane = {Group::kSupervisor};
  write_slice(lane, begin, cycle, "collection", "collection",
              fmt::format(R"("number":{},"marks":{})", ++collections_, marks));
}

void Trace::end_stop(std::uint64_t cycle) {
  if (!stop_) return;
  const auto [begin, phase] = *std::exchange(stop_, std::nullopt);
  write_slice({Group::kSupervisor}, begin, cycle, "phase",
              phase == pkg::kPhaseDrain ? "drain" : "mark", "");
}

bool Trace::shows(const Lane& lane) const {
  if (lane.group == Group::kSupervisor) return selection_.has_element(kSupervisorName);
  return (lane.group == Group::kLpes ? chosen_lpes_ : chosen_lses_)[lane.node];
}

bool Trace::shows(const Anchor& anchor) const {
  return shows(anchor.lane) && selection_.has_cycle(static_cast<std::uint64_t>(anchor.time));
}

void Trace::name_lane(const Lane& lane, const std::string& name) {
  if (!shows(lane)) return;
  write_event(lane, fmt::format(R"("ph":"M","name":"thread_name","args":{{"name":"{}"}})", name));
  write_event(lane, fmt::format(R"("ph":"M","name":"thread_sort_index","args":{{"sort_index":{}}})",
                                lane.node));
}

// It is cut to the window.
void Trace::write_slice(const Lane& lane, double begin, double end, const char* category,
                        const std::string& name, const std::string& arguments) {
  begin = std::max(begin, static_cast<double>(selection_.first_cycle));
  end = std::min(end, static_cast<double>(selection_.last_cycle) + 1);
  if (begin >= end || !shows(lane)) return;
  write_event(lane, fmt::format(R"("ph":"X","ts":{},"dur":{},"cat":"{}","name":{},"args":{{{}}})",
                                begin, end - begin, category, quote(name), arguments));
}

// Perfetto wants each thread's number to be unique in the whole trace, and not zero.
void Trace::write_event(const Lane& lane, const std::string& members) {
  const int group = static_cast<int>(lane.group);
  sink_(fmt::format("{{\"pid\":{},\"tid\":{},{}}},\n", group, group * 1000 + lane.node, members));
}

}  // namespace limp::observe
