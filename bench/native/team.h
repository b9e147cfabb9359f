#pragma once
#include <atomic>
#include <thread>
#include <vector>

/** Threads that run one function together, and spin at its barriers. */
class Team {
  std::atomic<int> waiting{0}, round{0};

 public:
  const int size;
  explicit Team(int size) : size(size) {}

  void meet() {
    int now = round.load();
    if (++waiting == size) {
      waiting = 0;
      round++;
    }
    while (round.load() == now) std::this_thread::yield();
  }

  template <class Work>
  void run(Work work) {
    std::vector<std::thread> others;
    for (int thread = 1; thread < size; thread++) others.emplace_back(work, thread);
    work(0);
    for (auto &other : others) other.join();
  }
};
