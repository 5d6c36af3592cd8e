#include <cuda_runtime_api.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "cuda/cuda_device.hpp"
#include "cuda_stand_in/checks/small_kernel.hpp"
#include "cuda_stand_in/runtime/observations.hpp"
#include "support/catch.hpp"
#include "transport/device_array.hpp"

namespace arc::test {
namespace {

/// Has ARC's kernel for boundary cells copy a field of 4^3 cells into a buffer. Returns what the
/// back end throws, or nothing.
std::string error_of_copy(Device& device, DeviceSpan<float> field, DeviceSpan<float> buffer) {
  const Box box = Box::cube(4);
  try {
    device.run(box, kernel::MoveBlock<float>{kernel::Transfer::read, layout_of(box), field, 1, 1,
                                             layout_of(box), buffer});
    device.wait();
    return "";
  } catch (const std::exception& error) {
    stand_in::take_errors();
    return error.what();
  }
}

}  // namespace

TEST_CASE("Mistakes planted in a launch of ARC's own kernel are caught") {
  const std::unique_ptr<Device> device = make_cuda_device(0);
  std::vector<float> on_host(64, 3);
  const DeviceArray<float> field(*device, on_host);
  const DeviceArray<float> buffer(*device, 64);
  REQUIRE(error_of_copy(*device, field.span(), buffer.span()).empty());
  REQUIRE(buffer.to_host() == on_host);

  SECTION("a host pointer") {
    const auto planted = DeviceSpan<float>::vouch_for(on_host.data(), on_host.size());
    CHECK_THAT(error_of_copy(*device, planted, buffer.span()),
               ContainsSubstring("MoveBlock<float, float>") && ContainsSubstring("host pointer"));
  }
  SECTION("an array that is one too short") {
    const DeviceArray<float> planted(*device, 63);
    const auto overrun = "overrun: 4 bytes at offset 252 of an allocation of 252 bytes";
    CHECK_THAT(error_of_copy(*device, field.span(), planted.span()),
               ContainsSubstring(overrun) && ContainsSubstring("thread 63 of block 0, at st."));
    CHECK_THAT(error_of_copy(*device, planted.span(), buffer.span()),
               ContainsSubstring(overrun) && ContainsSubstring("at ld."));
  }
  SECTION("a start before the array") {
    CHECK_THAT(error_of_copy(*device, field.span().from(-1), buffer.span()),
               ContainsSubstring("overrun: 4 bytes at offset -4"));
  }
  SECTION("an array that was never made") {
    CHECK_THAT(error_of_copy(*device, {}, buffer.span()), ContainsSubstring("null pointer"));
  }
  SECTION("an array that was freed") {
    void* freed = nullptr;
    REQUIRE(cudaMalloc(&freed, 256) == cudaSuccess);
    REQUIRE(cudaFree(freed) == cudaSuccess);
    const auto planted = DeviceSpan<float>::vouch_for(static_cast<float*>(freed), 64);
    CHECK_THAT(error_of_copy(*device, planted, buffer.span()), ContainsSubstring("after free"));
    CHECK(cudaFree(freed) == cudaErrorInvalidValue);
  }
  stand_in::take_errors();
}

TEST_CASE("A copy with a pointer on the wrong side, or too many bytes, is refused") {
  const std::unique_ptr<Device> device = make_cuda_device(0);
  std::vector<float> host(8);
  const DeviceArray<float> array(*device, 4);
  float* there = array.span().data();
  CHECK_THROWS_WITH(device->upload(host.data(), &host[4], 16), ContainsSubstring("host pointer"));
  CHECK_THROWS_WITH(device->upload(there, there, 16), ContainsSubstring("not host memory"));
  CHECK_THROWS_WITH(device->download(there, there, 16), ContainsSubstring("not host memory"));
  CHECK_THROWS_WITH(device->copy(there, host.data(), 16), ContainsSubstring("host pointer"));
  CHECK_THROWS_WITH(device->copy(there, there + 1, 8), ContainsSubstring("overlap"));
  CHECK_THROWS_WITH(device->download(host.data(), there, 17), ContainsSubstring("overrun"));
  CHECK_THROWS_WITH(device->clear(there + 1, 16), ContainsSubstring("overrun"));
  CHECK(stand_in::take_errors().size() == 7);
}

TEST_CASE("The host faults if it follows a device pointer") {
  const std::unique_ptr<Device> device = make_cuda_device(0);
  const DeviceArray<int> array(*device, 1);
  const pid_t child = fork();
  if (child == 0) {
    std::signal(SIGSEGV, [](int) { _exit(42); });
    _exit(*static_cast<volatile int*>(array.span().data()) == 0 ? 0 : 1);
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK(WEXITSTATUS(status) == 42);
}

TEST_CASE("Device memory keeps its bytes across pages, and is poisoned until it is written") {
  constexpr std::size_t size = 300000;
  stand_in::DeviceMemory memory;
  const stand_in::Address start = memory.allocate(size);
  std::vector<std::byte> expected(size, stand_in::poison);
  memory.fill(start + 10, std::byte{0}, 200000);
  std::fill_n(&expected[10], 200000, std::byte{0});
  for (std::size_t i = 0; i < 1000; ++i) expected[65000 + i] = static_cast<std::byte>(i);
  memory.write(start + 65000, std::span(expected).subspan(65000, 1000));
  std::vector<std::byte> found(size);
  memory.read(start, found);
  CHECK((found == expected));
}

TEST_CASE("A kernel's misuse of memory is named") {
  const std::string frame = ".local .align 8 .b8 frame[8]; cvta.local.u64 %y, frame;";
  CHECK(result_of(frame + "ld.u32 %a, [%y+4];") == 0xFFFFFFFF);
  CHECK_THROWS_WITH(result_of(frame + "ld.u32 %a, [%y+8];"), ContainsSubstring("overrun"));
  CHECK_THROWS_WITH(result_of(frame + "st.u8 [%y+-1], 0;"), ContainsSubstring("overrun"));
  CHECK_THROWS_WITH(result_of(frame + "ld.u32 %a, [%y+2];"), ContainsSubstring("misaligned"));
  CHECK_THROWS_WITH(result_of(frame + "red.global.add.u32 [%y], 1;"),
                    ContainsSubstring("not device memory"));
  CHECK_THROWS_WITH(result_of("ld.local.u32 %a, [%data];"), ContainsSubstring("not local memory"));
  CHECK_THROWS_WITH(result_of("ld.v2.u32 {%a, %b}, [%data+4];"), ContainsSubstring("misaligned"));
  const std::string leak =
      ".func (.param .b64 out) leak() { .reg .b64 %y;" + frame + "st.param.b64 [out], %y; ret; }";
  CHECK_THROWS_WITH(
      result_of(".param .b64 got; call (got), leak; ld.param.b64 %y, [got]; ld.u32 %a, [%y];",
                leak),
      ContainsSubstring("use after return"));
}

TEST_CASE("What the stand-in cannot run is an error that names it") {
  for (const std::string opcode : {"bar.sync", "tanh.approx.f32", "add.sat.s32", "min.NaN.f32",
                                   "ld.shared.f32", "add.f16", "cvt.s32.f32"}) {
    CHECK_THROWS_WITH(result_of(opcode + " %a, %b, %b;"),
                      ContainsSubstring("does not know the instruction " + opcode));
  }
  CHECK_THROWS_WITH(result_of("min.f32 %a, %b, %b, %b;"), ContainsSubstring("3 operands, not 4"));
  CHECK_THROWS_WITH(result_of("mov.u32 %a, %laneid;"), ContainsSubstring("%laneid"));
  CHECK_THROWS_WITH(result_of(".shared .b32 tile;"), ContainsSubstring("no .shared memory"));
  CHECK_THROWS_WITH(result_of("call f;", ".func f() { call f; }"), ContainsSubstring("itself"));
  CHECK_THROWS_WITH(result_of("div.s32 %a, 1, 0;"), ContainsSubstring("division by zero"));
}

TEST_CASE("A launch that a GPU would refuse is refused") {
  const stand_in::Module module = stand_in::parse_ptx(R"(
    .entry fits(.param .u8 a, .param .align 8 .b8 b[4088]) { ret; }
    .entry too_long(.param .u8 a, .param .align 8 .b8 b[4089]) { ret; }
    .entry bounded() .maxntid 64, 2, 1 { ret; })");
  const auto launch = [&](const char* name, const stand_in::Grid& grid) {
    check_launch_limits(module.functions.at(name), grid);
  };
  CHECK_NOTHROW(launch("fits", {{2147483647, 65535, 1}, {1024, 1, 1}}));
  CHECK_THROWS_WITH(launch("too_long", {}), ContainsSubstring("4097 bytes of parameters"));
  CHECK_THROWS_WITH(launch("fits", {{0, 1, 1}}), ContainsSubstring("a grid of 0 along x"));
  CHECK_THROWS_WITH(launch("fits", {{1, 65536, 1}}), ContainsSubstring("65536 along y"));
  CHECK_THROWS_WITH(launch("fits", {{1, 1, 1}, {33, 32, 1}}), ContainsSubstring("1056 threads"));
  CHECK_THROWS_WITH(launch("bounded", {{1, 1, 1}, {129, 1, 1}}), ContainsSubstring("kernel's 128"));
}

}  // namespace arc::test
