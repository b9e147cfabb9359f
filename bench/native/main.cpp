// The liquid step by hand, as a limit for the compiler. It speaks the protocol of bench/peer-process.ts.
// Arguments: threads, file, count, cell size, step, cells (3), gravity (3), bulk modulus and viscosity over density.
#include <chrono>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <string>

#include "solver.h"

int main(int argc, char **argv) {
  if (argc != 14) {
    std::cerr << "This program is started by npm run bench.\n";
    return 2;
  }
  auto number = [&](int at) { return std::strtof(argv[at], nullptr); };
  const char *file = argv[2];
  const int count = std::atoi(argv[3]);
  const float dx = number(4);
  const Settings settings{{number(6), number(7), number(8)},
                          {number(9) / dx, number(10) / dx, number(11) / dx},
                          number(5),
                          number(12) / (dx * dx),
                          number(13) / (dx * dx)};

  std::vector<float> values(6 * size_t(count));
  if (!std::ifstream(file, std::ios::binary).read((char *)values.data(), 4 * values.size())) {
    std::cerr << "Cannot read " << file << ".\n";
    return 1;
  }
  for (float &value : values) value /= dx;
  Solver solver(settings, std::atoi(argv[1]), count, values.data(), values.data() + 3 * count);
  values.resize(3 * size_t(count));

  for (std::string line; std::getline(std::cin, line);) {
    if (line == "\"positions\"") {
      solver.readPositions(values.data());
      for (float &value : values) value *= dx;
      std::ofstream(file, std::ios::binary).write((char *)values.data(), 4 * values.size());
      std::cout << "answer true" << std::endl;
    } else if (line == "\"name\"") {
      std::cout << "answer \"C++ with " << INSTRUCTIONS << '"' << std::endl;
    } else {
      auto start = std::chrono::steady_clock::now();
      solver.advance(std::stoi(line));
      std::cout << "answer " << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << std::endl;
    }
  }
}
