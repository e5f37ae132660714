#include "sw/experiment/sweep/slurm.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <deque>
#include <filesystem>
#include <iostream>
#include <map>
#include <set>

#include "sw/experiment/csv.h"
#include "sw/experiment/subprocess.h"
#include "sw/host/exit_status.h"
#include "sw/host/signals.h"

namespace limp::experiment {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

// Slurm takes a script of 4 MiB, and this one has a line for each task.
constexpr std::size_t kLargestArray = 1000;
// By default an NFS client may trust for 60 seconds that a file is absent, or short.
constexpr std::chrono::seconds kRowDelay{90};
// A task that Slurm cut short wrote no row, and only its log is awaited.
constexpr std::chrono::seconds kLogDelay{10};
// How long the controller may be away, as for a restart.
constexpr std::chrono::minutes kLongestSilence{5};
constexpr int kShortestPauseMilliseconds = 250;
constexpr int kLongestPauseMilliseconds = 10'000;
constexpr std::size_t kLongestLog = 200;

// The number after NAME and an equals sign.
std::size_t setting(const std::string& config, const std::string& name, std::size_t otherwise) {
  const std::size_t at = config.find(name);
  if (at == std::string::npos) return otherwise;
  return std::strtoul(config.c_str() + config.find('=', at) + 1, nullptr, 10);
}

std::string quoted_for_shell(Words words) {
  for (std::string& word : words) word = "'" + join(split(word, '\''), "'\\''") + "'";
  return join(words, " ");
}

bool has_ended(const std::string& state) {
  static const std::set<std::string> kEndings = {"BOOT_FAIL", "CANCELLED",     "COMPLETED",
                                                 "DEADLINE",  "FAILED",        "NODE_FAIL",
                                                 "PREEMPTED", "OUT_OF_MEMORY", "TIMEOUT"};
  return kEndings.count(state) != 0;
}

bool was_cut_short(const std::string& state) {
  return has_ended(state) && state != "COMPLETED" && state != "FAILED";
}

// Those that sbatch may submit to. The one that it takes by default has the empty name.
std::set<std::string> clusters_in(const Words& sbatch) {
  const char* const preset = std::getenv("SBATCH_CLUSTERS");
  std::string list = preset == nullptr ? "" : preset;
  for (std::size_t at = 0; at < sbatch.size(); ++at) {
    const std::string& word = sbatch[at];
    const std::string name = word.substr(0, word.find('='));
    if (word == "-M" || word == "--clusters" || word == "--cluster") {
      if (at + 1 < sbatch.size()) list = sbatch[++at];
    } else if (name == "--clusters" || name == "--cluster") {
      list = word.substr(name.size() + 1);
    } else if (word.rfind("-M", 0) == 0) {
      list = word.substr(2);
    }
  }
  const Words names = split(list, ',');
  return {names.begin(), names.end()};
}

Reply ask_cluster(const std::string& cluster, Words command) {
  if (!cluster.empty()) command.insert(command.begin() + 1, "--clusters=" + cluster);
  return run_tool(command);
}

// Each cluster numbers its own jobs.
std::string job_on(const std::string& cluster, const std::string& id) {
  return cluster.empty() ? id : id + " on " + cluster;
}

class SlurmSweep {
 public:
  SlurmSweep(Results& results, const SlurmOptions& options, SlurmLimits limits)
      : results_(results),
        options_(options),
        limits_(limits),
        folder_(fs::weakly_canonical(fs::absolute(options.csv)).string() + ".slurm"),
        name_("limp-" + Digest().add(folder_.string()).hex()),
        clusters_(clusters_in(options.sbatch)) {}

  void run() {
    std::error_code error;
    fs::create_directory(folder_, error);
    if (error) {
      throw Failure(kExitBadInput,
                    fmt::format("cannot make {}: {}", folder_.string(), error.message()));
    }
    if (options_.restarts) cancel();
    await_earlier_jobs();
    const std::vector<std::size_t> missing = results_.missing_points();
    unsubmitted_.assign(missing.begin(), missing.end());
    while (!is_interrupted() && !(unsubmitted_.empty() && tasks_.empty())) {
      submit();
      pause();
      if (const auto states = look_at_queue()) gather(*states);
    }
    // A hangup is no wish to stop, and the next sweep takes the jobs over.
    if (is_interrupted() && interrupting_signal() != SIGHUP) cancel();
    fs::remove(folder_, error);  // if it is empty
  }

 private:
  // By task, as in "12_3" or "12_3 on north".
  using States = std::map<std::string, std::string>;

