package series

import (
	"math/bits"
	"slices"

	"minicc/mid/il"
)

// Span is the Length bytes from the address Low on. The length is positive, and at most maxLength.
type Span struct {
	Low, Length Poly
	most        uint64
}

// Two lengths and a margin add up to less than 2⁶⁴.
const maxLength, maxMargin = 3 << 61, 1 << 61

// Spans are ways to describe some bytes: each of them holds them all. There is none if nothing is known.
type Spans []Span

// Bytes returns the spans of size bytes at an address.
func Bytes(address Poly, size int64) Spans {
	if size <= 0 || size > maxLength {
		return nil
	}
	return Spans{{address, Constant(size), uint64(size)}}
}

// Touched returns the bytes that a load or a store touches.
func (a *Analysis) Touched(access *il.Let) Spans {
	return Bytes(a.Of(access.Args[0], Wrapping), access.Type.StoredSize())
}

// Sweep returns spans that hold the given ones on all trips round l, in any run that enters it.
func (f *Facts) Sweep(l *Loop, spans Spans) (swept Spans) {
	f = f.within(l)
	for _, span := range spans {
		s, ok := f.a.SeriesOf(l, span.Low, il.I64)
		if !ok || !span.Length.IsInvariant(l) {
			continue
		}
		if s.Step.Is(0) {
			swept = append(swept, Span{s.Start, span.Length, span.most})
			continue
		}
		lo, hi := f.Range(s.Step)
		for _, r := range f.Count(l).forms() {
			moved, ok := s.Step.Times(r.Poly)
			over, reach := bits.Mul64(r.most, max(uint64(abs(lo)), uint64(abs(hi))))
			if !ok || over != 0 || reach > maxLength-span.most {
				continue
			}
			if lo >= 0 {
				swept = append(swept, Span{s.Start, span.Length.Plus(moved), span.most + reach})
			}
			if hi <= 0 {
				swept = append(swept, Span{s.Start.Plus(moved), span.Length.Minus(moved), span.most + reach})
			}
		}
	}
	return swept
}

// Apart reports whether x and y share no byte.
func (f *Facts) Apart(x, y Spans) bool {
	return slices.ContainsFunc(x, func(x Span) bool {
		return slices.ContainsFunc(y, func(y Span) bool { return f.endsBeyond(x, y) || f.endsBeyond(y, x) })
	})
}

// endsBeyond decides Apart. The spans meet just if the last byte of y is less than their lengths together beyond the first of x.
func (f *Facts) endsBeyond(x, y Span) bool {
	distance, meeting := y.Low.Plus(y.Length).Minus(x.Low).Offset(-1), x.Length.Plus(y.Length).Offset(-1)
	if meeting.IsConst() {
		return f.Within(distance, meeting.Const, -1)
	}
	// A test may rule out more on both sides: distance + before >= meeting + before + after.
	f.readRelations()
	return slices.ContainsFunc(f.orders, func(o order) bool {
		before, ok := f.a.Distance(o.high, distance, il.I64)
		if !ok || !o.unsigned {
			return false
		}
		both, ok := f.a.Distance(o.low, meeting, il.I64)
		return ok && 0 <= before && before <= both && both < maxMargin
	})
}

// NeverMeet reports whether two loads or stores share no byte, on whichever
// trips they are made between entering l and leaving it. Each is in l, or before it.
func (f *Facts) NeverMeet(l *Loop, x, y *il.Let) bool {
	all := func(access *il.Let) Spans {
		spans, b := f.a.Touched(access), f.a.s.BlockOf(access)
		for inner := f.a.Around(b); l.Contains(b) && inner != l.Outer; inner = inner.Outer {
			spans = f.Sweep(inner, spans)
		}
		return spans
	}
	return f.Apart(all(x), all(y))
}
