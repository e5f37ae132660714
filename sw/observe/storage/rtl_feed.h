// Tells a ledger what the RTL does, by watching alone. Each thorough collection is a census: every
// citation that it reaches goes to an LSE as a mark.
#pragma once

#include <cstdint>
#include <map>
#include <unordered_map>
#include <vector>

#include "sw/microcode/image.h"
#include "sw/observe/profile/field_map.h"
#include "sw/observe/storage/ledger.h"
#include "systemc/rtl_engine.h"
#include "systemc/watcher.h"

namespace limp::storage {

class RtlFeed final : private Watcher {
 public:
  // The image's last words, so many, are a compiled program's.
  RtlFeed(const Image& image, std::size_t compiled_words, Ledger& ledger);
  RtlFeed(const RtlFeed&) = delete;
  RtlFeed& operator=(const RtlFeed&) = delete;

  // Give these to one run_rtl of the same image.
  RtlOptions rtl_options();

 private:
  struct Word {
    std::uint32_t owner = 0;
    bool may_be_shared = false;  // by functions other than its owner
    bool suspends = false;
  };

  struct Process {
    Credit credit;
    std::uint32_t census = 0;  // the last that found it
    bool exists = false;
    bool is_at_entry = true;
    bool has_called = false;
  };

  void clocked(std::uint64_t cycle, int node, const pkg::LpeEvents& events) override;
  void phase_begins(std::uint64_t /*cycle*/, pkg::Phase /*phase*/) override {}
  void marking_changes(std::uint64_t cycle, Marking marking) override;
  void evaluation_begins() override {}
  void run_ends(std::uint64_t /*cycles*/) override {}

  void observe(const Transfer& transfer);
  void follow_storage(const pkg::LpeEvents& events, Credit& credit);
  void follow_calls(const pkg::LpeEvents& events, profile::FieldId id, Process& process);
  void forget(profile::FieldId id, Process& process);
  void find(profile::FieldId id, Process& process);

  Ledger& ledger_;
  std::vector<Word> words_;
  profile::FieldMap<Process> suspensions_;
  std::map<profile::FieldId, Process> ports_;  // whose ids are no field's
  std::unordered_map<profile::FieldId, std::vector<Credit>> frames_;
  std::uint32_t censuses_ = 0;
  bool is_in_census_ = false;
};

}  // namespace limp::storage