  struct Task {
    std::size_t point = 0;
    std::string state;  // empty once Slurm has forgotten it
    std::optional<Clock::time_point> ended;
  };

  static bool is_interrupted() { return interrupting_signal() != 0; }

  [[nodiscard]] std::string file_of(std::size_t point, const char* suffix) const {
    return folder_ / (Digest().add(csv_line(results_.grid().points()[point])).hex() + suffix);
  }

  void remove_files(std::size_t point) const {
    std::error_code ignored;
    for (const char* suffix : {".csv", ".log"}) fs::remove(file_of(point, suffix), ignored);
  }

  void cancel() const {
    for (const std::string& cluster : clusters_) {
      const Reply reply = ask_cluster(cluster, {"scancel", "--me", "--name=" + name_});
      if (!reply.failure.empty()) std::cerr << "limp: " << reply.failure << "\n";
    }
  }

  void pause() {
    std::vector<pollfd> nothing;
    poll_unless_interrupted(nothing, pause_);
    pause_ = std::min(pause_ + pause_ / 8, kLongestPauseMilliseconds);
  }

  std::optional<States> look_at_queue() {
    if (is_interrupted()) return std::nullopt;
    States states;
    for (const std::string& cluster : clusters_) {
      const Reply reply =
          ask_cluster(cluster, {"squeue", "--me", "--name=" + name_, "--all", "--states=all",
                                "--array", "--noheader", "--format=%i %T"});
      if (!reply.failure.empty()) {
        if (Clock::now() - last_answer_ < kLongestSilence) return std::nullopt;
        throw Failure(kExitWriteFailed,
                      reply.failure + "\nThe jobs go on; the same command gathers their rows.");
      }
      std::string heading = cluster;
      for (const std::string& line : split(reply.output, '\n')) {
        const Words words = split(line, ' ');
        if (words.size() != 2) continue;
        if (words[0] != "CLUSTER:") {
          states[job_on(heading, words[0])] = words[1];
        } else if (!cluster.empty()) {
          heading = words[1];
        }
      }
    }
    last_answer_ = Clock::now();
    return states;
  }

  // The jobs' name is all that is known of a sweep that was killed, so none of its points is
  // submitted again until they have all ended.
  void await_earlier_jobs() {
    for (bool has_said = false; !is_interrupted(); pause()) {
      const std::optional<States> states = look_at_queue();
      if (!states) continue;
      const auto left = std::count_if(states->begin(), states->end(),
                                      [](const auto& task) { return !has_ended(task.second); });
      for (const std::size_t point : results_.missing_points()) {
        const std::optional<Row> row = results_.read_row(point, file_of(point, ".csv"));
        const bool is_good = row && !options_.restarts && results_.field(*row, "ending") != kLost;
        if (is_good) results_.record(point, *row);
        if (is_good || left == 0) remove_files(point);
      }
      if (left == 0) {
        for (const auto& entry : results_.rows()) remove_files(entry.first);
        return;
      }
      if (!std::exchange(has_said, true)) {
        std::cerr << fmt::format("limp: waiting for {} earlier jobs named {}\n", left, name_);
      }
    }
  }

  [[nodiscard]] std::string script(std::size_t count) const {
    const Grid& grid = results_.grid();
    std::string text = "#!/bin/sh\ncase $SLURM_ARRAY_TASK_ID in\n";
    for (std::size_t task = 0; task < count; ++task) {
      const std::size_t point = unsubmitted_[task];
      text += fmt::format("{}) exec >{} 2>&1; set -- --csv {} {} ;;\n", task,
                          quoted_for_shell({file_of(point, ".log")}),
                          quoted_for_shell({file_of(point, ".csv")}),
                          quoted_for_shell(grid.sweep_arguments(grid.points()[point])));
    }
    return text + fmt::format("esac\ncd {} && exec {} sweep --no-chart \"$@\" >/dev/null\n",
                              quoted_for_shell({fs::current_path()}), quoted_for_shell({program_}));
  }

  void submit() {
    while (!unsubmitted_.empty() && !is_interrupted()) {
      const std::size_t count = std::min(unsubmitted_.size(), limits_.array);
      // Slurm throttles each array by itself.
      if (!tasks_.empty() && (options_.jobs || tasks_.size() + count > limits_.queue)) return;
      Words command = {"sbatch", "--output=/dev/null"};
      command.insert(command.end(), options_.sbatch.begin(), options_.sbatch.end());
      command.insert(command.end(),
                     {"--parsable", "--job-name=" + name_,
                      fmt::format("--array=0-{}{}", count - 1,
                                  options_.jobs ? fmt::format("%{}", *options_.jobs) : "")});
      const Reply reply = run_tool(command, script(count));
      if (reply.failure.empty()) {
        note_array(reply.output, count);
      } else if (!tasks_.empty()) {
        // An account's limits are in no configuration that can be read, and show only here.
        limits_.queue = tasks_.size();
      } else if (count > 1) {
        limits_.array = count / 2;
      } else if (!is_interrupted()) {
        std::error_code ignored;
        fs::remove(folder_, ignored);
        throw Failure(kExitBadInput, "Slurm takes no job: " + reply.failure);
      }
    }
  }

