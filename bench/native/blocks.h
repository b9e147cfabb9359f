// Particles sorted by block, and the sparse grid under them. Lengths are in cells.
#pragma once
#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "lanes.h"
#include "team.h"

/** A block of particles works on a tile of SPAN^3 grid blocks, each of 4^3 nodes. */
constexpr int SPAN = 3, TILE = 4 * SPAN, SIDE = TILE - 4, COVERED = SPAN * SPAN * SPAN;
/** A sorted particle is between LOW and LOW + SIDE in its tile, and may then stray by MARGIN. */
constexpr float LOW = 1.5f, MARGIN = 0.999f, CENTRE = LOW + SIDE / 2.0f;

using Place = std::array<int, 3>;

/** The spare lanes of a block's last group copy its last particle, and scatter nothing. */
struct Group {
  F8 x[3], J;
};

struct Block {
  Place origin;
  int firstGroup, count;
  std::array<int, COVERED> grid;
  int groups() const { return (count + LANES - 1) / LANES; }
};

/** A node is momentum and mass, or velocity. One vector holds two that are neighbours in z. */
struct GridBlock {
  F8 pairs[32];
};

struct Layout {
  std::vector<Block> blocks;
  std::vector<Group> groups;
  std::vector<int> ids;
  std::map<Place, int> gridIndex;
  std::vector<Place> gridOrigins;
  std::vector<GridBlock> velocities;

  /** Lays out blocks of these sizes, and turns each size into the block's first slot. */
  void arrange(std::map<Place, int> &sizes) {
    blocks.clear();
    gridIndex.clear();
    gridOrigins.clear();
    int group = 0;
    for (auto &[origin, size] : sizes) {
      Block block{origin, group, size, {}};
      for (int n = 0; n < COVERED; n++) {
        Place at{origin[0] + 4 * (n / SPAN / SPAN), origin[1] + 4 * (n / SPAN % SPAN), origin[2] + 4 * (n % SPAN)};
        auto [found, isNew] = gridIndex.try_emplace(at, int(gridOrigins.size()));
        if (isNew) gridOrigins.push_back(at);
        block.grid[n] = found->second;
      }
      size = group * LANES;
      group += block.groups();
      blocks.push_back(block);
    }
    groups.resize(group);
    ids.resize(group * LANES);
    velocities.resize(gridOrigins.size());
  }

  void put(int slot, float x, float y, float z, float J, int id) {
    Group &group = groups[slot / LANES];
    int lane = slot % LANES;
    group.x[0][lane] = x;
    group.x[1][lane] = y;
    group.x[2][lane] = z;
    group.J[lane] = J;
    ids[slot] = id;
  }

  void pad(const Block &block) {
    int last = block.firstGroup * LANES + block.count - 1, lane = last % LANES;
    const Group &group = groups[last / LANES];
    for (int slot = last + 1; slot % LANES; slot++)
      put(slot, group.x[0][lane], group.x[1][lane], group.x[2][lane], group.J[lane], ids[last]);
  }

  /** Each thread has a run of blocks with an equal share of the particles. */
  template <class Work>
  void forBlocksOf(int thread, const Team &team, Work work) const {
    for (size_t b = 0; b < blocks.size(); b++)
      if (size_t(blocks[b].firstGroup) * team.size / groups.size() == size_t(thread)) work(blocks[b], b);
  }
};

/** A stable counting sort. A particle can only have gone to one of the 27 blocks around its own. */
class Sorter {
  Layout next;
  std::vector<std::array<int, 27>> moves;

  static I8 directions(const Group &group) {
    I8 code{};
    for (F8 x : group.x) code = 3 * code + 1 + (x < LOW) - (x >= LOW + SIDE);
    return code;
  }

  static Place shift(int direction) {
    return {SIDE * (direction / 9 - 1), SIDE * (direction / 3 % 3 - 1), SIDE * (direction % 3 - 1)};
  }

  /** Turns the count of each move into the slot where it starts. */
  void plan(const Layout &now) {
    std::map<Place, int> sizes;
    auto forMoves = [&](auto act) {
      for (size_t b = 0; b < now.blocks.size(); b++)
        for (int direction = 0; direction < 27; direction++) {
          if (moves[b][direction] == 0) continue;
          Place from = now.blocks[b].origin, by = shift(direction);
          act(sizes[{from[0] + by[0], from[1] + by[1], from[2] + by[2]}], moves[b][direction]);
        }
    };
    forMoves([](int &size, int count) { size += count; });
    next.arrange(sizes);
    forMoves([](int &slot, int &move) {
      int count = move;
      move = slot;
      slot += count;
    });
  }

 public:
  /** All the team's threads call this together. */
  void sort(Layout &now, int thread, Team &team) {
    if (thread == 0) moves.assign(now.blocks.size(), {});
    team.meet();
    auto forParticles = [&](auto act) {
      now.forBlocksOf(thread, team, [&](const Block &block, size_t b) {
        for (int g = 0; g < block.groups(); g++) {
          I8 codes = directions(now.groups[block.firstGroup + g]);
          for (int lane = 0, end = std::min(LANES, block.count - g * LANES); lane < end; lane++)
            act(moves[b][codes[lane]], codes[lane], block.firstGroup + g, lane);
        }
      });
    };
    forParticles([](int &count, int, int, int) { count++; });
    team.meet();
    if (thread == 0) plan(now);
    team.meet();
    Place shifts[27];
    for (int direction = 0; direction < 27; direction++) shifts[direction] = shift(direction);
    forParticles([&](int &slot, int direction, int g, int lane) {
      const Group &from = now.groups[g];
      const Place &by = shifts[direction];
      next.put(slot++, from.x[0][lane] - by[0], from.x[1][lane] - by[1], from.x[2][lane] - by[2], from.J[lane],
               now.ids[g * LANES + lane]);
    });
    for (size_t g = thread; g < next.gridOrigins.size(); g += team.size) {
      auto old = now.gridIndex.find(next.gridOrigins[g]);
      next.velocities[g] = old == now.gridIndex.end() ? GridBlock{} : now.velocities[old->second];
    }
    team.meet();
    next.forBlocksOf(thread, team, [&](const Block &block, size_t) { next.pad(block); });
    team.meet();
    if (thread == 0) std::swap(now, next);
    team.meet();
  }
};
