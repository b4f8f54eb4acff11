// A resumable search.
//
// A search is plain code that reports its work to a Meter. It runs on a thread of its own, which the meter
// parks when the budget is spent and unwinds when the job is cancelled. The clock counts work, not time, so
// what a job has found by a given clock is the same on every run and on any number of cores.
#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "core/graph.hpp"

namespace quaksmt {

enum class Status { kRunning, kProved, kRefuted, kGaveUp };

struct Outcome {
  Status status = Status::kRunning;
  Lasso witness = {};

  static Outcome proved() { return {Status::kProved}; }
  static Outcome refuted(Lasso witness) { return {Status::kRefuted, std::move(witness)}; }
  static Outcome gave_up() { return {Status::kGaveUp}; }
};

class Job;

class Meter {
 public:
  // A step is nominally a nanosecond.
  void spend(int64_t steps) {
    steps_ += steps;
    if (steps_ >= next_report_) report();
  }
  // For progress reports: how many elements the search holds.
  void hold(int64_t elements) { size_.store(elements, std::memory_order_relaxed); }

 private:
  friend class Job;
  friend Outcome run_briefly(const std::function<Outcome(Meter&)>& search, int64_t clock);
  explicit Meter(Job* job, int64_t first_report = 0) : job_(job), next_report_(first_report) {}
  void report();

  Job* const job_;  // null if the search ends at its first report
  int64_t steps_ = 0, next_report_;
  std::atomic<int64_t> size_ = 0;
};

// On the caller's thread, since starting another takes longer than a small search does. It is kRunning if it
// has not ended by `clock`, and is then abandoned.
Outcome run_briefly(const std::function<Outcome(Meter&)>& search, int64_t clock);

class Job {
 public:
  // `search` must own all that it reads, since it outlives the call.
  explicit Job(std::function<Outcome(Meter&)> search);
  ~Job() { cancel(); }

  // How the search stood at `clock`, in nominal microseconds. If it `may_lead`, it runs somewhat ahead on
  // another core. Returns nothing if it has not got there within a moment, so that the caller can heed a
  // deadline.
  std::optional<Status> run_until(int64_t clock, bool may_lead);
  // Lets the search run to its end at its own pace. Tells whether it has ended, after a moment if it `waits`.
  bool run_freely(bool waits);
  void cancel();

  int64_t clock();
  int64_t size() const { return meter_.size_.load(std::memory_order_relaxed); }
  Lasso witness();

 private:
  friend class Meter;
  struct Cancelled {};
  void work(const std::function<Outcome(Meter&)>& search);
  void check_in(int64_t clock);

  std::mutex mutex_;
  std::condition_variable granted_, reached_;
  int64_t clock_ = 0, awaited_ = 0, budget_ = 0;
  bool cancelled_ = false, finished_ = false;
  Outcome outcome_;
  std::exception_ptr failure_;
  Meter meter_{this};
  std::thread thread_;
};

}  // namespace quaksmt
