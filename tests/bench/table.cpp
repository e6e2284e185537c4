// Time and memory to read and to check result files of up to a million rows.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <new>
#include <string>

#include "problem/presets.hpp"
#include "study/check/report.hpp"

namespace {

using namespace bnlab;

// The heap is counted by keeping each block's size in front of it.
constexpr std::size_t size_slot = alignof(std::max_align_t);
std::size_t heap_bytes = 0;       // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)
std::size_t peak_heap_bytes = 0;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// The exact solution of the problem, with eleven digits.
std::string result_file(const Problem& problem, std::size_t rows) {
  const ExactSolution exact = solve_exact(problem);
  const Mesh mesh{problem.axes[0].low, problem.axes[0].high, rows};
  std::string text = "x,alpha1,rho1,u1,p1,rho2,u2,p2\n";
  std::array<char, 32> cell{};
  for (std::size_t j = 0; j < rows; ++j) {
    const Primitive state = exact.at(mesh.centre(j), problem.end_time);
    for (std::size_t k = 0; k <= field_count; ++k) {
      static_cast<void>(std::snprintf(cell.data(), cell.size(), "%.10e", k == 0 ? mesh.centre(j) : state[k - 1]));
      text.append(cell.data()).push_back(k == field_count ? '\n' : ',');
    }
  }
  return text;
}

/// Prints the least processor time of three runs, and the peak of the heap beyond the file itself.
template <class Work>
void measure(const std::string& text, Work work) {
  double seconds = infinity;
  const std::size_t before = peak_heap_bytes = heap_bytes;
  for (int run = 0; run < 3; ++run) {
    const std::clock_t start = std::clock();
    work();
    seconds = std::min(seconds, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  const auto bytes = static_cast<double>(text.size());
  std::printf(" | %7.3f %8.2f %11.2f", seconds, 1e9 * seconds / bytes,
              static_cast<double>(peak_heap_bytes - before) / bytes);
}

}  // namespace

void* operator new(std::size_t size) {
  auto* const block = static_cast<char*>(std::malloc(size + size_slot));
  if (block == nullptr) throw std::bad_alloc();
  std::memcpy(block, &size, sizeof size);
  heap_bytes += size;
  peak_heap_bytes = std::max(peak_heap_bytes, heap_bytes);
  return block + size_slot;
}

[[gnu::noinline]] void operator delete(void* pointer) noexcept {
  if (pointer == nullptr) return;
  char* const block = static_cast<char*>(pointer) - size_slot;
  std::size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  heap_bytes -= size;
  std::free(block);
}

void operator delete(void* pointer, std::size_t /*size*/) noexcept { operator delete(pointer); }

int main() {
  const Problem problem = preset("chs-1");
  std::puts("                | read                         | read and check");
  std::puts("    rows     MB | seconds  ns/byte   heap/file | seconds  ns/byte   heap/file");
  for (const std::size_t rows : {10'000U, 100'000U, 1'000'000U}) {
    const std::string text = result_file(problem, rows);
    std::printf("%8zu %6.1f", rows, 1e-6 * static_cast<double>(text.size()));
    measure(text, [&] { table::read_table(text); });
    measure(text, [&] { check::Checker(problem, false).add("file", text, ""); });
    std::puts("");
  }
}
