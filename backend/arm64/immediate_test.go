package arm64

import (
	"math"
	"math/bits"
	"strconv"
	"strings"
	"testing"

	"minicc/backend/arm64/isa"
	"minicc/mid/il"
	"minicc/tests/toolchain"
)

// logicalImmediates returns every value that a logical instruction on a t can hold.
func logicalImmediates(t il.Type) map[uint64]bool {
	all := map[uint64]bool{}
	for size := 2; size <= int(t.Bits()); size *= 2 {
		for run := 1; run < size; run++ {
			var n uint64
			for bit := range 64 {
				if bit%size < run {
					n |= 1 << bit
				}
			}
			for rotation := range size {
				all[t.Unsigned(int64(bits.RotateLeft64(n, rotation)))] = true
			}
		}
	}
	return all
}

func TestLogicalImmediates(t *testing.T) {
	assemble(func(a assembler) {
		for typ, count := range map[il.Type]int{il.I32: 1302, il.I64: 5334} {
			all := logicalImmediates(typ)
			if len(all) != count {
				t.Fatalf("%d immediates for %v, not %d", len(all), typ, count)
			}
			for n := range all {
				a.computeWith(eor, int64(n), register(x9, typ), register(x19, typ))
				for bit := range typ.Bits() {
					if near := n ^ 1<<bit; fitsLogic(int64(near), typ) != all[near] {
						t.Fatalf("fitsLogic(%#x, %v) is %v", near, typ, !all[near])
					}
				}
			}
		}
	}).check(t)
}

// valueOf returns what a mov and some movks leave in their register.
func valueOf(t *testing.T, instructions []string) (value uint64) {
	for _, text := range instructions {
		words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,#", r) })
		n, err := strconv.ParseUint(words[2], 0, 64)
		toolchain.Check(t, err)
		shift := 0
		if len(words) > 3 {
			shift, _ = strconv.Atoi(words[4])
		}
		if words[0] == "mov" {
			value = 0
		}
		if value = value&^(0xffff<<shift) | n<<shift; words[1][0] == 'w' {
			value = uint64(uint32(value))
		}
	}
	return value
}

func TestIntegerConstants(t *testing.T) {
	for n, want := range map[uint64]int{
		0: 1, 0xffff: 1, 0x10000: 1, 0x10001: 1, 0x10002: 2, 0xfffe1234: 2, 0xffff1234: 1, math.MaxUint64: 1, math.MaxUint64 - 0x10000: 1,
		0x1234 << 48: 1, 0x1234<<48 + 1: 2, 0xaaaaaaaaaaaaaaab: 2, 0xffff1234ffff5678: 2, 0x123456789abc: 3, 0x123456789abcdef1: 4,
	} {
		if got := assemble(func(a assembler) { a.setInteger(x9, n) }).instructions; len(got) != want || integerCost(n) != want {
			t.Errorf("%#x takes %q, and should take %d", n, got, want)
		}
	}
	halfwords := []uint64{0, 0xffff, 0x5555, 0x8000, 0x1234}
	var all []uint64
	for i := range 625 {
		all = append(all, halfwords[i%5]|halfwords[i/5%5]<<16|halfwords[i/25%5]<<32|halfwords[i/125]<<48)
	}
	out := assemble(func(a assembler) {
		for _, n := range all {
			a.setInteger(x9, n)
		}
	})
	out.check(t)
	rest := out.instructions
	for _, n := range all {
		if got := valueOf(t, rest[:integerCost(n)]); got != n {
			t.Errorf("%q makes %#x, not %#x", rest[:integerCost(n)], got, n)
		}
		rest = rest[integerCost(n):]
	}
}

func TestFloatAndVectorConstants(t *testing.T) {
	assemble(func(a assembler) {
		e := &emitter{assembler: a}
		set := func(t il.Type, n uint64) { e.setFloat(register(v0+21, t), int64(n)) }
		for sixteenths := 16.0; sixteenths < 32; sixteenths += 0.5 {
			for exponent := -4; exponent <= 5; exponent++ {
				f := math.Ldexp(sixteenths/16, exponent) * float64(1-exponent&1*2)
				_, ok := isa.FloatField(f)
				if want := sixteenths == math.Floor(sixteenths) && -3 <= exponent && exponent <= 4; ok != want {
					t.Errorf("isa.FloatField(%v) says %v", f, ok)
				}
				set(il.F64, math.Float64bits(f))
				set(fullVector(il.F64), math.Float64bits(f))
				set(il.F32, uint64(math.Float32bits(float32(f))))
				set(fullVector(il.F32), uint64(math.Float32bits(float32(f))))
			}
		}
		for _, t := range vectors(il.I8, il.I64) {
			for at := int64(0); at < t.Bits(); at += 8 {
				for _, n := range []uint64{0, 0xa5, 0xff} {
					set(t, n<<at)
					set(t, ^(n << at))
				}
			}
		}
	}).check(t)
}
