package il

import "testing"

func TestConstantsAreCutToTheirTypeAndShared(t *testing.T) {
	p := NewProc(&Symbol{}, &Signature{})
	if p.Int(I8, 255) != p.Int(I8, -1) || p.Int(I8, -1) == p.Int(I16, -1) {
		t.Error("a constant is not identified by its type and its low bits")
	}
	if p.Float(F64, 0) == p.FromBits(F64, -1<<63) {
		t.Error("the two zeros are one constant")
	}
	if n, ok := p.IntValue(p.Displaced(p.Int(I16, 0x7fff), 1)); !ok || n != -0x8000 {
		t.Errorf("0x7fff + 1 as an i16 is %d", n)
	}
	if I32.Unsigned(-1) != 1<<32-1 || F80.Wrap(-5) != -5 {
		t.Error("a number was cut to the wrong width")
	}
}

func TestSubstitutionFollowsChainsAndMakesNoCycle(t *testing.T) {
	var s Subst
	s.Set(1, 2)
	s.Set(2, 3)
	s.Set(3, 1)
	for v, want := range map[Value]Value{1: 3, 2: 3, 3: 3, 9: 9} {
		if got := s.Get(v); got != want {
			t.Errorf("Get(%d) = %d, want %d", v, got, want)
		}
	}
}
