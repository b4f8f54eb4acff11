#include "core/job.hpp"

#include <algorithm>
#include <cassert>
#include <chrono>
#include <system_error>

#include "core/checkpoint.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kStepsPerTick = 1000;
constexpr int64_t kStepsPerReport = 100'000;
constexpr int64_t kMaxLead = 200'000;  // how far a job may run ahead of what was asked
constexpr auto kMoment = std::chrono::milliseconds(20);

struct Overdue {};

}  // namespace

void Meter::report() {
  if (!job_) throw Overdue{};
  next_report_ = steps_ + kStepsPerReport;
  job_->check_in(steps_ / kStepsPerTick);
}

Outcome run_briefly(const std::function<Outcome(Meter&)>& search, int64_t clock) {
  Meter meter(nullptr, std::clamp<int64_t>(clock, 0, kMaxLead) * kStepsPerTick);
  try {
    return search(meter);
  } catch (const Overdue&) {
    return {};
  }
}

Job::Job(std::function<Outcome(Meter&)> search) {
  try {
    thread_ = std::thread(&Job::work, this, std::move(search));
  } catch (const std::system_error&) {
    throw std::bad_alloc();  // no room for a stack
  }
}

void Job::work(const std::function<Outcome(Meter&)>& search) {
  Outcome outcome = Outcome::gave_up();
  std::exception_ptr failure;
  const std::function<void()> heed_cancellation = [this] { check_in(meter_.steps_ / kStepsPerTick); };
  try {
    // The first throw on a thread allocates, which aborts the process once memory has run out.
    try {
      throw Cancelled{};
    } catch (const Cancelled&) {
    }
    checkpoints::on_this_thread = &heed_cancellation;
    outcome = search(meter_);
  } catch (const Cancelled&) {
  } catch (...) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  outcome_ = std::move(outcome);
  failure_ = failure;
  clock_ = meter_.steps_ / kStepsPerTick;
  finished_ = true;
  reached_.notify_one();
}

void Job::check_in(int64_t clock) {
  std::unique_lock lock(mutex_);
  assert(clock >= clock_ && !finished_);
  const bool was_awaited = clock_ <= awaited_;
  clock_ = clock;
  if (was_awaited && clock_ > awaited_) reached_.notify_one();
  granted_.wait(lock, [&] { return cancelled_ || clock_ <= budget_; });
  if (cancelled_) throw Cancelled{};
}

std::optional<Status> Job::run_until(int64_t clock, bool may_lead) {
  std::unique_lock lock(mutex_);
  awaited_ = std::clamp<int64_t>(clock, 0, INT64_MAX / 2);
  budget_ = may_lead ? std::max(budget_, awaited_ + std::min(awaited_ / 2, kMaxLead)) : awaited_;
  granted_.notify_one();
  if (!reached_.wait_for(lock, kMoment, [&] { return finished_ || clock_ > awaited_; })) return std::nullopt;
  if (clock_ > awaited_) return Status::kRunning;
  if (failure_) std::rethrow_exception(failure_);
  return outcome_.status;
}

bool Job::run_freely(bool waits) {
  std::unique_lock lock(mutex_);
  awaited_ = budget_ = INT64_MAX;
  granted_.notify_one();
  return waits ? reached_.wait_for(lock, kMoment, [&] { return finished_; }) : finished_;
}

void Job::cancel() {
  {
    const std::lock_guard lock(mutex_);
    cancelled_ = true;
    granted_.notify_one();
  }
  if (thread_.joinable()) thread_.join();
}

int64_t Job::clock() {
  const std::lock_guard lock(mutex_);
  return clock_;
}

Lasso Job::witness() {
  const std::lock_guard lock(mutex_);
  return outcome_.witness;
}

}  // namespace quaksmt
