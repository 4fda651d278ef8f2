package interp_test

import (
	"fmt"
	"testing"

	"minicc/mid/il/text"
	"minicc/mid/interp"
)

func TestOperations(t *testing.T) {
	const ramp = "let v = setlane(setlane(setlane(splat.i32x4(-1), 1, 2), 2, 3), 3, 70000) in "
	for src, want := range map[string]string{
		"100:i8 + 100":                          "-56",
		"-7 / 2 * 10 + -7 % 2":                  "-31",
		"divu(-1:i16, 2)":                       "32767",
		"-128:i8 / -1":                          "stuck: the quotient overflows",
		"mulhis(-1, 5)":                         "-1",
		"mulhiu(-1, 5)":                         "4",
		"mulhiu(-1:i8, -1)":                     "-2",
		"1:i32 << 33":                           "2",
		"shru(-1:i16, 4)":                       "4095",
		"rotl(0x81:i8, 1)":                      "3",
		"rotl(0x81:i8, 0)":                      "-127",
		"abs(-5) * 10 + abs(5)":                 "55",
		"clz(1:i16)":                            "15",
		"bswap(0x0102:i16)":                     "513",
		"ltu(1, -1) * 2 + (1 < -1)":             "2",
		"let z = 0.0 / 0.0 in z != z":           "1",
		"let z = 0.0 / 0.0 in fnlt(z, 1.0)":     "1",
		"min(0.0 / 0.0, 2.0)":                   "2",
		"utof.f32(-1)":                          "1.8446744e+19",
		"stof.f32(0x1000001000000001)":          "1.1529216e+18", // through F64 it would round to even
		"ftou.i8(255.9)":                        "-1",
		"bitcast.i32(1.0:f32)":                  "1065353216",
		"muladd(0.1, 10.0, -1.0)":               "5.551115123125783e-17",
		"fconv.f80(1.0) / fconv.f80(3.0)":       "0.33333333333333333334",
		"sqrt(fconv.f128(2.0))":                 "1.414213562373095048801688724209698",
		"ftos(stof.f80(0x7fffffffffffffff))":    "9223372036854775807",
		"fconv.f80(1.0) / -fconv.f80(0.0)":      "-Inf",
		"fconv.f80(1.0) < fconv.f80(2.0)":       "1",
		"fconv.f128(1.0) == fconv.f128(2.0)":    "0",
		"sqrt(fconv.f128(-1.0))":                "NaN",
		ramp + "v * 2 + v":                      "<-3, 6, 9, 210000>",
		ramp + "select(gts.i32x4(v, 2), v, 0)":  "<0, 0, 3, 70000>",
		ramp + "widenu.i64x2(v, 0)":             "<4294967295, 2>",
		ramp + "widens.i64x2(v, 1)":             "<3, 70000>",
		ramp + "narrow.i16x8(v, v << 1)":        "<-1, 2, 3, 4464, -2, 4, 6, 8928>",
		ramp + "signs.i32(bitcast.i8x16(v))":    "15",
		ramp + "lane(slideout(v, 2), 1)":        "70000",
		ramp + "widens.f64x2(stof.f32x4(v), 0)": "<-1, 2>",
	} {
		p, err := text.ParseProc(src)
		if err != nil {
			t.Error(err)
		} else if got := interp.Call(p, interp.Config{}).String(); got != want {
			t.Errorf("%s gives %s, want %s", src, got, want)
		}
	}
}

// The state is amd64's: MXCSR has the mode in bits 13 and 14, and the flags in its lowest six.
func TestVolatileOperations(t *testing.T) {
	const nearest, down, up, chop = 0x1f80, 0x3f80, 0x5f80, 0x7f80
	for _, test := range []struct {
		state     int
		src, want string
	}{
		{nearest, "1.0 + 1.0", "2, 0"},
		{nearest, "1.0 + 1e-300", "1, 32"},
		{up, "1.0 + 1e-300", "1.0000000000000002, 32"},
		{chop, "-1.0 + 1e-300", "-0.9999999999999999, 32"},
		{down, "2.0 - 2.0", "-0, 0"},
		{down, "0.0 - 0.0", "-0, 0"},
		{down, "0.0 + 0.0", "0, 0"},
		{up, "sqrt(4.0)", "2, 0"},
		{down, "sqrt(2.0)", "1.414213562373095, 32"},
		{nearest, "1e308 * 10.0", "+Inf, 40"},
		{down, "1e308 * 10.0", "1.7976931348623157e+308, 40"},
		{up, "1e-300 * 1e-300", "5e-324, 48"},
		{nearest, "0.0 / 0.0", "NaN, 1"},
		{up, "stof.f32(16777217)", "1.6777218e+07, 32"},
		{up, "ftos(2.5)", "2, 32"},
	} {
		p, err := text.ParseProc(fmt.Sprintf(`proc @f () = call @__minicc_set_fp_state(%d);
			let x = %s {volatile} in extern show (x, call @__minicc_get_fp_state() & 0x3f); return`, test.state, test.src))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := fmt.Sprint(interp.Call(p, interp.Config{}).Trace), "[0 = show("+test.want+")]"; got != want {
			t.Errorf("%s in the state %#x gives %s, want %s", test.src, test.state, got, want)
		}
	}
}