  void note_array(const std::string& receipt, std::size_t count) {
    const Words parts = split(split(receipt, '\n').front(), ';');
    const std::string& job = parts.front();
    if (!number(job)) {
      throw Failure(kExitBadInput, fmt::format("sbatch named no job, but said '{}'",
                                               printable(receipt, kLongestLog)));
    }
    // sbatch names the cluster that it chose, unless that is the default.
    std::string cluster = *clusters_.begin();
    if (parts.size() > 1) cluster = *clusters_.insert(parts[1]).first;
    std::cerr << fmt::format("limp: submitted array {}, of {} points\n", job_on(cluster, job),
                             count);
    for (std::size_t task = 0; task < count; ++task) {
      tasks_[job_on(cluster, fmt::format("{}_{}", job, task))].point = unsubmitted_.front();
      unsubmitted_.pop_front();
    }
  }

  void gather(const States& states) {
    for (auto entry = tasks_.begin(); entry != tasks_.end();) {
      Task& task = entry->second;
      const auto listed = states.find(entry->first);
      if (listed != states.end()) task.state = listed->second;
      if (listed != states.end() && !has_ended(task.state)) {
        task.ended.reset();  // It may have been requeued.
      } else if (!task.ended) {
        task.ended = Clock::now();
      }
      entry = task.ended && settle(entry->first, task) ? tasks_.erase(entry) : std::next(entry);
    }
  }

  // Returns whether the point has its row.
  bool settle(const std::string& id, const Task& task) {
    if (const auto row = results_.read_row(task.point, file_of(task.point, ".csv"))) {
      results_.record(task.point, *row);
      remove_files(task.point);
      return true;
    }
    if (Clock::now() - *task.ended < (was_cut_short(task.state) ? kLogDelay : kRowDelay))
      return false;
    const std::optional<std::string> log = read_file(file_of(task.point, ".log"));
    const std::string cause =
        fmt::format("Slurm job {} {} with no row: {}", id,
                    has_ended(task.state) ? "ended as " + task.state : "left the queue",
                    log ? "its log holds '" + printable(*log, kLongestLog) + "'"
                        : "it never began, or its node does not share this folder");
    results_.record(task.point, results_.lost_row(task.point, cause));
    return true;
  }

  Results& results_;
  const SlurmOptions& options_;
  SlurmLimits limits_;
  fs::path folder_;
  std::string name_;  // of all its jobs, and the same whenever the sweep is resumed
  std::set<std::string> clusters_;
  std::string program_ = own_path();

  std::deque<std::size_t> unsubmitted_;
  std::map<std::string, Task> tasks_;
  int pause_ = kShortestPauseMilliseconds;
  Clock::time_point last_answer_ = Clock::now();
};

}  // namespace

SlurmLimits ask_slurm_for_limits(const Words& sbatch) {
  SlurmLimits limits = {kLargestArray, SIZE_MAX};
  for (const std::string& cluster : clusters_in(sbatch)) {
    // scontrol asks one cluster at a time. A lower limit elsewhere shows when sbatch refuses.
    const Reply config =
        ask_cluster(cluster == "all" ? "" : cluster, {"scontrol", "show", "config"});
    if (!config.failure.empty()) {
      throw Failure(kExitBadInput, "--slurm needs a Slurm cluster: " + config.failure);
    }
    // Half of the controller's table is left to others.
    limits.queue = std::clamp<std::size_t>(setting(config.output, "MaxJobCount", kLargestArray) / 2,
                                           1, limits.queue);
    limits.array = std::min({setting(config.output, "MaxArraySize", kLargestArray),
                             setting(config.output, "max_array_tasks", kLargestArray), limits.queue,
                             limits.array});
  }
  if (limits.array == 0) {
    throw Failure(kExitBadInput, "--slurm needs job arrays, and MaxArraySize is 0");
  }
  return limits;
}

void run_on_slurm(Results& results, const SlurmOptions& options, SlurmLimits limits) {
  SlurmSweep(results, options, limits).run();
}

}  // namespace limp::experiment
