package interp

import "minicc/mid/il"

// A datum is what a variable holds: the bits that it has in this run, and all else that IL says of a value.
type datum struct {
	Value
	// flaws is nil for an ordinary value. It is never changed, and only the copies of one value share it.
	flaws *flaws
	provenance
}

// flaws says in what ways a value is more than its bits.
type flaws struct {
	// arbitrary holds the bits that may depend on a choice.
	arbitrary words
	// poison has a bit for each lane that is poison, and risk for each that other choices might have made so.
	poison, risk uint32
}

func number(n int64) datum { return datum{Value: Int(n)} }

func plain(values ...Value) []datum {
	data := make([]datum, len(values))
	for i, v := range values {
		data[i].Value = v
	}
	return data
}

func flawed(v Value, f flaws) datum {
	if f == (flaws{}) {
		return datum{Value: v}
	}
	shared := f
	return datum{Value: v, flaws: &shared}
}

func (d *datum) flawsOrNone() flaws {
	if d.flaws == nil {
		return flaws{}
	}
	return *d.flaws
}

func (d *datum) arbitraryBits() words { return d.flawsOrNone().arbitrary }

func (d *datum) isArbitrary() bool { return d.flaws != nil && !d.flaws.arbitrary.isZero() }

// lane returns lane i of a vector. A scalar serves every lane.
func (d *datum) lane(i int) datum {
	switch {
	case !d.Type.IsVector():
		return *d
	case d.flaws == nil:
		return datum{Value: d.Lane(i)}
	}
	return flawed(d.Lane(i), flaws{Value{d.flaws.arbitrary, d.Type}.Lane(i).words, d.flaws.poison >> i & 1, d.flaws.risk >> i & 1})
}

// fromLanes returns the datum of type t that has the given lanes.
func fromLanes(t il.Type, lane func(i int) datum) datum {
	v, arbitrary := Value{Type: t}, Value{Type: t}
	var f flaws
	for i := range t.Lanes() {
		d := lane(i)
		if v.setLane(i, d.Bits()); d.flaws != nil {
			arbitrary.setLane(i, int64(d.flaws.arbitrary[0]))
			f.poison |= d.flaws.poison << i
			f.risk |= d.flaws.risk << i
		}
	}
	f.arbitrary = arbitrary.words
	return flawed(v, f)
}

// as returns the bits of d, read as the type t. A lane is poison if any part of it was.
func (d *datum) as(t il.Type) datum {
	if d.Type == t {
		return *d
	}
	old := d.flawsOrNone()
	f := flaws{arbitrary: old.arbitrary.and(allBits(t))}
	for bit := int64(0); old.poison|old.risk != 0 && bit < 8*t.Size(); bit += 8 {
		f.poison |= old.poison >> (bit / d.Type.Bits()) & 1 << (bit / t.Bits())
		f.risk |= old.risk >> (bit / d.Type.Bits()) & 1 << (bit / t.Bits())
	}
	return flawed(d.Value.as(t), f)
}
