// The expected values are worked out by hand, from IEEE 754 and the PTX ISA.

#include "cuda_stand_in/checks/small_kernel.hpp"
#include "support/catch.hpp"

namespace arc::test {
namespace {

struct Worked {
  const char* ptx;
  std::uint64_t bits;
};

void check_results(std::initializer_list<Worked> examples) {
  for (const Worked& example : examples) {
    CAPTURE(example.ptx);
    CHECK(result_of(example.ptx) == example.bits);
  }
}

}  // namespace

// As floats, 3F800000 is 1, 40400000 is 3, 33800000 is 2^-24, 00800000 is the least normal number,
// and 7FC00000 is NaN. Adding 80000000 changes the sign.

TEST_CASE("Floating-point results are rounded as the instruction asks") {
  check_results({
      {"add.rn.f32 %a, 0f3F800000, 0f33800000;", 0x3F800000},  // a tie goes to the even neighbour
      {"add.rn.f32 %a, 0f3F800001, 0f33800000;", 0x3F800002},
      {"add.rp.f32 %a, 0f3F800000, 0f33800000;", 0x3F800001},
      {"sub.rm.f32 %a, 0fBF800000, 0f33800000;", 0xBF800001},
      {"div.rn.f32 %a, 0f3F800000, 0f40400000;", 0x3EAAAAAB},
      {"div.rz.f32 %a, 0f3F800000, 0f40400000;", 0x3EAAAAAA},
      {"rcp.rz.f32 %b, 0f40400000; rcp.rn.f32 %a, 0f40400000;", 0x3EAAAAAB},
      {"div.rn.f64 %x, 0d3FF0000000000000, 0d4008000000000000;", 0x3FD5555555555555},
      {"sqrt.rn.f32 %a, 0f40000000;", 0x3FB504F3},
      {"sqrt.rn.f64 %x, 0d4000000000000000;", 0x3FF6A09E667F3BCD},
      // (1 + 2^-23)^2 - (1 + 2^-22) is 2^-46 if it is rounded once, and 0 if twice.
      {"fma.rn.f32 %a, 0f3F800001, 0f3F800001, 0fBF800002;", 0x28800000},
      {"mul.rn.f32 %a, 0f3F800001, 0f3F800001; add.rn.f32 %a, %a, 0fBF800002;", 0},
      {"fma.rp.f32 %a, 0f3F800001, 0f3F800001, 0f00000000;", 0x3F800003},
      {"add.sat.f32 %a, 0f3F800000, 0f3F800000;", 0x3F800000},
      {"add.sat.f32 %a, 0f7FC00000, 0f3F800000;", 0},
      {"copysign.f32 %a, 0fBF800000, 0f40400000;", 0xC0400000},
      {"ex2.approx.f32 %a, 0f40400000;", 0x41000000},
      {"lg2.approx.f32 %a, 0f41000000;", 0x40400000},
      {"rsqrt.approx.f32 %a, 0f40800000;", 0x3F000000},
  });
}

TEST_CASE("With .ftz a subnormal input or result is a zero of the same sign") {
  check_results({
      {"mul.rn.f32 %a, 0f80800000, 0f3F000000;", 0x80400000},
      {"mul.rn.ftz.f32 %a, 0f80800000, 0f3F000000;", 0x80000000},
      {"add.rn.f32 %a, 0f00400000, 0f00800000;", 0x00C00000},
      {"add.rn.ftz.f32 %a, 0f00400000, 0f00800000;", 0x00800000},
      {"neg.ftz.f32 %a, 0f00000001;", 0x80000000},
      {"abs.f32 %a, 0f80000001;", 1},
      {"setp.gt.f32 %p, 0f00000001, 0f00000000;", 1},
      {"setp.gt.ftz.f32 %p, 0f00000001, 0f00000000;", 0},
      {"cvt.f64.f32 %x, 0f00400000;", 0x3800000000000000},
      {"cvt.ftz.f64.f32 %x, 0f00400000;", 0},
      {"cvt.rn.ftz.f32.f64 %a, 0dB800000000000000;", 0x80000000},
      {"cvt.rmi.s32.f32 %a, 0f80000001;", 0xFFFFFFFF},
      {"cvt.rmi.ftz.s32.f32 %a, 0f80000001;", 0},
  });
}

TEST_CASE("NaN and the sign of zero are compared as the ISA says") {
  check_results({
      {"min.f32 %a, 0f7FC00000, 0f40400000;", 0x40400000},
      {"min.f32 %a, 0f40400000, 0f7FC00000;", 0x40400000},
      {"max.f32 %a, 0f7FC00000, 0fBF800000;", 0xBF800000},
      {"max.f32 %a, 0fBF800000, 0f7FC00000;", 0xBF800000},
      {"min.f32 %a, 0f00000000, 0f80000000;", 0x80000000},
      {"min.f32 %a, 0f80000000, 0f00000000;", 0x80000000},
      {"max.f32 %a, 0f80000000, 0f00000000;", 0},
      {"max.f32 %a, 0f00000000, 0f80000000;", 0},
      {"setp.eq.f32 %p, 0f80000000, 0f00000000;", 1},
  });
  // Whether each holds for 1 against 3, against 1, against 0 and against NaN.
  const std::map<std::string, std::string> truths{
      {"eq", "0100"},  {"ne", "1010"},  {"lt", "1000"},  {"le", "1100"},  {"gt", "0010"},
      {"ge", "0110"},  {"equ", "0101"}, {"neu", "1011"}, {"ltu", "1001"}, {"leu", "1101"},
      {"gtu", "0011"}, {"geu", "0111"}, {"num", "1110"}, {"nan", "0001"}};
  for (const auto& [name, expected] : truths) {
    std::string found;
    for (const char* other : {"0f40400000;", "0f3F800000;", "0f00000000;", "0f7FC00000;"}) {
      found += std::to_string(result_of("setp." + name + ".f32 %p, 0f3F800000, " + other));
    }
    CAPTURE(name);
    CHECK(found == expected);
  }
}

TEST_CASE("Conversions round, clamp and extend") {
  check_results({
      {"cvt.rzi.s32.f32 %a, 0fC0200000;", 0xFFFFFFFE},  // -2.5
      {"cvt.rmi.s32.f32 %a, 0fC0200000;", 0xFFFFFFFD},
      {"cvt.rni.s32.f32 %a, 0f40200000;", 2},
      {"cvt.rni.s32.f32 %a, 0f40600000;", 4},  // 3.5
      {"cvt.rpi.f32.f32 %a, 0f40200000;", 0x40400000},
      {"cvt.rzi.s32.f32 %a, 0f4F000000;", 0x7FFFFFFF},  // 2^31
      {"cvt.rzi.s32.f32 %a, 0fFF800000;", 0x80000000},  // minus infinity
      {"cvt.rzi.u32.f32 %a, 0fBF800000;", 0},
      {"cvt.rzi.s32.f32 %a, 0f7FC00000;", 0},
      {"cvt.rzi.s64.f32 %x, 0f7FC00000;", 0x8000000000000000},
      {"cvt.rzi.s32.f64 %a, 0d7FF8000000000000;", 0x80000000},
      {"cvt.rn.f32.s32 %a, 16777219;", 0x4B800002},  // 2^24 + 3
      {"cvt.rz.f32.s32 %a, 16777219;", 0x4B800001},
      {"cvt.rn.f32.u32 %a, -1;", 0x4F800000},
      {"cvt.rn.f32.f64 %a, 0d3FD5555555555555;", 0x3EAAAAAB},
      {"cvt.sat.f32.f32 %a, 0f40400000;", 0x3F800000},
      {"cvt.s64.s32 %x, 0x80000000;", 0xFFFFFFFF80000000},
      {"cvt.u64.u32 %x, -1;", 0xFFFFFFFF},
      {"cvt.s32.s8 %a, 0x180;", 0xFFFFFF80},
      {"cvt.u32.u64 %b, 0x100000002; cvt.u64.u32 %x, %b;", 2},
  });
}

TEST_CASE("Integers wrap around, and divide toward zero") {
  check_results({
      {"add.s32 %a, 0x7FFFFFFF, 1;", 0x80000000},
      {"sub.s64 %x, 1, 2;", 0xFFFFFFFFFFFFFFFF},
      {"mul.lo.s32 %a, 0x10001, 0x10001;", 0x20001},
      {"mul.hi.s32 %a, -1, 2;", 0xFFFFFFFF},
      {"mul.hi.u32 %a, -1, 2;", 1},
      {"mul.hi.u64 %x, -1, -1;", 0xFFFFFFFFFFFFFFFE},
      {"mul.wide.s32 %x, -1, 2;", 0xFFFFFFFFFFFFFFFE},
      {"mul.wide.u32 %x, -1, 2;", 0x1FFFFFFFE},
      {"mad.lo.s32 %a, 3, -4, 20;", 8},
      {"mad.wide.s32 %x, -1, 2, 0x100000000;", 0xFFFFFFFE},
      {"div.s32 %a, -7, 2;", 0xFFFFFFFD},
      {"rem.s32 %a, -7, 2;", 0xFFFFFFFF},
      {"div.u32 %a, -7, 2;", 0x7FFFFFFC},
      {"abs.s32 %a, -7;", 7},
      {"neg.s32 %a, 7;", 0xFFFFFFF9},
      {"min.s32 %a, -1, 1;", 0xFFFFFFFF},
      {"max.u32 %a, -1, 1;", 0xFFFFFFFF},
      {"setp.lt.s32 %p, -1, 1;", 1},
      {"setp.lt.u32 %p, -1, 1;", 0},
      {"setp.eq.s16 %p, 0x10000, 0;", 1},
  });
}

TEST_CASE("Bits are shifted, cut out and put together") {
  check_results({
      {"shl.b32 %a, 3, 31;", 0x80000000},
      {"shl.b32 %a, 3, 32;", 0},
      {"shr.u32 %a, 0x80000000, 4;", 0x08000000},
      {"shr.s32 %a, 0x80000000, 4;", 0xF8000000},
      {"shr.s32 %a, 0x80000000, 40;", 0xFFFFFFFF},
      {"shr.u64 %x, -1, 64;", 0},
      {"and.b32 %a, 12, 10; xor.b32 %a, %a, 9; or.b32 %a, %a, 3; not.b32 %a, %a;", 0xFFFFFFFC},
      {"mov.pred %p, -1; xor.pred %p, %p, 1; not.pred %p, %p;", 1},
      {"bfe.u32 %a, 0x12345A78, 4, 8;", 0xA7},
      {"bfe.s32 %a, 0x12345A78, 4, 8;", 0xFFFFFFA7},
      {"bfi.b32 %a, 0xFAB, 0x12345678, 8, 8;", 0x1234AB78},
      {"prmt.b32 %a, 0x33221100, 0xF7665544, 0xF615;", 0xFF661155},
      {"shf.l.wrap.b32 %a, 0xAB000000, 0x12345678, 40;", 0x345678AB},
      {"shf.r.wrap.b32 %a, 0x12345678, 0xAB, 8;", 0xAB123456},
      {"clz.b64 %a, 1;", 63},
      {"popc.b32 %a, -2;", 31},
      {"mov.b64 %x, {1, 2};", 0x200000001},
      {"mov.b64 {%b, %a}, 0x200000001;", 2},
  });
}

TEST_CASE("Loads, stores and atomic updates reach the right bytes") {
  check_results({
      {"ld.global.u32 %a, [%data+16];", 0xFFFFFFFF},  // fresh memory is not zero
      {"st.v2.u32 [%data+16], {1, 2}; ld.global.u64 %x, [%data+16];", 0x200000001},
      {"st.u32 [%data], 0x04030201; ld.v4.u8 {%b, %b, %a, %b}, [%data];", 3},
      {"st.u8 [%data], 0x80; ld.s8 %a, [%data];", 0xFFFFFF80},
      {"st.u8 [%data], 0x80; ld.u8 %a, [%data];", 0x80},
      {"st.u32 [%data+4], 7; add.s64 %y, %data, 8; ld.u32 %a, [%y+-4];", 7},
      {"st.u32 [%data], 7; atom.global.add.u32 %a, [%data], 2;", 7},
      {"st.u32 [%data], 7; atom.global.add.u32 %b, [%data], 2; ld.u32 %a, [%data];", 9},
      {"st.u32 [%data], 7; red.global.min.s32 [%data], -1; ld.u32 %a, [%data];", 0xFFFFFFFF},
      {"st.u32 [%data], 1; red.global.add.f32 [%data], 0f00000001; ld.u32 %a, [%data];", 0},
      {"st.f64 [%data], 0d3FF0000000000000; red.global.add.f64 [%data], 0d4000000000000000;"
       "ld.f64 %x, [%data];",
       0x4008000000000000},
  });
  CHECK(result_of("mov.u64 %y, table; ld.const.u32 %a, [%y+4];",
                  ".const .align 4 .b8 table[8] = {9, 9, 9, 9, 1, 2};") == 0x201);
}

TEST_CASE("Branches and guards choose what runs") {
  check_results({
      {"mov.u32 %b, 10; again: add.s32 %a, %a, %b; sub.s32 %b, %b, 1; setp.eq.s32 %p, %b, 0;"
       "@!%p bra again; mov.pred %p, 0;",
       55},
      {"@%p add.s32 %a, %a, 1; @!%p add.s32 %a, %a, 2;", 2},
      {"mov.u32 %b, 1; ways: .branchtargets first, second; brx.idx %b, ways;"
       "first: add.s32 %a, %a, 1; second: add.s32 %a, %a, 2;",
       2},
      {"mov.u32 %a, 1; { .reg .b32 %a; mov.u32 %a, 2; }", 1},
  });
}

TEST_CASE("A call passes values, and generic addresses of the caller's stack") {
  const std::string scale = R"(
    .func (.param .b32 old) scale(.param .b64 where, .param .b32 factor) {
      .reg .b32 %r<2>;
      .reg .b64 %x;
      ld.param.u64 %x, [where];
      ld.param.u32 %r0, [factor];
      ld.u32 %r1, [%x];
      st.param.b32 [old], %r1;
      mul.lo.s32 %r1, %r1, %r0;
      st.u32 [%x], %r1;
      ret;
    })";
  const std::string body = R"(
    .local .align 4 .b8 frame[8];
    .param .b64 first;
    .param .b32 second;
    .param .b32 result;
    st.local.u32 [frame+4], 6;
    cvta.local.u64 %y, frame;
    add.s64 %y, %y, 4;
    st.param.b64 [first], %y;
    st.param.b32 [second], 10;
    call.uni (result), scale, (first, second);
    call.uni (result), scale, (first, second);
    ld.param.u32 %b, [result];
    cvta.to.local.u64 %y, %y;
    ld.local.u32 %a, [%y];
    add.s32 %a, %a, %b;)";
  CHECK(result_of(body, scale) == 600 + 60);
}

TEST_CASE("Every thread of a grid runs once, and knows its place") {
  stand_in::DeviceMemory memory;
  std::array<std::uint32_t, 2> sums{};
  const stand_in::Address data = memory.allocate(sizeof sums);
  memory.fill(data, std::byte{0}, sizeof sums);
  run_ptx(
      "mad.lo.s32 %a, %ctaid.x, %ntid.x, %tid.x; red.global.add.u32 [%data], %a;"
      "red.global.add.u32 [%data+4], %ctaid.y;",
      memory, data, "", {{25, 2, 1}, {40, 1, 1}});
  memory.read(data, std::as_writable_bytes(std::span(sums)));
  CHECK(sums[0] == 999 * 1000);
  CHECK(sums[1] == 1000);
}

}  // namespace arc::test
