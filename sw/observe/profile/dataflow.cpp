#include "sw/observe/profile/dataflow.h"

#include <unordered_set>

namespace limp::profile {

void Dataflow::follow_word(const pkg::LpeEvents& events, Owner function, std::uint64_t cycles) {
  const ProcessId id = field_id(events.place);
  const auto [entry, is_new] = processes_.try_emplace(id);
  Process& process = entry->second;
  Origin& origin = process.origin;
  if (is_new) {
    origin.process = ++serials_;
    read(process, id);
  }
  // A probe has its value by the time that its process runs another word.
  for (const FieldId field : process.probed) read(process, field);
  process.probed.clear();

  origin.path.extend(function, cycles);
  if (events.speculative) {
    speculative_ += cycles;
    unclaimed_.add(origin.process, cycles);
  } else {
    needed_ += cycles;
    used_ += unclaimed_.claim(origin.process);
    critical_path_.wait_for(origin.path);
  }

  const FieldId field = field_id(events.probed_place);
  if (events.probed) {
    process.probed.push_back(field);
    if (events.probed_both) process.probed.push_back(field ^ 1U);
  } else if (events.consed) {
    // Whoever has a citation of the cell comes after this word already.
    fields_.clear(events.probed_place.address);
    for (const FieldId abandoned : {field, field ^ 1U}) {
      if (abandoned != kRootProcess && abandoned != id) processes_.erase(abandoned);
    }
  } else if (field != 0) {
    fields_[field] = origin;
  }
  if (events.converged && id != kRootProcess) {
    fields_[id] = origin;
    processes_.erase(id);
  }
}

void Dataflow::forget_the_dead() {
  if (speculative_ == used_) return;
  std::unordered_set<Serial> kept;
  const auto keep = [&](const Origin& origin) {
    if (unclaimed_.has(origin.process)) kept.insert(origin.process);
  };
  for (const auto& [id, process] : processes_) keep(process.origin);
  for (const auto& store : fields_.stores()) {
    for (const Origin& origin : store) keep(origin);
  }
  unclaimed_.keep_only(kept);
}

void Dataflow::read(Process& process, FieldId field) {
  const Origin& source = fields_[field];
  process.origin.path.wait_for(source.path);
  unclaimed_.note_use(process.origin.process, source.process);
}

}  // namespace limp::profile
