// A function that can stop part of the way through, and be resumed. Unlike a SystemC thread it can
// be run to its end once the simulation has stopped.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

namespace limp {

// It has a host thread, but never runs at the same time as its caller.
class Coroutine {
 public:
  // The body must not throw, and must have returned before this is destroyed.
  explicit Coroutine(std::function<void()> body) : body_(std::move(body)) {}
  Coroutine(const Coroutine&) = delete;
  Coroutine& operator=(const Coroutine&) = delete;
  ~Coroutine() {
    if (thread_.joinable()) thread_.join();
  }

  // Runs the body until it yields or returns. Returns whether there is more of it.
  bool resume() {
    std::unique_lock lock(mutex_);
    if (has_returned_) return false;
    if (!thread_.joinable()) thread_ = std::thread([this] { run(); });
    hand_to(Side::kBody, lock);
    return !has_returned_;
  }

  // From the body.
  void yield() {
    std::unique_lock lock(mutex_);
    hand_to(Side::kCaller, lock);
  }

 private:
  enum class Side { kCaller, kBody };

  void run() {
    // The caller holds the lock until it waits.
    std::unique_lock lock(mutex_);
    lock.unlock();
    body_();
    lock.lock();
    has_returned_ = true;
    turn_ = Side::kCaller;
    changed_.notify_one();
  }

  void hand_to(Side other, std::unique_lock<std::mutex>& lock) {
    turn_ = other;
    changed_.notify_one();
    changed_.wait(lock, [&] { return turn_ != other; });
  }

  std::function<void()> body_;
  std::mutex mutex_;
  std::condition_variable changed_;
  Side turn_ = Side::kCaller;
  bool has_returned_ = false;
  std::thread thread_;
};

}  // namespace limp
