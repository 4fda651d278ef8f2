package rewrites

import (
	"testing"

	"minicc/mid/il"
	"minicc/mid/interp"
)

// For all masks of bytes, transfer must allow each result of operands within them.
func TestTransferOnBytes(t *testing.T) {
	for _, op := range il.OpsWith(il.Computes | il.OnInts) {
		if shape := op.Info().Shape; shape != il.Uniform && shape != il.Shift && op != il.SExt && op != il.ZExt {
			continue
		}
		typ := il.I8
		if op.Info().Shape == il.Convert {
			typ = il.I16
		}
		var results [256][256]uint64 // the union over the operands within the two masks
		for x := range uint64(256) {
			for y := range uint64(256) {
				args := []interp.Value{interp.FromBits(il.I8, int64(x)), interp.FromBits(il.I8, int64(y))}
				result, err := interp.Eval(op, typ, 0, args[:op.Info().Arity]...)
				if err == interp.ErrUnspecified {
					results[x][y] = typ.AllOnes()
				} else if err == nil {
					results[x][y] = typ.Unsigned(result.Bits())
				}
			}
		}
		check := func(isExact bool) {
			for x := range uint64(256) {
				for y := range uint64(256) {
					if missed := results[x][y] &^ transfer(op, il.I8, x, y, isExact); missed != 0 {
						t.Fatalf("%s on %#x and %#x may also set %#x", op.Info().Name, x, y, missed)
					}
				}
			}
		}
		for bit := 1; bit < 1<<16; bit <<= 1 {
			if bit == 1<<8 {
				check(true)
			}
			for i := range 1 << 16 {
				if j := i &^ bit; j != i {
					results[i&255][i>>8] |= results[j&255][j>>8]
				}
			}
		}
		check(false)
	}
}
